package histogram

import (
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

func of(word ...int) Histogram { return Of(make([]int, 2*len(word)), word) }

func TestSetsLayTheirHistogramsEndToEnd(t *testing.T) {
	for name, c := range map[string]struct {
		set               *Set
		count             int
		fewest, most, top int
	}{
		"bounded":      {Bounded(6, 4, 5), 70, 4, 4, 5},
		"no pulse":     {Bounded(6, 0, 5), 1, 0, 0, 5},
		"stacked":      {Stacked(4, 11, wide.FromInt(3608)), 27, 1, 4, 11},
		"few units":    {Stacked(9, 3, wide.FromInt(978)), 3, 1, 3, 3},
		"no unit":      {Stacked(9, 0, wide.One), 1, 0, 0, 0},
		"listed":       {Listed(5, []Histogram{of(1, 1), of(2, 1, 1), of(7)}), 3, 1, 3, 7},
		"with nothing": {Listed(5, []Histogram{of(), of(2, 1)}), 2, 0, 2, 2},
	} {
		s := c.set
		list := s.List(c.count)
		if len(list) != c.count || s.List(c.count-1) != nil || s.Fewest != c.fewest || s.Most != c.most || s.Top != c.top {
			t.Fatalf("%s: %d histograms in %+v", name, len(list), s)
		}
		var first wide.Nat
		for _, h := range list {
			size := counting.Signed(s.Slots, h.Total()).Mul(counting.Multinomial(h.Counts))
			for _, within := range []wide.Nat{{}, size.Sub(wide.One)} {
				got, rest := s.Find(make([]int, 2*s.Most), first.Add(within))
				if offset, found := s.Offset(h); !found || offset != first || got.Compare(h) != 0 || rest != within {
					t.Fatalf("%s: %v starts at %d, want %d; its vector %d is number %d of %v", name, h, offset.Lo, first.Lo, within.Lo, rest.Lo, got)
				}
			}
			first = first.Add(size)
		}
		if first != s.Size {
			t.Errorf("%s: %d vectors, want %d", name, first.Lo, s.Size.Lo)
		}
	}
}

func TestACatalogKnowsWhatItLacks(t *testing.T) {
	c := NewCatalog([]Histogram{of(1, 1), of(2, 1)}, func(Histogram) wide.Nat { return wide.One })
	for _, h := range []Histogram{of(), of(1), of(1, 1, 1), of(2), of(3)} {
		if _, found := c.Offset(h); found {
			t.Errorf("it has %v", h)
		}
	}
}

func TestAHistogramDescribesItsWord(t *testing.T) {
	h := of(9, 2, 2, 5, 9, 2).Clone()
	level, found := h.Level(9)
	if _, other := h.Level(7); !slices.Equal(h.Word(), []int{2, 2, 2, 5, 9, 9}) || h.Total() != 6 || level != 2 || !found || other {
		t.Errorf("%v", h)
	}
}
