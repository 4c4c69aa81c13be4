package g7231

import (
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
)

// A Writer writes a file. It holds nothing back, and the file has no trailer, so there is nothing to close.
type Writer struct {
	w        io.Writer
	asterisk bool
	buffer   [asteriskHead + maxFrameBytes]byte
}

// NewWriter returns a Writer of a Raw or an Asterisk file. WAV is [ErrFormat], because its
// header needs the length of the file before the first frame.
func NewWriter(w io.Writer, container Container) (*Writer, error) {
	switch {
	case w == nil:
		return nil, fmt.Errorf("%w: the writer is nil", fs.ErrInvalid)
	case container.check() != nil:
		return nil, container.check()
	case container == WAV:
		return nil, fmt.Errorf("%w: a Writer writes raw and Asterisk files, and no WAV file", ErrFormat)
	}
	return &Writer{w: w, asterisk: container == Asterisk}, nil
}

// WriteFrame writes a frame in one call of Write, without allocating. In an Asterisk file,
// each frame is a payload of its own.
func (w *Writer) WriteFrame(f *Frame) error {
	if w == nil || w.w == nil || f == nil {
		return fmt.Errorf("%w: WriteFrame needs a Frame, and a Writer from NewWriter", fs.ErrInvalid)
	}
	data := w.buffer[:0]
	if w.asterisk {
		const delay = 30 // milliseconds since the payload before
		data = binary.BigEndian.AppendUint32(data, delay)
		data = binary.BigEndian.AppendUint16(data, uint16(f.Type.FrameBytes()))
	}
	data, err := f.Append(data)
	if err == nil {
		_, err = w.w.Write(data)
	}
	return err
}
