package pulsepos

import (
	"math"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
)

// A Trellis is the table of K slots out of N that the package's documentation shows, for a
// caller who wants its numbers. It has K rows and N−K+1 columns, and takes no memory.
type Trellis struct{ n, k int }

// Slots returns N.
func (t Trellis) Slots() int { return t.n }

// Rows returns K.
func (t Trellis) Rows() int { return t.k }

// Columns returns N−K+1. For 0 of [MaxSlots] slots, that does not fit an int of 32 bits, and
// it returns [math.MaxInt] there. Such a trellis has no rows, so no entry is lost.
func (t Trellis) Columns() int { return min(t.n-t.k, math.MaxInt-1) + 1 }

// Entry returns C(row+column, row+1). That is what a pulse adds to the colex index if row is the number
// of pulses below it, and column the number of empty slots below it. Outside the table it returns nil.
func (t Trellis) Entry(row, column int) *big.Int {
	if row < 0 || row >= t.Rows() || column < 0 || column >= t.Columns() {
		return nil
	}
	return counting.Binomial(row+column, row+1).CopyTo(new(big.Int))
}

// Trellises returns the trellises that c ranks with.
//
//   - A combination has one, which is the same in every order. A multiset has that of K of N+K−1,
//     and a composition that of the N−1 dividers between its counts.
//   - The codes of [NewPulses], [NewStacked], [NewCodebook], [NewRepeats] and [NewCategory] have one
//     for each number of different slots that a vector can have, ascending.
//   - A multilevel code in [Split] order has one for each symbol that occurs.
//   - The codebook of [NewTracks] has those of its tracks, each only once.
//   - The other codes have none.
func (c *Code) Trellises() (list []Trellis) {
	add := func(trellises ...trellis) {
		for _, t := range trellises {
			list = append(list, Trellis{t.n, t.k})
		}
	}
	switch {
	case c.combination != nil:
		add(c.combination.trellis)
	case c.multiset != nil:
		add(c.multiset.spread.trellis)
	case c.composition != nil:
		add(c.composition.bars.trellis)
	case c.multilevel != nil && c.multilevel.split != nil:
		add(c.multilevel.split.trellises...)
	case c.repeats != nil:
		return trellisesOf(c.repeats.n, c.repeats.multiplicities)
	case c.category != nil:
		return trellisesOf(c.category.n, c.category.catalog.Histograms...)
	case c.signed != nil && c.signed.histograms.Listed != nil:
		return trellisesOf(c.length, c.signed.histograms.Listed.Histograms...)
	case c.signed != nil:
		for d := c.signed.histograms.Fewest; d <= c.signed.histograms.Most; d++ {
			list = append(list, Trellis{c.length, d})
		}
	case c.tracks != nil:
		for _, track := range c.tracks.codes {
			list = append(list, track.Trellises()...)
		}
		return ascending(list)
	}
	return list
}

func trellisesOf(n int, histograms ...histogram.Histogram) (list []Trellis) {
	for _, h := range histograms {
		list = append(list, Trellis{n, h.Total()})
	}
	return ascending(list)
}

// ascending sorts trellises by their slots and then their rows, and drops those that are repeated.
func ascending(list []Trellis) []Trellis {
	slices.SortFunc(list, func(a, b Trellis) int { return slices.Compare([]int{a.n, a.k}, []int{b.n, b.k}) })
	return slices.Compact(list)
}
