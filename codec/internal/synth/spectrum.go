package synth

import (
	"slices"

	"github.com/pulsecode/pulsecode/codec/internal/fixed"
)

// An LSF holds line spectral frequencies, ascending. 32768 stands for 4 kHz.
type LSF [Order]int32

// A Filter holds a_1 … a_12 of the synthesis filter 1/(1 + Σ a_k·z^−k), Q20. No
// LSFs give one above C(13,6), so they fit 32 bits.
type Filter [Order]int64

const (
	// Nyquist is 4 kHz as an LSF.
	Nyquist = 1 << 15
	// FilterBits is the scale of a Filter.
	FilterBits = fixed.Bits
	// lsfGap, about 39 Hz, is the least distance between two LSFs and from the ends
	// of the band. It keeps the filter stable and its peaks from ringing.
	lsfGap = 320
)

// PredictLSF returns what the stages of the next frame's LSFs are added to: halfway
// from the mean to the last frame's. A stronger prediction would carry the effect
// of a lost frame further.
func (s *Synthesizer) PredictLSF() (lsf LSF) {
	for i, mean := range s.tables.LSFMean {
		lsf[i] = (mean + s.lsf[i]) >> 1
	}
	return lsf
}

// DecodeLSF takes a frame's LSF indices, and returns its LSFs.
func (s *Synthesizer) DecodeLSF(indices [3]int) LSF {
	lsf := s.PredictLSF()
	for stage, index := range indices {
		for i, step := range &s.tables.LSFStages[stage][index] {
			lsf[i] += int32(step)
		}
	}
	lsf.separate()
	s.lsf = lsf
	return lsf
}

// separate puts the LSFs in order, and keeps them apart.
func (lsf *LSF) separate() {
	floor, ceiling := int32(0), int32(Nyquist)
	for i := range lsf {
		lsf[i] = max(lsf[i], floor+lsfGap)
		floor = lsf[i]
	}
	for i := Order - 1; i >= 0; i-- {
		lsf[i] = min(lsf[i], ceiling-lsfGap)
		ceiling = lsf[i]
	}
}

// Filters takes a frame's LSF indices, and returns the filter of each subframe.
// The first lies halfway from the last frame's.
func (s *Synthesizer) Filters(indices [3]int) [2]Filter {
	middle := s.lsf
	lsf := s.DecodeLSF(indices)
	for i := range middle {
		middle[i] = (middle[i] + lsf[i]) >> 1
	}
	return [2]Filter{middle.filter(), lsf.filter()}
}

// twiceCosine returns 2·cos(π·f/Nyquist), Q24, as an odd polynomial around 2 kHz.
func twiceCosine(f int32) int64 {
	u := int64(Nyquist/2 - f) // Q14, from −1 to 1
	square := u * u
	sum := 2665362 + -145387*square>>28
	sum = -21672561 + sum*square>>28
	sum = 52706999 + sum*square>>28
	return sum * u >> 14
}

// filter multiplies out P(z) and Q(z), which have the even and the odd LSFs as
// their roots, and returns their mean.
func (lsf *LSF) filter() (f Filter) {
	const half = Order / 2
	p, q := lsf.product(0), lsf.product(1)
	for k := 1; k <= half; k++ {
		sum, difference := p[k]+p[k-1], q[k]-q[k-1]
		f[k-1], f[Order-k] = round(sum+difference, 5), round(sum-difference, 5)
	}
	return f
}

// product multiplies out every second LSF, Q24. It is symmetric, so its first half is enough.
func (lsf *LSF) product(first int) [Order/2 + 1]int64 {
	const one = 1 << 24
	var p1, p2, p3, p4, p5, p6 int64
	for i := first; i < Order; i += 2 {
		c := twiceCosine(lsf[i])
		p1, p2, p3, p4, p5, p6 = p1-c, p2+one-c*p1>>24, p3+p1-c*p2>>24, p4+p2-c*p3>>24, p5+p3-c*p4>>24, p6+p4-c*p5>>24
	}
	return [...]int64{one, p1, p2, p3, p4, p5, p6}
}

// synthesize runs x through 1/A(z). The two signals must not be the same.
func (f *Filter) synthesize(dst, x *Signal, memory *[Order]int64) {
	// Only the first outputs need the memory before them. The others follow in dst itself, which spares a copy.
	const head = 2 * fixed.Block
	var y [Order + head]int64
	*(*[Order]int64)(y[:]) = *memory
	fixed.Recurse(y[:], x[:head], (*[Order]int64)(f))
	*(*[head]int64)(dst[:]) = [head]int64(y[Order:])
	fixed.Recurse(dst[head-Order:], x[head:], (*[Order]int64)(f))
	*memory = [Order]int64(dst[Subframe-Order:])
}

// analyze runs x, which starts with Order samples of its past, through A(z).
func (f *Filter) analyze(dst *Signal, x *[Order + Subframe]int64) {
	taps := *f
	slices.Reverse(taps[:])
	added(FilterBits).Filter(dst[:], x[Order:], x[:], taps[:])
}

// widened returns A(z/γ), whose peaks are wider. Gamma is Q14.
func (f *Filter) widened(gamma int64) (wide Filter) {
	factor := gamma
	for k, a := range f {
		wide[k] = round(a*factor, 14)
		factor = round(factor*gamma, 14)
	}
	return wide
}
