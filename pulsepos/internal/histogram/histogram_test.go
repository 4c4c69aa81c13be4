package histogram

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

func of(word ...int) Histogram { return Of(make([]int, 2*len(word)), word) }

func TestBothCodersNumberEveryWordOnce(t *testing.T) {
	h := of(9, 2, 2, 5, 9, 2, 7)
	size, split := counting.Multinomial(h.Counts), NewSplit(h)
	word, previous := make([]int, h.Total()), []int(nil)
	for x := (wide.Nat{}); x.Less(size); x = x.Add(wide.One) {
		if split.Unrank(word, x); of(word...).Compare(h) != 0 || split.Rank(word) != x {
			t.Fatalf("split: %d gives %v", x.Lo, word)
		}
		if UnrankWord(word, x, h, size); of(word...).Compare(h) != 0 || RankWord(word, h) != x {
			t.Fatalf("colex: %d gives %v", x.Lo, word)
		}
		if slices.Reverse(word); slices.Compare(previous, word) >= 0 {
			t.Fatalf("backward, %v follows %v", word, previous)
		}
		previous = slices.Clone(word)
	}
}

func TestRulesLayTheirHistogramsEndToEnd(t *testing.T) {
	for _, rule := range []Rule{{Top: 4}, {Top: 11, Stacked: true}} {
		const pulses = 4
		x, all := wide.Nat{}, rule.Words(pulses, rule.Top, 1)
		for x.Less(all) {
			h, within := rule.Find(make([]int, 2*pulses), pulses, x)
			if !within.IsZero() || rule.Offset(h) != x || rule.Stacked && counting.Sum(h.Word()) != rule.Top {
				t.Fatalf("%+v: word %d is number %d of %v", rule, x.Lo, within.Lo, h.Word())
			}
			x = x.Add(counting.Multinomial(h.Counts))
		}
		if x != all {
			t.Errorf("%+v: %d words, want %d", rule, x.Lo, all.Lo)
		}
	}
}

func TestALatticeIsTheMultilevelCoder(t *testing.T) {
	ends := []Histogram{of(), of(3, 3), of(0, 0, 1, 2, 3, 4, 5), of(0, 0, 0, 1, 1, 1, 1, 1, 7, 7)}
	for _, budget := range []int{1 << 16, 1 << 22} { // with short tails, and with long ones
		l := NewLattice(ends, budget)
		for i, h := range ends {
			size, want, got := counting.Multinomial(h.Counts), make([]int, h.Total()), make([]int, h.Total())
			for x := range size.Lo {
				UnrankWord(want, wide.Nat{Lo: x}, h, size)
				l.Unrank(got, l.Ends[i], x)
				if index, end := l.Rank(want); index != x || end != i || !slices.Equal(got, want) || l.Ends[i].Words != size.Lo {
					t.Fatalf("word %d of %v is %v, want %v, which ranks as %d of end %d", x, h, got, want, index, end)
				}
			}
		}
		for _, word := range [][]int{{3}, {3, 3, 3}, {6}, {-1}, {99}, {7, 7, 7, 3, 3}, {math.MinInt, 3, 3}} {
			if _, end := l.Rank(word); end != -1 {
				t.Errorf("%v leads to end %d", word, end)
			}
		}
	}
	long := Histogram{[]int{0, 1}, []int{40, 40}}
	if NewLattice(ends, 1000) != nil || NewLattice([]Histogram{long}, 1<<22) != nil || NewLattice([]Histogram{of(64)}, 1<<22) != nil {
		t.Error("there is a lattice past its limits")
	}
}

func TestTheSignTableIsRankSigns(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for d := range MaxMaskSigns + 1 {
		for round := range 200 {
			mask, signs := rng.Uint64()>>(round%3*30)&(1<<d-1), make([]int, d)
			if round%2 == 1 {
				mask ^= 1<<d - 1
			}
			for i := range signs {
				signs[i] = int(mask >> i & 1)
			}
			if x := Signs().Rank(mask, d); x != RankSigns(signs).Lo || Signs().Unrank(x, d) != mask {
				t.Fatalf("%v gives %d", signs, x)
			}
		}
	}
}

func TestCatalog(t *testing.T) {
	var c Catalog
	c.Add(of(1, 1), wide.FromInt(3))
	c.Add(of(2, 1), wide.FromInt(5))
	offset, listed := c.Offset(of(1, 2))
	_, unlisted := c.Offset(of(2))
	if h, within := c.Find(wide.FromInt(7)); !listed || unlisted || offset.Lo != 3 || within.Lo != 4 || !slices.Equal(h.Word(), []int{1, 2}) {
		t.Errorf("offset %d; index 7 is number %d of %v", offset.Lo, within.Lo, h.Word())
	}
}
