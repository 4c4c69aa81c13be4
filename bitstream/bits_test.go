package bitstream

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand"
	"slices"
	"testing"
)

// The bytes must be one little-endian number, of the fields from its lowest bit up, or else one big-endian
// number, of the fields from its highest bit down.
func TestFieldsAgainstBig(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for round := range 1000 {
		var w BitWriter
		var r BitReader
		highFirst, startWriting, startReading := round%2 == 1, w.Reset, r.Reset
		if highFirst {
			startWriting, startReading = w.ResetHighFirst, r.ResetHighFirst
		}
		startWriting([]byte("before"))
		var values []*big.Int
		var widths []int
		all, total := new(big.Int), 0
		for range 8 {
			width := []int{rng.Intn(10), 64, rng.Intn(65), rng.Intn(200)}[rng.Intn(4)]
			value := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(width)))
			if width <= 64 {
				w.Write(value.Uint64(), width)
			} else {
				w.WriteBig(value, width)
			}
			if highFirst {
				all.Lsh(all, uint(width)).Or(all, value)
			} else {
				all.Or(all, new(big.Int).Lsh(value, uint(total)))
			}
			values, widths, total = append(values, value), append(widths, width), total+width
		}
		want := make([]byte, (total+7)/8)
		if highFirst {
			all.Lsh(all, uint(8*len(want)-total)).FillBytes(want)
		} else {
			slices.Reverse(all.FillBytes(want))
		}
		if got, err := w.Bytes(); err != nil || !bytes.Equal(got, append([]byte("before"), want...)) {
			t.Fatalf("widths %v, highest first %v: %x, %v; want %x", widths, highFirst, got, err, want)
		}
		startReading(want)
		for i, width := range widths {
			got := new(big.Int)
			if width <= 64 && i%2 == 0 {
				got.SetUint64(r.Read(width))
			} else {
				r.ReadBig(got, width)
			}
			if got.Cmp(values[i]) != 0 || r.Err() != nil {
				t.Fatalf("widths %v, highest first %v: field %d is %v, %v; want %v", widths, highFirst, i, got, r.Err(), values[i])
			}
		}
		if w.Bits() != int64(total) || r.Bits() != int64(total) {
			t.Fatalf("widths %v: %d bits are written and %d read, want %d", widths, w.Bits(), r.Bits(), total)
		}
		if r.Read(8) != 0 || !errors.Is(r.Err(), io.ErrUnexpectedEOF) {
			t.Fatalf("a read past the end: %v", r.Err())
		}
	}
}

func TestBadFields(t *testing.T) {
	for i, write := range []func(*BitWriter){
		func(w *BitWriter) { w.Write(4, 2) },
		func(w *BitWriter) { w.Write(0, 65) },
		func(w *BitWriter) { w.Write(0, -1) },
		func(w *BitWriter) { w.WriteBig(nil, 8) },
		func(w *BitWriter) { w.WriteBig(big.NewInt(-1), 8) },
		func(w *BitWriter) { w.WriteBig(big.NewInt(256), 8) },
	} {
		var w BitWriter
		write(&w)
		w.Write(1, 1)
		if data, err := w.Bytes(); len(data) != 0 || !errors.Is(err, ErrField) {
			t.Errorf("case %d: %x, %v", i, data, err)
		}
	}
	var r BitReader
	r.Reset(make([]byte, 20))
	r.Read(65)
	if !errors.Is(r.Err(), ErrField) {
		t.Errorf("a read of 65 bits: %v", r.Err())
	}
}
