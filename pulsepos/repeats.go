package pulsepos

import "fmt"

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
	r := &repeats{n, histogramOf(make([]int, 2*len(positive)), positive)}
	if err := checkLogSize(logBinomial(n, len(positive)) + logMultinomial(r.multiplicities.counts)); err != nil {
		return nil, err
	}
	return (&Code{repeats: r}).finish(length, r.size())
}

// A repeats is the multilevel word of how often each of n slots is chosen. Its
// zeros add nothing to the index, so the coder jumps from one chosen slot to the
// next, and n may be very large.
type repeats struct {
	n              int
	multiplicities histogram
}

func (r *repeats) size() nat {
	return binomial(r.n, r.multiplicities.total()).mul(multinomial(r.multiplicities.counts))
}

func (r *repeats) rank(slots []int) (nat, error) {
	var s, histogramSpace scratch
	defer s.release()
	defer histogramSpace.release()
	sorted, err := s.sortedSlots(slots, r.n)
	if err != nil {
		return nat{}, err
	}
	if multiplicitiesOf(histogramSpace.ints(2*len(slots)), sorted).compare(r.multiplicities) != 0 {
		return nat{}, fmt.Errorf("%w: the slots do not have the multiplicities %v", ErrVector, r.multiplicities.word())
	}
	return rankRepeats(sorted, r.multiplicities), nil
}

func (r *repeats) unrank(dst []int, x nat) { unrankRepeats(dst, x, r.n, r.multiplicities) }

// multiplicitiesOf returns the histogram of the run lengths of sorted, in space
// of twice its length.
func multiplicitiesOf(space, sorted []int) histogram {
	runs := space[:0]
	for len(sorted) > 0 {
		run := runLength(sorted)
		runs, sorted = append(runs, run), sorted[run:]
	}
	return histogramOf(space, runs)
}

// rankRepeats returns the index of ascending slots with the multiplicities h.
//
// The d-th distinct slot, c, is preceded by the C(c,d)·M vectors that lie wholly
// below c, M being the number of ways to deal the first d multiplicities, and by
// those that have a lower multiplicity at c.
func rankRepeats(sorted []int, h histogram) (x nat) {
	var s scratch
	defer s.release()
	seen := s.ints(len(h.counts))
	clear(seen)
	deals := one
	for d := 1; len(sorted) > 0; d++ {
		slot, run := sorted[0], runLength(sorted)
		sorted = sorted[run:]
		level, _ := h.level(run)
		seen[level]++
		if lower := sum(seen[:level]); lower > 0 {
			x = x.add(binomial(slot, d-1).mul(deals.scale(lower, seen[level])))
		}
		deals = deals.scale(d, seen[level])
		x = x.add(binomial(slot, d).mul(deals))
	}
	return x
}

func unrankRepeats(dst []int, x nat, n int, h histogram) {
	var s scratch
	defer s.release()
	left := s.clone(h.counts)
	distinct, deals := h.total(), multinomial(h.counts)
	w := walker{n, distinct, binomial(n, distinct)}
	for d := distinct; d > 0; d-- {
		quotient, _ := x.divMod(deals)
		w.seek(quotient)
		x = x.sub(w.value.mul(deals))
		w.takeSlot()
		level := 0
		for ; ; level++ {
			ending := deals.scale(left[level], d)
			block := ending.mul(w.value)
			if x.less(block) {
				deals = ending
				break
			}
			x = x.sub(block)
		}
		left[level]--
		for range h.values[level] {
			dst[len(dst)-1] = w.n
			dst = dst[:len(dst)-1]
		}
	}
}
