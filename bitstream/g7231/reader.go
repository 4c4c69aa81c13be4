package g7231

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/pulsecode/pulsecode/internal/riff"
)

// A Reader reads the frames of a file. It never seeks, so it can read from a pipe.
type Reader struct {
	r         io.Reader
	wav       *riff.Data // nil in the other containers
	asterisk  bool
	block     int64 // what short frames are padded to
	blockOpen bool  // no short frame has shown yet whether they are
	ended     bool  // the end of the file has had its error
	err       error
	frames    int64
	start     int64 // of the last frame
	offset    int64
	end       int64 // where the payload should end
	buffer    [24]byte
}

// NewReader returns a Reader of a file in a container. A file that holds another
// codec, G.723 ADPCM for one, is [ErrFormat] where the file says so.
func NewReader(r io.Reader, container Container) (*Reader, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", fs.ErrInvalid)
	}
	buffered := bufio.NewReaderSize(r, 1<<16)
	reader := &Reader{r: buffered, asterisk: container == Asterisk}
	switch start, err := buffered.Peek(16); {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case isSunADPCM(start):
		return nil, fmt.Errorf("%w: the Sun audio file holds %s", ErrFormat, adpcm)
	case container == WAV:
		if reader.wav, err = openWAV(buffered); err != nil {
			return nil, err
		}
		reader.r, reader.offset = reader.wav, reader.wav.Offset
		if block := reader.wav.BlockAlign; block == MPMLQ.FrameBytes() || block == ACELP.FrameBytes() {
			reader.block, reader.blockOpen = int64(block), true
		}
	case container != Raw && container != Asterisk:
		return nil, fmt.Errorf("%w: there is no container %d", ErrFormat, container)
	}
	return reader, nil
}

// ReadFrame sets dst to the next frame, without allocating. At the end of the file it
// returns [io.EOF].
//
// A [*FrameError] is not final: the next call goes on behind that frame. With
// [ErrInvalid], dst is set too. A failure to read within a frame is final.
func (r *Reader) ReadFrame(dst *Frame) error {
	switch {
	case r == nil || r.r == nil || dst == nil:
		return fmt.Errorf("%w: ReadFrame needs a Frame, and a Reader from NewReader", fs.ErrInvalid)
	case r.err != nil:
		return r.err
	}
	for r.asterisk && r.offset >= r.end {
		if err := r.readPayloadHead(); err != nil {
			return err
		}
	}
	if n, err := r.read(r.buffer[:1]); err != nil {
		return err
	} else if n == 0 {
		return r.finish()
	}
	r.start = r.offset - 1
	length := int64(typeOf(r.buffer[0]).FrameBytes())
	if r.asterisk {
		length = min(length, r.end-r.start)
	}
	n, err := r.read(r.buffer[1:r.padded(length)])
	if r.err = err; err != nil {
		return err
	}
	if int64(1+n) < length {
		r.end, r.ended = 0, true // the one error below says it all
	}
	if err = dst.Parse(r.buffer[:min(int64(1+n), length)]); err != nil {
		err = &FrameError{r.frames, r.start, err}
	}
	if !errors.Is(err, ErrLength) {
		r.frames++
	}
	return err
}

// Offset returns where in the file the last frame started, in bytes.
func (r *Reader) Offset() int64 { return r.start }

// padded returns the room that a frame takes, once its first byte is read.
func (r *Reader) padded(length int64) int64 {
	const evidence = 40 // blocks
	if r.blockOpen && length < r.block {
		var data [evidence * len(r.buffer)]byte
		data[0], r.blockOpen = r.buffer[0], false
		if n := copy(data[1:], r.wav.Peek(len(data)-1)); !isPadded(data[:1+n], int(r.block)) {
			r.block = 0
		}
	}
	return max(length, r.block)
}

func (r *Reader) readPayloadHead() error {
	head := r.buffer[:asteriskHead]
	n, err := r.read(head)
	switch {
	case n > 0 && err != nil:
		r.err = err
		return err
	case n == 0:
		return cmp.Or(err, io.EOF)
	case n < len(head):
		return &FrameError{r.frames, r.offset - int64(n), fmt.Errorf("%w: the file ends within a payload's header", ErrLength)}
	}
	r.end = r.offset + int64(binary.BigEndian.Uint16(head[4:]))
	return nil
}

// finish returns io.EOF, after an error if the container promised more or holds more.
func (r *Reader) finish() error {
	missing, told := r.end-r.offset, r.ended
	if r.end, r.ended = 0, true; r.wav != nil {
		missing = r.wav.Missing()
	}
	switch {
	case told:
	case missing > 0:
		return &FrameError{r.frames, r.offset, fmt.Errorf("%w: the file is cut short by %d bytes", ErrLength, missing)}
	case r.wav != nil && r.wav.Unclaimed():
		return &FrameError{r.frames, r.offset, fmt.Errorf("%w: more follows than the header claims", ErrLength)}
	}
	return io.EOF
}

// read fills p as far as the file goes. Its end is no error, but the source's own io.ErrUnexpectedEOF is.
func (r *Reader) read(p []byte) (n int, err error) {
	for more := 0; n < len(p) && err == nil; n += more {
		more, err = r.r.Read(p[n:])
	}
	if r.offset += int64(n); r.wav != nil {
		r.offset = r.wav.Position()
	}
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return n, nil
	case r.wav != nil:
		return n, err // it has the place
	}
	return n, fmt.Errorf("at byte %d: %w", r.offset, err)
}
