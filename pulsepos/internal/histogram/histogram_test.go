package histogram

import (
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
