package wavio

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
)

// A Writer writes 16-bit mono PCM as it comes. It packs the samples itself,
// because go-audio's encoder takes longer over one than the codec does.
type Writer struct {
	w       io.Writer
	header  []byte // nil for raw PCM
	written int64
	buffer  []byte
}

// NewWriter writes a WAV header of unknown length to w, unless raw is set. The rate is in Hz.
func NewWriter(w io.Writer, rate int, raw bool) (*Writer, error) {
	writer := &Writer{w: w}
	if raw {
		return writer, nil
	}
	var err error
	if writer.header, err = plainHeader(16, rate); err == nil {
		_, err = w.Write(writer.header)
	}
	return writer, err
}

// Write adds samples.
func (w *Writer) Write(pcm []int16) error {
	w.buffer = slices.Grow(w.buffer[:0], 2*len(pcm))[:2*len(pcm)]
	buffer := w.buffer
	for i, sample := range pcm {
		binary.LittleEndian.PutUint16(buffer[2*i:2*i+2], uint16(sample))
	}
	n, err := w.w.Write(w.buffer)
	w.written += int64(n)
	return err
}

// Finish puts the length into the header, if the output is a regular file and the
// length fits. It does not close the output.
func (w *Writer) Finish() error {
	file, ok := w.w.(*os.File)
	if !ok || w.header == nil {
		return nil
	}
	end := headerBytes + w.written
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() || info.Size() != end {
		return nil // a pipe, a device, or a file that holds more than this
	}
	setSizes(w.header, uint32(min(w.written, math.MaxUint32-headerBytes)))
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, writeErr := file.Write(w.header)
	// A file that was opened for appending now has the header at its end as well.
	_, seekErr := file.Seek(end, io.SeekStart)
	return errors.Join(writeErr, seekErr, file.Truncate(end))
}
