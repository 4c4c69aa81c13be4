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
	file   *bitstream.Reader
	decode func(pcm []int16, frame []byte) error // it conceals an empty frame
	rate   int                                   // in Hz
	delay  int                                   // in samples
	drop   func(frame int64) bool
	frames int64 // decoded or concealed
	lost   int64 // frames still to conceal
	given  int64 // samples
	limit  time.Duration
	err    error

	// The newest frame is held back, because the recording may end within it.
	buffer      [2][]int16
	ready, held []int16
}

// NewReader reads the header of a .pulse file of the four tuned rates. It resets the decoder.
// For a file of a custom code, the error is [bitstream.ErrVersion].
func NewReader(r io.Reader, decoder *Decoder) (*Reader, error) {
	return newReader(r, decoder, bitstream.NewReader)
}

// NewAnyReader is like [NewReader], but also opens the files of a custom code. For those it makes a
// decoder of its own. Call [Reader.SampleRate] to learn the rate of the output.
func NewAnyReader(r io.Reader, decoder *Decoder) (*Reader, error) {
	return newReader(r, decoder, bitstream.NewAnyReader)
}

func newReader(r io.Reader, decoder *Decoder, open func(io.Reader) (*bitstream.Reader, error)) (*Reader, error) {
	if decoder == nil {
		return nil, fmt.Errorf("%w: the decoder is nil", fs.ErrInvalid)
	}
	file, err := open(r)
	if err != nil {
		return nil, err
	}
	decoder.Reset()
	reader, length := &Reader{file: file, decode: decoder.decodeOrConceal, rate: SampleRate, delay: Delay}, FrameSamples
	if layout := file.CustomLayout(); layout != nil {
		size := layout.Dimensions()
		reader, length = &Reader{file: file, decode: NewCustomDecoder(layout).decode, rate: size.SampleRate}, size.FrameSamples
	}
	reader.buffer = [2][]int16{make([]int16, length), make([]int16, length)}
	return reader, nil
}

func (d *Decoder) decodeOrConceal(pcm []int16, frame []byte) error {
	if len(frame) == 0 {
		return d.Conceal(pcm)
	}
	return d.Decode(pcm, frame)
}

// SampleRate returns the rate of the output, in Hz.
func (r *Reader) SampleRate() int { return r.rate }

// SetLoss simulates a lossy channel: lost is asked about each frame by its number,
// and where it returns true the frame is concealed instead of decoded.
func (r *Reader) SetLoss(lost func(frame int64) bool) { r.drop = lost }

// SetMaxDuration limits how much of a recording Read gives. If the recording is longer than limit, Read
// returns [ErrTooLong] at that point. A limit of 0 or less means no limit. Set one for a file that you
// do not trust: a megabyte can hold over 50 hours.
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
	rate := time.Duration(r.rate)
	left := int64(r.limit/time.Second*rate+r.limit%time.Second*rate/time.Second) - r.given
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

	if len(frame) > 0 && r.drop != nil && r.drop(r.frames) {
		frame = nil
	}
	pcm := r.buffer[r.frames&1]
	r.err = r.decode(pcm, frame)
	r.frames++
	if r.frames == 1 {
		pcm = pcm[r.delay:]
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
		padding := r.frames*int64(len(r.buffer[0])) - int64(r.delay) - samples
		r.ready = r.held[:len(r.held)-int(padding)]
	}
	return nil
}
