//go:build peers

package bench

import (
	"fmt"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
)

const pvqCases = 1 << 14

var pvqShapes = [][2]int{{16, 8}, {32, 7}}

type pvqWork struct {
	book    *pulsepos.Codebook
	indices []uint64
	vectors []int
	narrow  []int32 // the same vectors, for C
	stream  []byte
}

func newPVQWork(tb testing.TB, n, k int) pvqWork {
	book, err := pulsepos.NewPVQ(n, k)
	if err != nil {
		tb.Fatal(err)
	}
	w := pvqWork{book: book, stream: make([]byte, 5*pvqCases)}
	w.indices, w.vectors = randomCases(tb, &book.Code, pvqCases)
	for _, value := range w.vectors {
		w.narrow = append(w.narrow, int32(value))
	}
	opusEncode(w.stream, w.narrow, pvqCases, n, k)
	return w
}

func TestLibopusAgrees(t *testing.T) {
	for _, shape := range pvqShapes {
		w, theirs := newPVQWork(t, shape[0], shape[1]), make([]uint32, pvqCases)
		opusIndices(theirs, w.stream, uint32(w.book.Size().Uint64()))
		for i, index := range w.indices {
			if uint64(theirs[i]) != index {
				t.Fatalf("%v: libopus gives %d for our %d", shape, theirs[i], index)
			}
		}
	}
}

// benchmark times a codebook of the same vectors.
func (w pvqWork) benchmark(b *testing.B, shape, name string, book *pulsepos.Codebook) {
	n := book.Len()
	b.Run(shape+"rank/"+name, func(b *testing.B) {
		for i := range b.N {
			if _, err := book.Rank(w.vectors[i&(pvqCases-1)*n:][:n]); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run(shape+"unrank/"+name, func(b *testing.B) {
		dst := make([]int, n)
		for i := range b.N {
			if err := book.Unrank(dst, w.indices[i&(pvqCases-1)]); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkPVQ(b *testing.B) {
	for _, shape := range pvqShapes {
		n, k := shape[0], shape[1]
		w, name := newPVQWork(b, n, k), fmt.Sprintf("%d,%d/", n, k)
		stacked, err := pulsepos.NewStacked(n, k)
		if err != nil {
			b.Fatal(err)
		}
		w.benchmark(b, name, "pvq", w.book)
		w.benchmark(b, name, "stacked", stacked)
		b.Run(name+"rank/libopus", func(b *testing.B) {
			stream := make([]byte, len(w.stream))
			for left := b.N; left > 0; left -= pvqCases {
				opusEncode(stream, w.narrow, min(left, pvqCases), n, k)
			}
		})
		b.Run(name+"unrank/libopus", func(b *testing.B) {
			dst := make([]int32, n)
			for left := b.N; left > 0; left -= pvqCases {
				opusDecode(dst, w.stream, min(left, pvqCases), k)
			}
		})
	}
}
