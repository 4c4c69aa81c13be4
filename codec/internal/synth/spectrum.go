package synth

// An LSF holds line spectral frequencies, ascending. 32768 stands for 4 kHz.
type LSF [Order]int32

// A Filter holds a_1 … a_12 of the synthesis filter 1/(1 + Σ a_k·z^−k), Q20.
type Filter [Order]int64

const (
	// Nyquist is 4 kHz as an LSF.
	Nyquist = 1 << 15
	// FilterBits is the scale of a Filter.
	FilterBits = 20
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
	sum := int64(-145387)
	for _, coefficient := range [...]int64{2665362, -21672561, 52706999} {
		sum = coefficient + sum*u*u>>28
	}
	return sum * u >> 14
}

// filter multiplies out P(z) and Q(z), which have the even and the odd LSFs as
// their roots, and returns their mean.
func (lsf *LSF) filter() (f Filter) {
	const half = Order / 2
	// Both products are symmetric, so their first halves are enough. Q24, after two zeros.
	var products [2][half + 3]int64
	for parity := range products {
		p := &products[parity]
		p[2] = 1 << 24
		for root := range half {
			c := twiceCosine(lsf[2*root+parity])
			for k := half + 2; k > 2; k-- {
				p[k] += p[k-2] - c*p[k-1]>>24
			}
		}
	}
	for k := 1; k <= half; k++ {
		p, q := products[0][k+2]+products[0][k+1], products[1][k+2]-products[1][k+1]
		f[k-1], f[Order-k] = round(p+q, 5), round(p-q, 5)
	}
	return f
}

// tail returns a_2·x[10] + … + a_12·x[0]: all of the filter's sum but for the
// newest sample, which the next output must wait for.
func (f *Filter) tail(x *[Order]int64) int64 {
	return f[11]*x[0] + f[10]*x[1] + f[9]*x[2] + f[8]*x[3] + f[7]*x[4] + f[6]*x[5] + f[5]*x[6] + f[4]*x[7] + f[3]*x[8] + f[2]*x[9] + f[1]*x[10]
}

// synthesize runs x through 1/A(z). The slices dst and x may be the same.
func (f *Filter) synthesize(dst, x *Signal, memory *[Order]int64) {
	var y [Order + Subframe]int64
	copy(y[:], memory[:])
	last := memory[Order-1]
	for i, input := range x {
		sum := input<<FilterBits + 1<<(FilterBits-1) - f.tail((*[Order]int64)(y[i:]))
		last = clip((sum - f[0]*last) >> FilterBits)
		y[Order+i] = last
	}
	copy(dst[:], y[Order:])
	copy(memory[:], y[Subframe:])
}

// analyze runs x, which starts with Order samples of its past, through A(z).
func (f *Filter) analyze(dst *Signal, x *[Order + Subframe]int64) {
	for i := range dst {
		dst[i] = clip(x[Order+i] + round(f.tail((*[Order]int64)(x[i:]))+f[0]*x[Order-1+i], FilterBits))
	}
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
