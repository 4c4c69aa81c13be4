package codec

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/pulsecode/pulsecode/bitstream"
)

// A Reader decodes a .pulse file. Its output has the length of the recording, and
// lines up with it sample for sample. It never seeks, so it can read from a pipe.
type Reader struct {
	file    *bitstream.Reader
	decoder *Decoder
	drop    func(frame int64) bool
	frames  int64 // decoded or concealed
	lost    int64 // frames still to conceal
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
		copied := copy(dst[n:], r.ready)
		r.ready, n = r.ready[copied:], n+copied
	}
	return n, nil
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
