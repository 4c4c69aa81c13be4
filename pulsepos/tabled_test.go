package pulsepos

import (
	"fmt"
	"math/big"
	"math/rand"
	"runtime"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
)

// withoutTables returns c as it is past its tables, and whether it had any.
func withoutTables(c *Code) (_ *Code, had bool) {
	plain := *c
	switch {
	case c.signed != nil:
		s := *c.signed
		plain.signed, had, s.tabled = &s, s.tabled != nil, nil
	case c.multilevel != nil:
		m := *c.multilevel
		plain.multilevel, had, m.lattice = &m, m.lattice != nil, nil
	case c.category != nil:
		k := *c.category
		plain.category, had, k.tabled = &k, k.tabled != nil, nil
	case c.pvq != nil:
		p := *c.pvq
		plain.pvq, had, p.table, p.pairs = &p, p.table != nil || p.pairs != nil, nil, nil
	}
	return &plain, had
}

var tabledShapes = []func() *Code{
	func() *Code { return mustBook(NewStacked(16, 8)) }, func() *Code { return mustBook(NewStacked(80, 11)) },
	func() *Code { return mustBook(NewStacked(80, 23)) }, func() *Code { return mustBook(NewStacked(10, 16)) },
	func() *Code { return mustBook(NewStacked(2, 50)) }, func() *Code { return mustBook(NewStacked(1000, 9)) },
	func() *Code { return mustBook(NewStacked(5, 0)) }, func() *Code { return mustBook(NewPVQ(80, 23)) },
	func() *Code { return mustBook(NewPulses(60, 6, 3)) }, func() *Code { return mustBook(NewPulses(32, 32, 1)) },
	func() *Code { return mustBook(NewPulses(70, 14, 4)) }, func() *Code { return mustBook(NewPulses(9, 2, 40)) },
	func() *Code {
		return mustBook(NewCodebook(40, Histogram{}, Histogram{1: 7}, Histogram{1: 4, 2: 1}, Histogram{1: 2, 9: 2, 63: 1}))
	},
	func() *Code { return must(NewMultilevel([]int{8, 8, 8, 8}, Colex)) }, func() *Code { return must(NewMultilevel([]int{0, 100, 0, 3}, Colex)) },
	func() *Code { return must(NewMultilevel(slices.Repeat([]int{1}, 12), Colex)) }, func() *Code { return must(NewMultilevel(nil, Colex)) },
	func() *Code { return must(NewCategory(20, 5)) }, func() *Code { return must(NewCategory(3, 12)) },
	func() *Code { return must(NewCategory(40, 16)) }, func() *Code { return must(NewCategory(5000, 2)) },
}

func TestTablesAgreeWithTheirPlainTwins(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for i, shape := range tabledShapes {
		c := shape()
		plain, had := withoutTables(c)
		if !had {
			t.Errorf("shape %d has no tables", i)
		}
		// Both sides of each group's border are where a guide goes wrong.
		indices := sampleIndices(c, 100)
		if c.signed != nil && had {
			for _, g := range c.signed.tabled.groups[1 : len(c.signed.tabled.groups)-1] {
				indices = append(indices, g.offset.ToBig(), new(big.Int).Sub(g.offset.ToBig(), big.NewInt(1)))
			}
		}
		vector, ours, theirs := make([]int, c.Len()), new(big.Int), new(big.Int)
		for _, index := range indices {
			_ = plain.UnrankBig(vector, index)
			if checkPair(t, c, vector, index); len(vector) == 0 {
				continue
			}
			vector[rng.Intn(len(vector))] += rng.Intn(5) - 2
			if a, b := c.RankBig(ours, vector), plain.RankBig(theirs, vector); fmt.Sprint(a, ours) != fmt.Sprint(b, theirs) {
				t.Fatalf("%v gives %v, %v; want %v, %v", vector, ours, a, theirs, b)
			}
		}
	}
}

func TestAllTablesStayWithinTheBudget(t *testing.T) {
	for i, shape := range append(tabledShapes,
		func() *Code { return mustBook(NewStacked(150, 24)) }, func() *Code { return mustBook(NewStacked(4000, 8)) },
		func() *Code { return mustBook(NewPulses(3000, 9, 6)) }, func() *Code { return must(NewCategory(8000, 1)) },
		func() *Code { return mustBook(NewTracks(900, interleaved(900, 20, 21, 22, 23)...)) },
	) {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		c := shape()
		runtime.GC()
		runtime.ReadMemStats(&after)
		if held := int64(after.HeapAlloc) - int64(before.HeapAlloc); held > trellis.Budget {
			t.Errorf("shape %d, of %d bits, holds %d bytes", i, c.Bits(), held)
		}
		runtime.KeepAlive(c)
	}
}
