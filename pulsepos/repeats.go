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
		length += m
		if m > 0 {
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
	return newCode(Code{repeats: r}, length, r.size())
}

// A repeats is the multilevel coder on the word that says how often each of the n slots is
// chosen: of 7 slots, the vector 1, 4, 4 is the word 0100200. A zero is the lowest symbol, and
// so adds nothing to the index. The coder therefore jumps over the zeros, and n may be very large.
//
// A word of that length with d symbols that are not zero is one of C(length,d)·M, where M
// counts the orders of those d.
type repeats struct {
	n              int
	multiplicities histogram.Histogram
}

func (r *repeats) size() wide.Nat {
	return counting.Binomial(r.n, r.multiplicities.Total()).Mul(counting.Multinomial(r.multiplicities.Counts))
}

func (r *repeats) rank(slots []int) (wide.Nat, error) {
	var slotSpace, histogramSpace scratch.Space
	defer slotSpace.Release()
	defer histogramSpace.Release()
	sorted, err := sortedSlots(&slotSpace, slots, r.n)
	if err != nil {
		return wide.Nat{}, err
	}
	if multiplicitiesOf(histogramSpace.Ints(2*len(slots)), sorted).Compare(r.multiplicities) != 0 {
		return wide.Nat{}, fmt.Errorf("%w: the slots do not have the multiplicities %s", ErrVector, abridgeList(r.multiplicities.Word()))
	}
	return r.rankSorted(sorted), nil
}

// multiplicitiesOf returns the histogram of the run lengths of sorted, in space
// of twice its length.
func multiplicitiesOf(space, sorted []int) histogram.Histogram {
	runs := space[:0]
	for len(sorted) > 0 {
		run := histogram.RunLength(sorted)
		runs = append(runs, run)
		sorted = sorted[run:]
	}
	return histogram.Of(space, runs)
}

// rankSorted returns the index of ascending slots that have the multiplicities.
func (r *repeats) rankSorted(sorted []int) (index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	// Level 0 is for the zeros.
	c := multilevelCoder{counts: space.Zeros(1 + len(r.multiplicities.Counts))}
	orders := wide.One
	for d := 0; len(sorted) > 0; d++ {
		slot, run := sorted[0], histogram.RunLength(sorted)
		sorted = sorted[run:]
		// Jump to the slot.
		c.counts[0], c.length = slot-d, slot
		c.words = counting.Binomial(slot, d).Mul(orders)

		level, _ := r.multiplicities.Level(run)
		index = index.Add(c.add(1 + level))
		orders = orders.Scale(d+1, c.counts[1+level])
	}
	return index
}

func (r *repeats) unrank(dst []int, index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	h := r.multiplicities
	c := multilevelCoder{counts: space.Ints(1 + len(h.Counts))}
	copy(c.counts[1:], h.Counts)
	orders := counting.Multinomial(h.Counts)
	pascal := counting.NewPascal(r.n, h.Total(), counting.Binomial(r.n, h.Total()))
	for d := h.Total(); d > 0; d-- {
		// The words that end in zeros from some slot on are the first C(slot,d)·M. So the
		// highest chosen slot is the last one for which those do not include the index.
		quotient, _ := index.DivMod(orders)
		slot, below := pascal.Largest(d, quotient)
		c.counts[0], c.length = slot+1-d, slot+1
		c.words = below.Add(pascal.Binomial(slot, d-1)).Mul(orders)

		var level int
		level, index = c.remove(index)
		orders = orders.Scale(c.counts[level]+1, d)
		for range h.Values[level-1] {
			dst[len(dst)-1] = slot
			dst = dst[:len(dst)-1]
		}
	}
}
