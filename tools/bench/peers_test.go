package bench

import (
	"math/rand"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/pulsecode/pulsecode/pulsepos"
)

const (
	slots, pulses = 30, 6
	// cases is enough that a branch predictor cannot learn them.
	cases = 1 << 16
)

// A walkTable decodes as G.723.1 decoders do: one slot at a time, asking whether
// the index is among the selections that have a pulse there.
type walkTable [pulses][slots]uint32

func newWalkTable() *walkTable {
	t := new(walkTable)
	for placed := range pulses {
		for slot := range slots - (pulses - 1 - placed) {
			t[placed][slot] = uint32(combin.Binomial(slots-1-slot, pulses-1-placed))
		}
	}
	return t
}

func (t *walkTable) unrank(dst []int, index uint32) {
	for slot, placed := 0, 0; placed < pulses; slot++ {
		if withPulse := t[placed][slot]; index >= withPulse {
			index -= withPulse
		} else {
			dst[placed] = slot
			placed++
		}
	}
}

// randomCases returns indices of code and their vectors, end to end.
func randomCases(tb testing.TB, code *pulsepos.Code, count int) (indices []uint64, vectors []int) {
	rng, n := rand.New(rand.NewSource(1)), code.Len()
	indices, vectors = make([]uint64, count), make([]int, count*n)
	for i := range indices {
		indices[i] = uint64(rng.Int63n(code.Size().Int64()))
		if err := code.Unrank(vectors[i*n:][:n], indices[i]); err != nil {
			tb.Fatal(err)
		}
	}
	return indices, vectors
}

func lexCode(tb testing.TB) *pulsepos.Code {
	code, err := pulsepos.NewCombination(slots, pulses, pulsepos.Lex)
	if err != nil {
		tb.Fatal(err)
	}
	return code
}

func TestPeersAgree(t *testing.T) {
	indices, vectors := randomCases(t, lexCode(t), 1000)
	walk, walked := newWalkTable(), make([]int, pulses)
	for i, index := range indices {
		want := vectors[i*pulses:][:pulses]
		walk.unrank(walked, uint32(index))
		theirs := combin.IndexToCombination(nil, int(index), slots, pulses)
		if !slices.Equal(walked, want) || !slices.Equal(theirs, want) || combin.CombinationIndex(want, slots, pulses) != int(index) {
			t.Fatalf("index %d: pulsepos %v, gonum %v, walk %v", index, want, theirs, walked)
		}
	}
}

func BenchmarkPeers(b *testing.B) {
	code, walk, dst := lexCode(b), newWalkTable(), make([]int, pulses)
	indices, vectors := randomCases(b, code, cases)
	b.Run("rank/pulsepos", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			if _, err := code.Rank(vectors[i&(cases-1)*pulses:][:pulses]); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("rank/gonum", func(b *testing.B) {
		for i := range b.N {
			combin.CombinationIndex(vectors[i&(cases-1)*pulses:][:pulses], slots, pulses)
		}
	})
	b.Run("unrank/pulsepos", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			if err := code.Unrank(dst, indices[i&(cases-1)]); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("unrank/gonum", func(b *testing.B) {
		for i := range b.N {
			combin.IndexToCombination(dst, int(indices[i&(cases-1)]), slots, pulses)
		}
	})
	b.Run("unrank/walk", func(b *testing.B) {
		for i := range b.N {
			walk.unrank(dst, uint32(indices[i&(cases-1)]))
		}
	})
}
