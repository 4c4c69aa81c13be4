package histogram

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A family is all amplitude histograms whose amplitudes are at most top or, if it is
// stacked, sum to top. There are too many to list, so it counts them by formulas.
//
// Of two histograms with equally many pulses, the one with more pulses of 1 comes first.
// If those tie, the pulses of 2 decide, and so on. To find a histogram's place, the family
// goes up through the amplitudes. At each it counts the words of amplitudes that agree with the
// histogram so far, and have more pulses of that amplitude.
type family struct {
	top     int
	stacked bool
}

// words counts the words of so many amplitudes, none below least. In a stacked
// family they must sum to total.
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

// A partial is the words in which the pulses up to some amplitude are settled, and the
// higher ones are still open.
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

// withHigher counts the words in which so many open pulses are higher than the amplitude,
// and all others have it. It takes the count for one fewer, of which it is a multiple.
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

// settle gives so many of the open pulses the amplitude.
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

// find returns the histogram of the word with an index among those of so many pulses, and the
// word's index within that histogram. The histogram is built in space of twice that length.
func (f family) find(space []int, pulses int, index wide.Nat) (Histogram, wide.Nat) {
	h := emptyHistogram(space)
	for p := f.start(pulses); p.open > 0; {
		// The words whose open pulses are all high come last. So the word's distance from
		// the end tells its lowest open amplitude: the highest that leaves so many words.
		toEnd := p.atLeast(p.least).Sub(index)
		reaches := func(amplitude int) bool { return !p.atLeast(amplitude).Less(toEnd) }
		amplitude := p.least
		if amplitude < f.top && reaches(amplitude+1) {
			// Counting from one below keeps the bounds within an int32.
			amplitude = 1 + counting.Bisect(amplitude, f.top, func(below int) bool { return reaches(below + 1) })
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

// list appends the histograms of so many pulses to dst, in their order. It stops once dst
// has more than limit.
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
