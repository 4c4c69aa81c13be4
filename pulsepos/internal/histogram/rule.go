package histogram

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Rule is a set of amplitude histograms that is too large to list: all those
// with amplitudes up to Top or, if Stacked, with amplitudes that sum to Top.
//
// It orders the histograms of d pulses by their pulses of 1, most first, then by
// their pulses of 2, and so on. A histogram's offset is the number of amplitude
// Words with an earlier one. That is summed one amplitude at a time, from closed
// forms for the words that the remaining pulses can make.
type Rule struct {
	Top     int
	Stacked bool
}

// Words counts the words of so many amplitudes, none below least. In a stacked
// Rule they must sum to total.
func (u Rule) Words(pulses, total, least int) wide.Nat {
	if !u.Stacked {
		return wide.Power(u.Top-least+1, pulses)
	}
	if pulses == 0 {
		if total == 0 {
			return wide.One
		}
		return wide.Nat{}
	}
	if least > total/pulses {
		return wide.Nat{}
	}
	return counting.Binomial(total-pulses*(least-1)-1, pulses-1)
}

// A rung is the state after the pulses up to some amplitude have their places.
type rung struct {
	Rule
	pulses, total int      // still to place, and the sum of their amplitudes
	floor         int      // the amplitudes of those pulses exceed this
	placed        wide.Nat // the ways to give the others their places in the word
}

// from counts the words whose remaining amplitudes are all at least amplitude.
func (r *rung) from(amplitude int) wide.Nat {
	return r.placed.Mul(r.Words(r.pulses, r.total, amplitude))
}

// exceeding counts the words in which t of the remaining pulses exceed amplitude
// and the others equal it, given the count for t−1.
func (r *rung) exceeding(amplitude, t int, previous wide.Nat) wide.Nat {
	excess := r.total - r.pulses*amplitude
	switch {
	case t == 0 && r.Stacked && excess > 0:
		return wide.Nat{}
	case t == 0:
		return r.placed
	case !r.Stacked:
		return previous.MulDiv(uint64(r.pulses-t+1)*uint64(r.Top-amplitude), uint64(t))
	case t == 1:
		return r.placed.Scale(r.pulses, 1)
	}
	return previous.MulDiv(uint64(r.pulses-t+1)*uint64(excess-t+1), uint64(t)*uint64(t-1))
}

// place gives count pulses the amplitude.
func (r *rung) place(amplitude, count int) {
	r.placed = r.placed.Mul(counting.Binomial(r.pulses, count))
	r.pulses, r.total, r.floor = r.pulses-count, r.total-count*amplitude, amplitude
}

// Offset returns the number of words whose histogram precedes h.
func (u Rule) Offset(h Histogram) (x wide.Nat) {
	r := rung{Rule: u, pulses: h.Total(), total: u.Top, placed: wide.One}
	for level, amplitude := range h.Values {
		if amplitude > r.floor+1 {
			x = x.Add(r.from(r.floor + 1).Sub(r.from(amplitude)))
		}
		var words wide.Nat
		for t := range r.pulses - h.Counts[level] {
			words = r.exceeding(amplitude, t, words)
			x = x.Add(words)
		}
		r.place(amplitude, h.Counts[level])
	}
	return x
}

// Find returns the histogram of word x of d pulses, built in space of twice that
// length, and the word's index within the histogram.
func (u Rule) Find(space []int, d int, x wide.Nat) (Histogram, wide.Nat) {
	h := emptyHistogram(space)
	for r := (rung{Rule: u, pulses: d, total: u.Top, placed: wide.One}); r.pulses > 0; {
		// The words from x on number fromHere, and they include all those with higher amplitudes.
		fromHere := r.from(r.floor + 1).Sub(x)
		amplitude := r.floor + 1
		if amplitude < u.Top && !r.from(amplitude+1).Less(fromHere) {
			amplitude = 1 + counting.Bisect(amplitude, u.Top, func(a int) bool { return !r.from(a + 1).Less(fromHere) })
			x = r.from(amplitude).Sub(fromHere)
		}
		t, words := 0, r.exceeding(amplitude, 0, wide.Nat{})
		for !x.Less(words) {
			t++
			x, words = x.Sub(words), r.exceeding(amplitude, t, words)
		}
		h = h.With(amplitude, r.pulses-t)
		r.place(amplitude, r.pulses-t)
	}
	return h, x
}

// List appends the histograms of so many pulses to dst, in their order. It reports false if
// that would make more than limit.
func (u Rule) List(dst []Histogram, pulses, limit int) (_ []Histogram, ok bool) {
	var extend func(h Histogram, amplitude, left, total int) bool
	extend = func(h Histogram, amplitude, left, total int) bool {
		if left == 0 {
			if !u.Stacked || total == 0 {
				dst = append(dst, Histogram{slices.Clone(h.Values), slices.Clone(h.Counts)})
			}
			return len(dst) <= limit
		}
		// The last pulse of a stacked rule takes what is left.
		if left == 1 && u.Stacked {
			return extend(h.With(total, 1), total+1, 0, 0)
		}
		for count := left; count >= 0; count-- {
			// The other pulses must fit above this amplitude.
			others, rest := left-count, total-count*amplitude
			if others > 0 && (amplitude == u.Top || u.Stacked && rest < others*(amplitude+1)) {
				break
			}
			if !extend(h.With(amplitude, count), amplitude+1, others, rest) {
				return false
			}
		}
		return true
	}
	ok = u.Top < maxWidth && extend(emptyHistogram(make([]int, 2*maxWidth)), 1, pulses, u.Top)
	return dst, ok
}
