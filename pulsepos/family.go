package pulsepos

// A family is a set of amplitude histograms that is too large to list: all those
// with amplitudes up to top or, if stacked, with amplitudes that sum to top.
//
// It orders the histograms of d pulses by their pulses of 1, most first, then by
// their pulses of 2, and so on. A histogram's offset is the number of amplitude
// words with an earlier one. That is summed one amplitude at a time, from closed
// forms for the words that the remaining pulses can make.
type family struct {
	top     int
	stacked bool
}

// words counts the words of so many amplitudes, none below least. In a stacked
// family they must sum to total.
func (f family) words(pulses, total, least int) nat {
	if !f.stacked {
		return power(f.top-least+1, pulses)
	}
	if pulses == 0 {
		if total == 0 {
			return one
		}
		return nat{}
	}
	if least > total/pulses {
		return nat{}
	}
	return binomial(total-pulses*(least-1)-1, pulses-1)
}

// A rung is the state after the pulses up to some amplitude have their places.
type rung struct {
	family
	pulses, total int // still to place, and the sum of their amplitudes
	floor         int // the amplitudes of those pulses exceed this
	placed        nat // the ways to give the others their places in the word
}

// from counts the words whose remaining amplitudes are all at least amplitude.
func (r *rung) from(amplitude int) nat {
	return r.placed.mul(r.words(r.pulses, r.total, amplitude))
}

// exceeding counts the words in which t of the remaining pulses exceed amplitude
// and the others equal it, given the count for t−1.
func (r *rung) exceeding(amplitude, t int, previous nat) nat {
	excess := r.total - r.pulses*amplitude
	switch {
	case t == 0 && r.stacked && excess > 0:
		return nat{}
	case t == 0:
		return r.placed
	case !r.stacked:
		return previous.mulDiv(uint64(r.pulses-t+1)*uint64(r.top-amplitude), uint64(t))
	case t == 1:
		return r.placed.scale(r.pulses, 1)
	}
	return previous.mulDiv(uint64(r.pulses-t+1)*uint64(excess-t+1), uint64(t)*uint64(t-1))
}

// place gives count pulses the amplitude.
func (r *rung) place(amplitude, count int) {
	r.placed = r.placed.mul(binomial(r.pulses, count))
	r.pulses, r.total, r.floor = r.pulses-count, r.total-count*amplitude, amplitude
}

// offset returns the number of words whose histogram precedes h.
func (f family) offset(h histogram) (x nat) {
	r := rung{family: f, pulses: h.total(), total: f.top, placed: one}
	for level, amplitude := range h.values {
		if amplitude > r.floor+1 {
			x = x.add(r.from(r.floor + 1).sub(r.from(amplitude)))
		}
		var words nat
		for t := range r.pulses - h.counts[level] {
			words = r.exceeding(amplitude, t, words)
			x = x.add(words)
		}
		r.place(amplitude, h.counts[level])
	}
	return x
}

// find returns the histogram of word x of d pulses, built in space of twice that
// length, and the word's index within the histogram.
func (f family) find(space []int, d int, x nat) (histogram, nat) {
	h := emptyHistogram(space)
	for r := (rung{family: f, pulses: d, total: f.top, placed: one}); r.pulses > 0; {
		// The words from x on number fromHere, and they include all those with higher amplitudes.
		fromHere := r.from(r.floor + 1).sub(x)
		amplitude := r.floor + 1
		if amplitude < f.top && !r.from(amplitude+1).less(fromHere) {
			amplitude = 1 + bisect(amplitude, f.top, func(a int) bool { return !r.from(a + 1).less(fromHere) })
			x = r.from(amplitude).sub(fromHere)
		}
		t, words := 0, r.exceeding(amplitude, 0, nat{})
		for !x.less(words) {
			t++
			x, words = x.sub(words), r.exceeding(amplitude, t, words)
		}
		h = h.with(amplitude, r.pulses-t)
		r.place(amplitude, r.pulses-t)
	}
	return h, x
}
