package codec

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/pulsecode/pulsecode/bitstream"
)

// ErrTooLong reports a recording that is longer than [Reader.SetMaxDuration] allows.
var ErrTooLong = errors.New("the recording is too long")

// A Reader decodes a .pulse file. Its output has the length of the recording, and
// lines up with it sample for sample. It never seeks, so it can read from a pipe.
type Reader struct {
	file    *bitstream.Reader
	decoder *Decoder
	drop    func(frame int64) bool
	frames  int64 // decoded or concealed
	lost    int64 // frames still to conceal
	given   int64 // samples
	limit   time.Duration
	err     error

	// The newest frame is held back, because the recording may end within it.
	buffer      [2][FrameSamples]int16
	ready, held []int16
}

// NewReader reads the header of a .pulse file from r. It resets the decoder.
func NewReader(r io.Reader, decoder *Decoder) (*Reader, error) {
	if decoder == nil {
		return nil, fmt.Errorf("%w: the decoder is nil", fs.ErrInvalid)
	}
	file, err := bitstream.NewReader(r)
	if err != nil {
		return nil, err
	}
	decoder.Reset()
	return &Reader{file: file, decoder: decoder}, nil
}

// SetLoss simulates a lossy channel: lost is asked about each frame by its number,
// and where it returns true the frame is concealed instead of decoded.
func (r *Reader) SetLoss(lost func(frame int64) bool) { r.drop = lost }

// SetMaxDuration has Read give no more than so much of a recording, and then [ErrTooLong] if there is
// more. Set it for a file that you do not trust: a megabyte can hold over 50 hours. 0 or less sets no limit.
func (r *Reader) SetMaxDuration(limit time.Duration) { r.limit = limit }

// Read fills dst with the next samples, and returns how many there are. That is
// fewer than len(dst) only with an error, which is [io.EOF] at the end.
//
// A [*bitstream.DamageError] is not final: the next call conceals the frames that
// are lost, so that the timing is kept, and goes on.
func (r *Reader) Read(dst []int16) (n int, err error) {
	if r == nil || r.file == nil {
		return 0, fmt.Errorf("%w: the Reader is not from NewReader", fs.ErrInvalid)
	}
	for n < len(dst) {
		if len(r.ready) == 0 {
			if err := r.advance(); err != nil {
				return n, err
			}
		}
		allowed := r.allowed()
		if len(allowed) == 0 && len(r.ready) > 0 {
			return n, fmt.Errorf("%w: it goes on after %v", ErrTooLong, r.limit)
		}
		copied := copy(dst[n:], allowed)
		r.ready, r.given, n = r.ready[copied:], r.given+int64(copied), n+copied
	}
	return n, nil
}

// allowed returns those of the ready samples that are within the limit.
func (r *Reader) allowed() []int16 {
	if r.limit <= 0 {
		return r.ready
	}
	left := int64(r.limit/(time.Second/SampleRate)) - r.given
	return r.ready[:min(max(left, 0), int64(len(r.ready)))]
}

// advance takes one more frame, and so makes the one before it ready.
func (r *Reader) advance() error {
	if r.err != nil {
		return r.err
	}
	var frame []byte
	if r.lost > 0 {
		r.lost--
	} else {
		var err error
		if frame, err = r.file.ReadPacket(); err != nil {
			return r.interrupt(err)
		}
	}

	pcm := r.buffer[r.frames&1][:]
	if len(frame) == 0 || r.drop != nil && r.drop(r.frames) {
		r.err = r.decoder.Conceal(pcm)
	} else {
		r.err = r.decoder.Decode(pcm, frame)
	}
	r.frames++
	if r.frames == 1 {
		pcm = pcm[Delay:]
	}
	r.ready, r.held = r.held, pcm
	return r.err
}

// interrupt handles damage or the end of the file.
func (r *Reader) interrupt(err error) error {
	var damage *bitstream.DamageError
	if errors.As(err, &damage) {
		r.lost = damage.Lost
		return err
	}
	r.ready, r.err = r.held, err
	if samples, known := r.file.Samples(); known && r.frames > 0 {
		padding := r.frames*FrameSamples - Delay - samples
		r.ready = r.held[:len(r.held)-int(padding)]
	}
	return nil
}
