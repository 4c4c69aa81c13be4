//go:build peers

package bench

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A largeWork is random selections of half of n slots, in the forms that each side takes.
type largeWork struct {
	code    *pulsepos.Code
	size    []byte
	indices []*big.Int
	bytes   [][]byte // the same indices
	slots   [][]int
}

func newLargeWork(tb testing.TB, n int) largeWork {
	code, err := pulsepos.NewCombination(n, n/2, pulsepos.Colex)
	if err != nil {
		tb.Fatal(err)
	}
	length, rng := 8*(code.Bits()/64+1), rand.New(rand.NewSource(1))
	w := largeWork{code: code, size: code.Size().FillBytes(make([]byte, length))}
	// The cases have more slots together than a branch predictor can learn.
	for range 1 + 100_000/n {
		index, slots := new(big.Int).Rand(rng, code.Size()), make([]int, n/2)
		if err := code.UnrankBig(slots, index); err != nil {
			tb.Fatal(err)
		}
		w.indices, w.bytes, w.slots = append(w.indices, index), append(w.bytes, index.FillBytes(make([]byte, length))), append(w.slots, slots)
	}
	return w
}

var largeSlots = []int{1000, 10_000, 100_000}

func TestGMPAgrees(t *testing.T) {
	for _, n := range largeSlots {
		w := newLargeWork(t, n)
		for i, want := range w.slots {
			slots, index, ours := make([]int, n/2), make([]byte, len(w.size)), new(big.Int)
			gmpCode(w.bytes[i], slots, w.size, n, true)
			gmpCode(index, want, w.size, n, false)
			if err := w.code.RankBig(ours, want); err != nil || ours.Cmp(w.indices[i]) != 0 || !slices.Equal(slots, want) || !bytes.Equal(index, w.bytes[i]) {
				t.Fatalf("case %d of %d slots: GMP and pulsepos differ, %v", i, n, err)
			}
		}
	}
}

func BenchmarkGMP(b *testing.B) {
	for _, n := range largeSlots {
		w := newLargeWork(b, n)
		slots, index, theirs := make([]int, n/2), new(big.Int), make([]byte, len(w.size))
		run := func(name string, work func(i int)) {
			b.Run(fmt.Sprint(n/2, "-of-", n, "/", name), func(b *testing.B) {
				b.ReportAllocs()
				for i := range b.N {
					work(i % len(w.slots))
				}
			})
		}
		run("rank/pulsepos", func(i int) { _ = w.code.RankBig(index, w.slots[i]) })
		run("rank/gmp", func(i int) { gmpCode(theirs, w.slots[i], w.size, n, false) })
		run("unrank/pulsepos", func(i int) { _ = w.code.UnrankBig(slots, w.indices[i]) })
		run("unrank/gmp", func(i int) { gmpCode(w.bytes[i], slots, w.size, n, true) })
	}
}
