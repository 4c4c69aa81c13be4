package g7231

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/internal/source"
	"github.com/pulsecode/pulsecode/internal/riff"
)

// A Reader reads the frames of a file. It never seeks, so it can read from a pipe.
type Reader struct {
	file     source.Source
	opened   bool
	asterisk bool
	left     int // bytes of Asterisk's current payload that are still to read

	wav *riff.Data // nil in the other containers
	// block is the length that a WAV file's short frames are padded to, or 0. It is only
	// a guess until the first short frame has set blockKnown.
	block      int
	blockKnown bool
}

// NewReader returns a Reader of a file in a container. A file that holds another
// codec, G.723 ADPCM for one, is [ErrFormat] where the file says so.
func NewReader(r io.Reader, container Container) (*Reader, error) {
	file, err := source.New(r)
	if err != nil {
		return nil, err
	}
	start, err := file.Peek(sunHeadBytes)
	switch {
	case err != nil:
		return nil, err
	case isSunADPCM(start):
		return nil, fmt.Errorf("%w: the Sun audio file holds %s", ErrFormat, adpcm)
	case container.check() != nil:
		return nil, container.check()
	}
	reader := &Reader{file: file, opened: true, asterisk: container == Asterisk}
	if container != WAV {
		return reader, nil
	}
	if reader.wav, err = enterWAV(&reader.file); err != nil {
		return nil, err
	}
	if block := reader.wav.BlockAlign; block == MPMLQ.FrameBytes() || block == ACELP.FrameBytes() {
		reader.block = block
	}
	return reader, nil
}

// Offset returns where in the file the last frame started, in bytes.
func (r *Reader) Offset() int64 { return r.file.Start() }

// ReadFrame sets dst to the next frame, without allocating. At the end of the file it
// returns [io.EOF].
//
// A [*FrameError] is not final: the next call goes on behind that frame. With
// [ErrInvalid], dst is set too. A failure to read within a frame is final.
func (r *Reader) ReadFrame(dst *Frame) error {
	if r == nil || !r.opened || dst == nil {
		return source.ErrUnopened
	}
	for r.asterisk && r.left == 0 {
		if err := r.readPayloadHead(); err != nil {
			return err
		}
	}
	first, err := r.peekNext(1)
	if err != nil {
		return err
	}
	if len(first) == 0 {
		return r.finish()
	}
	length := typeOf(first[0]).FrameBytes()
	if r.asterisk {
		length = min(length, r.left)
		r.left -= length
	}
	data, err := r.file.Peek(r.room(length))
	if err != nil {
		return err
	}
	flaw := dst.Parse(data[:min(length, len(data))])
	switch {
	case len(data) < length:
		return r.file.Stop(flaw)
	case errors.Is(flaw, ErrLength): // Asterisk's payload ends within the frame
		placed := r.file.Place(flaw)
		r.file.Skip(length)
		return placed
	}
	return r.file.TakeFrame(len(data), flaw)
}

// peekNext looks at the n bytes that start a frame or a payload. A failure to read before the
// first of them is not final.
func (r *Reader) peekNext(n int) ([]byte, error) {
	data, err := r.file.Peek(n)
	if err != nil && r.file.Buffered() == 0 {
		r.file.Retry()
	}
	return data, err
}

// room returns how many bytes the next frame takes with its padding, if it has length bytes without.
func (r *Reader) room(length int) int {
	const evidenceBytes = 40 * maxFrameBytes
	if length < r.block && !r.blockKnown {
		r.blockKnown = true
		evidence, _ := r.file.Peek(evidenceBytes) // the next Peek repeats a failure
		if !isPadded(evidence, r.block) {
			r.block = 0
		}
	}
	return max(length, r.block)
}

func (r *Reader) readPayloadHead() error {
	head, err := r.peekNext(asteriskHead)
	switch {
	case err != nil:
		return err
	case len(head) == 0:
		return io.EOF
	case len(head) < asteriskHead:
		return r.file.Stop(fmt.Errorf("%w: the file ends within a payload's header", ErrLength))
	}
	r.left = int(binary.BigEndian.Uint16(head[4:]))
	r.file.Skip(asteriskHead)
	return nil
}

// finish returns io.EOF, or first an error if the container promised more or holds more.
func (r *Reader) finish() error {
	switch {
	case r.left > 0:
		return r.file.Stop(fmt.Errorf("%w: the file is cut short by %d bytes", ErrLength, r.left))
	case r.wav != nil && r.wav.CheckEnd() != nil:
		return r.file.Stop(fmt.Errorf("%w: %w", ErrLength, r.wav.CheckEnd()))
	}
	return io.EOF
}
