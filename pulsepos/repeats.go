package pulsepos

import (
	"fmt"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewRepeats returns the code of slots out of n that repeat as prescribed: with
// the multiplicities 1, 2, 2, a vector has five slots, one of them once and two
// of them twice. The multiplicities may be in any order, and zeros are ignored.
// The size and the index are Kabal's Eq. 24 and Eq. 45.
func NewRepeats(n int, multiplicities []int) (*Code, error) {
	var positive []int
	length := 0
	for _, m := range multiplicities {
		if m < 0 {
			return nil, fmt.Errorf("%w: multiplicity %d is negative", ErrShape, m)
		}
		if m > MaxLen-length {
			return nil, fmt.Errorf("%w: the multiplicities sum to more than %d", ErrLimit, MaxLen)
		}
		if length += m; m > 0 {
			positive = append(positive, m)
		}
	}
	if err := checkShape(n, length, length); err != nil {
		return nil, err
	}
	if err := checkDistinct(n, len(positive)); err != nil {
		return nil, err
	}
	r := &repeats{n, histogram.Of(make([]int, 2*len(positive)), positive)}
	if err := checkLogSize(counting.LogBinomial(n, len(positive)) + counting.LogMultinomial(r.multiplicities.Counts)); err != nil {
		return nil, err
	}
	return (&Code{repeats: r}).finish(length, r.size())
}

// A repeats is the multilevel word of how often each of n slots is chosen. Its
// zeros add nothing to the index, so the coder jumps from one chosen slot to the
// next, and n may be very large.
type repeats struct {
	n              int
	multiplicities histogram.Histogram
}

func (r *repeats) size() wide.Nat {
	return counting.Binomial(r.n, r.multiplicities.Total()).Mul(counting.Multinomial(r.multiplicities.Counts))
}

func (r *repeats) rank(slots []int) (wide.Nat, error) {
	var s, histogramSpace scratch.Space
	defer s.Release()
	defer histogramSpace.Release()
	sorted, err := sortedSlots(&s, slots, r.n)
	if err != nil {
		return wide.Nat{}, err
	}
	if multiplicitiesOf(histogramSpace.Ints(2*len(slots)), sorted).Compare(r.multiplicities) != 0 {
		return wide.Nat{}, fmt.Errorf("%w: the slots do not have the multiplicities %s", ErrVector, abridgeList(r.multiplicities.Word()))
	}
	return rankRepeats(sorted, r.multiplicities), nil
}

func (r *repeats) unrank(dst []int, x wide.Nat) { unrankRepeats(dst, x, r.n, r.multiplicities) }

// multiplicitiesOf returns the histogram of the run lengths of sorted, in space
// of twice its length.
func multiplicitiesOf(space, sorted []int) histogram.Histogram {
	runs := space[:0]
	for len(sorted) > 0 {
		run := histogram.RunLength(sorted)
		runs, sorted = append(runs, run), sorted[run:]
	}
	return histogram.Of(space, runs)
}

// rankRepeats returns the index of ascending slots with the multiplicities h.
//
// The d-th distinct slot, c, is preceded by the C(c,d)·M vectors that lie wholly
// below c, M being the number of ways to deal the first d multiplicities, and by
// those that have a lower multiplicity at c.
func rankRepeats(sorted []int, h histogram.Histogram) (x wide.Nat) {
	var s scratch.Space
	defer s.Release()
	seen := s.Ints(len(h.Counts))
	clear(seen)
	deals := wide.One
	for d := 1; len(sorted) > 0; d++ {
		slot, run := sorted[0], histogram.RunLength(sorted)
		sorted = sorted[run:]
		level, _ := h.Level(run)
		seen[level]++
		if lower := counting.Sum(seen[:level]); lower > 0 {
			x = x.Add(counting.Binomial(slot, d-1).Mul(deals.Scale(lower, seen[level])))
		}
		deals = deals.Scale(d, seen[level])
		x = x.Add(counting.Binomial(slot, d).Mul(deals))
	}
	return x
}

func unrankRepeats(dst []int, x wide.Nat, n int, h histogram.Histogram) {
	var s scratch.Space
	defer s.Release()
	left := s.Clone(h.Counts)
	distinct, deals := h.Total(), counting.Multinomial(h.Counts)
	w := counting.Walker{N: n, K: distinct, Value: counting.Binomial(n, distinct)}
	for d := distinct; d > 0; d-- {
		quotient, _ := x.DivMod(deals)
		w.Seek(quotient)
		x = x.Sub(w.Value.Mul(deals))
		w.TakeSlot()
		level := 0
		for ; ; level++ {
			ending := deals.Scale(left[level], d)
			block := ending.Mul(w.Value)
			if x.Less(block) {
				deals = ending
				break
			}
			x = x.Sub(block)
		}
		left[level]--
		for range h.Values[level] {
			dst[len(dst)-1] = w.N
			dst = dst[:len(dst)-1]
		}
	}
}
