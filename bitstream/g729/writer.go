package g729

import (
	"fmt"
	"io"
	"io/fs"
)

// A Writer writes a file. It holds nothing back, and the file has no trailer, so there is nothing to close.
type Writer struct {
	w      io.Writer
	serial bool
	buffer [serialHeadBytes + 2*maxBits]byte
}

// NewWriter returns a Writer of a file in a container.
func NewWriter(w io.Writer, container Container) (*Writer, error) {
	if w == nil {
		return nil, fmt.Errorf("%w: the writer is nil", fs.ErrInvalid)
	}
	if err := container.check(); err != nil {
		return nil, err
	}
	return &Writer{w: w, serial: container == Serial}, nil
}

// WriteFrame writes a frame in one call of Write, without allocating. In a Raw file, any
// type but Rate8000 is [ErrType]. In a Serial one, Padding is [ErrField].
func (w *Writer) WriteFrame(f *Frame) (err error) {
	var data []byte
	switch {
	case w == nil || w.w == nil || f == nil:
		err = fmt.Errorf("%w: WriteFrame needs a Frame, and a Writer from NewWriter", fs.ErrInvalid)
	case w.serial:
		data, err = f.appendSerial(w.buffer[:0])
	case f.Type == Rate8000:
		data, err = f.Append(w.buffer[:0])
	default:
		err = fmt.Errorf("%w: a raw file holds only speech at 8 kbit/s; the type %v needs a serial file (.bit)", ErrType, f.Type)
	}
	if err == nil {
		_, err = w.w.Write(data)
	}
	return err
}
