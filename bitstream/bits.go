package bitstream

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/bits"
	"slices"
)

// ErrField reports a value that does not fit its field, or an impossible width.
var ErrField = errors.New("value does not fit its field")

// A BitWriter appends fields to a byte slice. Each field starts with its lowest
// bit, and bytes fill from their lowest bit, so the bytes are one little-endian
// number. The zero BitWriter is ready to use.
//
// After a write fails, later ones do nothing, and Bytes returns the error.
type BitWriter struct {
	data  []byte
	spare int // unused bits in the last byte
	err   error
}

// Reset makes w append to dst.
func (w *BitWriter) Reset(dst []byte) { *w = BitWriter{data: dst} }

// Write appends value as a field of 0 to 64 bits.
func (w *BitWriter) Write(value uint64, width int) {
	if w.err != nil {
		return
	}
	if width > 64 || bits.Len64(value) > width {
		w.err = fmt.Errorf("%w: %d in %d bits", ErrField, value, width)
		return
	}
	if w.spare > 0 {
		w.data[len(w.data)-1] |= byte(value << (8 - w.spare))
		value >>= w.spare
	}
	for w.spare -= width; w.spare < 0; w.spare += 8 {
		w.data = append(w.data, byte(value))
		value >>= 8
	}
}

// WriteBig appends value as a field of any width.
func (w *BitWriter) WriteBig(value *big.Int, width int) {
	if w.err != nil {
		return
	}
	if value == nil || value.Sign() < 0 || value.BitLen() > width {
		w.err = fmt.Errorf("%w: %s in %d bits", ErrField, value.String(), width)
		return
	}
	for words := value.Bits(); width > 0; width -= bits.UintSize {
		var word big.Word
		if len(words) > 0 {
			word, words = words[0], words[1:]
		}
		w.Write(uint64(word), min(width, bits.UintSize))
	}
}

// Bytes returns the slice with the fields appended and the last byte filled with
// zeros, and the first error.
func (w *BitWriter) Bytes() ([]byte, error) { return w.data, w.err }

// A BitReader reads the fields that a [BitWriter] writes.
//
// After a read fails, it and all later ones give 0, and Err returns the error.
type BitReader struct {
	data []byte
	skip int // bits of data[0] that are read
	read int64
	err  error
}

// Reset makes r read data.
func (r *BitReader) Reset(data []byte) { *r = BitReader{data: data} }

// Err returns the first error. A read past the end is [io.ErrUnexpectedEOF].
func (r *BitReader) Err() error { return r.err }

func (r *BitReader) has(width, widest int) bool {
	switch {
	case r.err != nil:
	case width < 0 || width > widest:
		r.err = fmt.Errorf("%w: a width of %d bits", ErrField, width)
	case int64(width) > 8*int64(len(r.data))-int64(r.skip):
		r.err = fmt.Errorf("a field of %d bits at bit %d: %w", width, r.read, io.ErrUnexpectedEOF)
	}
	return r.err == nil
}

// Read returns the next field, of 0 to 64 bits.
func (r *BitReader) Read(width int) uint64 {
	if !r.has(width, 64) {
		return 0
	}
	var window [9]byte
	copy(window[:], r.data)
	value := binary.LittleEndian.Uint64(window[:])>>r.skip | uint64(window[8])<<(64-r.skip)
	end := r.skip + width
	r.data, r.skip, r.read = r.data[end/8:], end%8, r.read+int64(width)
	return value & (1<<width - 1)
}

// ReadBig sets dst to the next field, of any width.
func (r *BitReader) ReadBig(dst *big.Int, width int) {
	if dst == nil {
		r.err = errors.Join(r.err, fmt.Errorf("%w: dst is nil", ErrField))
		return
	}
	words := dst.Bits()[:0]
	if r.has(width, width) {
		for words = slices.Grow(words, width/bits.UintSize+1); width > 0; width -= bits.UintSize {
			words = append(words, big.Word(r.Read(min(width, bits.UintSize))))
		}
	}
	dst.SetBits(words)
}
