package g7231

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A Reader reads the frames of a file. It never seeks, so it can read from a pipe.
type Reader struct {
	r        io.Reader
	asterisk bool
	frames   int64
	start    int64 // of the last frame
	offset   int64
	end      int64 // where the payload or the data should end; below offset if unknown
	buffer   [24]byte
}

// NewReader returns a Reader of a file in a container. A file that holds another
// codec, G.723 ADPCM for one, is [ErrFormat] where the file says so.
func NewReader(r io.Reader, container Container) (*Reader, error) {
	buffered := bufio.NewReader(r)
	reader := &Reader{r: buffered, asterisk: container == Asterisk}
	switch start, err := buffered.Peek(16); {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case isSunADPCM(start):
		return nil, fmt.Errorf("%w: the Sun audio file holds %s", ErrFormat, adpcm)
	case container == WAV:
		header, data, err := openWAV(buffered)
		if err != nil {
			return nil, err
		}
		reader.r, reader.offset, reader.end = data, header.Offset, header.Offset+header.Size
	case container != Raw && container != Asterisk:
		return nil, fmt.Errorf("%w: there is no container %d", ErrFormat, container)
	}
	return reader, nil
}

// ReadFrame sets dst to the next frame, without allocating. At the end of the file it
// returns [io.EOF].
//
// A [*FrameError] is not final: the next call goes on behind that frame. With
// [ErrInvalid], dst is set too.
func (r *Reader) ReadFrame(dst *Frame) error {
	for r.asterisk && r.offset >= r.end {
		if err := r.readPayloadHead(); err != nil {
			return err
		}
	}
	r.start = r.offset
	if n, err := r.read(r.buffer[:1]); err != nil {
		return err
	} else if n == 0 {
		return r.ended()
	}
	length := int64(typeOf(r.buffer[0]).FrameBytes())
	if r.asterisk {
		length = min(length, r.end-r.start)
	}
	n, err := r.read(r.buffer[1:length])
	if err != nil {
		return err
	}
	if int64(1+n) < length {
		r.end = 0 // the one error below says it all
	}
	if err = dst.Parse(r.buffer[:1+n]); err != nil {
		err = &FrameError{r.frames, r.start, err}
	}
	if !errors.Is(err, ErrLength) {
		r.frames++
	}
	return err
}

// Offset returns where in the file the last frame started, in bytes.
func (r *Reader) Offset() int64 { return r.start }

func (r *Reader) readPayloadHead() error {
	head := r.buffer[:asteriskHead]
	n, err := r.read(head)
	switch {
	case err != nil:
		return err
	case n == 0:
		return io.EOF
	case n < len(head):
		return &FrameError{r.frames, r.offset - int64(n), fmt.Errorf("%w: the file ends within a payload's header", ErrLength)}
	}
	r.end = r.offset + int64(binary.BigEndian.Uint16(head[4:]))
	return nil
}

// ended returns io.EOF, after an error if the container promised more.
func (r *Reader) ended() error {
	missing := r.end - r.offset
	if r.end = 0; missing <= 0 {
		return io.EOF
	}
	return &FrameError{r.frames, r.offset, fmt.Errorf("%w: the file is cut short by %d bytes", ErrLength, missing)}
}

// read fills p as far as the file goes. Its end is no error.
func (r *Reader) read(p []byte) (int, error) {
	n, err := io.ReadFull(r.r, p)
	if r.offset += int64(n); err == nil || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return n, nil
	}
	return n, fmt.Errorf("at byte %d: %w", r.offset, err)
}
