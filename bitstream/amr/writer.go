package amr

import (
	"fmt"
	"io"
	"io/fs"
)

// A Writer writes a storage file. It holds nothing back, and the file has no trailer,
// so there is nothing to close.
type Writer struct {
	w      io.Writer
	codec  Codec
	buffer [maxFrameBytes]byte
}

// NewWriter writes the header of a storage file.
func NewWriter(w io.Writer, header Header) (*Writer, error) {
	if w == nil {
		return nil, fmt.Errorf("%w: the writer is nil", fs.ErrInvalid)
	}
	data, err := header.bytes()
	if err != nil {
		return nil, err
	}
	if _, err := w.Write(data); err != nil {
		return nil, err
	}
	return &Writer{w: w, codec: header.Codec}, nil
}

// WriteFrame writes a frame in one call of Write, without allocating. Several channels take
// turns. A frame of the other codec is [ErrType].
func (w *Writer) WriteFrame(f *Frame) error {
	if w == nil || w.w == nil || f == nil {
		return fmt.Errorf("%w: WriteFrame needs a Frame, and a Writer from NewWriter", fs.ErrInvalid)
	}
	data, err := f.appendIn(w.buffer[:0], w.codec)
	if err == nil {
		_, err = w.w.Write(data)
	}
	return err
}
