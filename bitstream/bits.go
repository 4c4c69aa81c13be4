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

// A BitWriter appends fields to a byte slice, in one of two bit orders:
//
//   - Lowest bit first, as in G.723.1. Each field starts with its lowest bit, and each byte fills
//     from its lowest bit, so the bytes are one little-endian number. The zero BitWriter has this order.
//   - Highest bit first, as in AMR, G.729 and most other speech codecs. The bytes are one big-endian number.
//
// After a write fails, later ones do nothing, and Bytes returns the error.
type BitWriter struct {
	data      []byte
	start     int // bytes that were there before the first field
	spare     int // unused bits in the last byte
	highFirst bool
	err       error
}

// Reset makes w append to dst, lowest bit first.
func (w *BitWriter) Reset(dst []byte) { *w = BitWriter{data: dst, start: len(dst)} }

// ResetHighFirst makes w append to dst, highest bit first.
func (w *BitWriter) ResetHighFirst(dst []byte) {
	w.Reset(dst)
	w.highFirst = true
}

// Bits returns the number of bits written since the last reset.
func (w *BitWriter) Bits() int64 { return 8*int64(len(w.data)-w.start) - int64(w.spare) }

// Write appends value as a field of 0 to 64 bits.
func (w *BitWriter) Write(value uint64, width int) {
	if w.err != nil {
		return
	}
	if width > 64 || bits.Len64(value) > width {
		w.err = fmt.Errorf("%w: %d in %d bits", ErrField, value, width)
		return
	}
	if w.highFirst {
		w.writeHighFirst(value, width)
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

func (w *BitWriter) writeHighFirst(value uint64, width int) {
	for width > 0 {
		if w.spare == 0 {
			w.data, w.spare = append(w.data, 0), 8
		}
		taken := min(width, w.spare)
		width -= taken
		w.spare -= taken
		w.data[len(w.data)-1] |= byte(value>>width) << w.spare // the bits already written fall out of the byte
	}
}

// wordCount returns the number of big.Words in a field of width bits.
func wordCount(width int) int { return width/bits.UintSize + min(width%bits.UintSize, 1) }

// wordAt says which big.Word of a field of width bits is sent in the i-th place, and how many bits of it are
// sent. Word 0 is the lowest.
func wordAt(i, width int, highFirst bool) (word, wordWidth int) {
	if highFirst {
		i = wordCount(width) - 1 - i
	}
	return i, min(width-i*bits.UintSize, bits.UintSize)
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
	words := value.Bits()
	for i := range wordCount(width) {
		var word big.Word
		at, wordWidth := wordAt(i, width, w.highFirst)
		if at < len(words) {
			word = words[at]
		}
		w.Write(uint64(word), wordWidth)
	}
}

// Bytes returns the slice with the fields appended and the last byte filled with
// zeros, and the first error.
func (w *BitWriter) Bytes() ([]byte, error) { return w.data, w.err }

// A BitReader reads the fields that a [BitWriter] writes.
//
// After a read fails, it and all later ones give 0, and Err returns the error.
type BitReader struct {
	data      []byte
	skip      int // bits of data[0] that have been read
	read      int64
	highFirst bool
	err       error
}

// Reset makes r read data, lowest bit first.
func (r *BitReader) Reset(data []byte) { *r = BitReader{data: data} }

// ResetHighFirst makes r read data, highest bit first.
func (r *BitReader) ResetHighFirst(data []byte) { *r = BitReader{data: data, highFirst: true} }

// Bits returns the number of bits read since the last reset.
func (r *BitReader) Bits() int64 { return r.read }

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
	var value uint64
	if r.highFirst {
		value = (binary.BigEndian.Uint64(window[:])<<r.skip | uint64(window[8])>>(8-r.skip)) >> (64 - width)
	} else {
		value = (binary.LittleEndian.Uint64(window[:])>>r.skip | uint64(window[8])<<(64-r.skip)) & (1<<width - 1)
	}
	end := r.skip + width
	r.data, r.skip = r.data[end/8:], end%8
	r.read += int64(width)
	return value
}

// ReadBig sets dst to the next field, of any width.
func (r *BitReader) ReadBig(dst *big.Int, width int) {
	if dst == nil {
		r.err = errors.Join(r.err, fmt.Errorf("%w: dst is nil", ErrField))
		return
	}
	words := dst.Bits()[:0]
	if r.has(width, width) {
		words = slices.Grow(words, wordCount(width))[:wordCount(width)]
		for i := range words {
			at, wordWidth := wordAt(i, width, r.highFirst)
			words[at] = big.Word(r.Read(wordWidth))
		}
	}
	dst.SetBits(words)
}
