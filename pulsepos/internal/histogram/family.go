package histogram

import (
	"sort"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A family is the set of all histograms whose amplitudes are at most top. In a stacked family, they
// sum to top instead. A family is too large to list, so its words are counted by formulas. A word here is
// the amplitudes of a vector's pulses, in the order of their slots.
//
// Of two histograms with equally many pulses, the one with more pulses of 1 comes first.
// If those tie, the pulses of 2 decide, and so on. To find a histogram's place, the family
// goes up through the amplitudes. At each it counts the words of amplitudes that agree with the
// histogram so far, and have more pulses of that amplitude.
type family struct {
	top     int
	stacked bool
}

// words counts the words of length pulses that have no amplitude below least. In a stacked
// family, the amplitudes must also sum to total.
func (f family) words(pulses, total, least int) wide.Nat {
	switch {
	case !f.stacked:
		return wide.Power(f.top-least+1, pulses)
	case pulses == 0 && total == 0:
		return wide.One
	case pulses == 0 || least > total/pulses:
		return wide.Nat{}
	}
	return counting.Binomial(total-pulses*(least-1)-1, pulses-1)
}

// A partial stands for the words that agree with a histogram on all amplitudes below least. The pulses
// with those amplitudes are called settled, and the others open.
type partial struct {
	family
	least       int      // the least amplitude of an open pulse
	open, total int      // the number of open pulses and, if stacked, the sum of their amplitudes
	settled     wide.Nat // the ways to give the settled pulses their places in the word
}

func (f family) start(pulses int) partial {
	return partial{family: f, least: 1, open: pulses, total: f.top, settled: wide.One}
}

// atLeast counts the words whose open pulses all have at least the amplitude.
func (p *partial) atLeast(amplitude int) wide.Nat {
	return p.settled.Mul(p.words(p.open, p.total, amplitude))
}

// withHigher counts the words in which the number of open pulses above amplitude is higher, and the other
// open pulses have exactly that amplitude. It works from oneFewer, its own result for higher−1.
func (p *partial) withHigher(amplitude, higher int, oneFewer wide.Nat) wide.Nat {
	excess := p.total - p.open*amplitude // what the higher ones share, if stacked
	switch {
	case higher == 0 && p.stacked && excess > 0:
		return wide.Nat{}
	case higher == 0:
		return p.settled
	case !p.stacked: // settled · C(open,higher) · (top−amplitude)^higher
		return oneFewer.MulDiv(uint64(p.open-higher+1)*uint64(p.top-amplitude), uint64(higher))
	case higher == 1:
		return p.settled.Scale(p.open, 1)
	}
	// settled · C(open,higher) · C(excess−1,higher−1)
	return oneFewer.MulDiv(uint64(p.open-higher+1)*uint64(excess-higher+1), uint64(higher)*uint64(higher-1))
}

// settle gives amplitude to count of the open pulses.
func (p *partial) settle(amplitude, count int) {
	p.settled = p.settled.Mul(counting.Binomial(p.open, count))
	p.open -= count
	p.total -= count * amplitude
	p.least = amplitude + 1
}

// wordsBefore counts the words that are as long as those of h, and have an earlier histogram.
func (f family) wordsBefore(h Histogram) (before wide.Nat) {
	p := f.start(h.Total())
	for level, amplitude := range h.Values {
		// The words that have an amplitude which h skips come first.
		if amplitude > p.least {
			before = before.Add(p.atLeast(p.least).Sub(p.atLeast(amplitude)))
		}
		// Then come those with more pulses of this amplitude, and so fewer higher ones.
		var words wide.Nat
		for higher := range p.open - h.Counts[level] {
			words = p.withHigher(amplitude, higher, words)
			before = before.Add(words)
		}
		p.settle(amplitude, h.Counts[level])
	}
	return before
}

// find returns the histogram of the word that has index among the words of length pulses, and the word's
// index within that histogram. It builds the histogram in space, which must hold 2·pulses values.
func (f family) find(space []int, pulses int, index wide.Nat) (Histogram, wide.Nat) {
	h := emptyHistogram(space)
	for p := f.start(pulses); p.open > 0; {
		// The words whose open pulses are all high come last. So the word's lowest open amplitude is the
		// highest one for which atLeast still covers the word's distance from the end.
		toEnd := p.atLeast(p.least).Sub(index)
		reaches := func(amplitude int) bool { return !p.atLeast(amplitude).Less(toEnd) }
		amplitude := p.least
		if amplitude < f.top && reaches(amplitude+1) {
			amplitude += sort.Search(f.top-p.least, func(i int) bool { return !reaches(p.least + 1 + i) })
			index = p.atLeast(amplitude).Sub(toEnd)
		}
		higher := 0
		words := p.withHigher(amplitude, higher, wide.Nat{})
		for !index.Less(words) {
			index = index.Sub(words)
			higher++
			words = p.withHigher(amplitude, higher, words)
		}
		h = h.With(amplitude, p.open-higher)
		p.settle(amplitude, p.open-higher)
	}
	return h, index
}

// list appends to dst the histograms of the words of length pulses, in their order. It stops once dst
// is longer than limit.
func (f family) list(dst []Histogram, pulses, limit int) []Histogram {
	var extend func(h Histogram, amplitude, open, total int)
	extend = func(h Histogram, amplitude, open, total int) {
		switch {
		case open == 0:
			if !f.stacked || total == 0 {
				dst = append(dst, h.Clone())
			}
			return
		case open == 1 && f.stacked: // the last pulse takes what is left
			dst = append(dst, h.With(total, 1).Clone())
			return
		}
		for count := open; count >= 0 && len(dst) <= limit; count-- {
			higher, rest := open-count, total-count*amplitude
			if higher > 0 && (amplitude == f.top || f.stacked && rest < higher*(amplitude+1)) {
				break // the other pulses do not fit above this amplitude
			}
			extend(h.With(amplitude, count), amplitude+1, higher, rest)
		}
	}
	extend(emptyHistogram(make([]int, 2*pulses)), 1, pulses, f.top)
	return dst
}
