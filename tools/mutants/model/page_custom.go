package main

import (
	"encoding/hex"
	"math/big"
)

// This file follows "Porting the decoder" in docs/custom.md. The names are the page's. What the page
// has in common with docs/format.md is written again, so that the sets of each format must catch its slips.

type customDecoder struct {
	code                                      pulseCode
	R, G, L, S, P, M                          int
	lagBits, gainBits, gridBits, spectrumBits int
	point, flat, lag                          []int

	last []int
	e, y tape
	T    int
}

func newCustomDecoder(rate, grids int, code pulseCode) *customDecoder {
	d := &customDecoder{code: code, R: rate, G: grids, L: code.N * grids}
	d.layOut()
	d.countPoints()
	d.makeSpectra()
	d.makeLags()
	d.last = d.flat
	// Harmless: skip, /→floor, +→-, 0→1, 1→0, 1→2, 3→2, 3→4. Until a valid frame sets T, a lost frame repeats zeros.
	d.T = (d.lag[0] + 1) / 3
	return d
}

func (d *customDecoder) layOut() {
	d.S = ceil(24*d.R, 1000*d.L)
	d.P, d.lagBits, d.spectrumBits = 16, 9, 56
	if d.R < 12000 {
		d.P, d.lagBits, d.spectrumBits = 12, 8, 36
	}
	// Harmless: /→floor. The value is never negative.
	d.gainBits = 5 + min(d.code.B/d.L, 4)
	d.gridBits = ceilLog2(d.G)
	bits := d.spectrumBits + d.S*(d.lagBits+3+d.gainBits+d.gridBits+d.code.B)
	d.spectrumBits += 8*ceil(bits, 8) - bits
}

func (d *customDecoder) countPoints() {
	for m := range mostPoints {
		if binomialBits(m, d.P) <= d.spectrumBits {
			d.M = m
		}
	}
}

func (d *customDecoder) makeSpectra() {
	for j := range d.M {
		// Harmless: /→floor. The value is never negative.
		d.point = append(d.point, 32768*(j+1)*(6400*(d.M+1)+(d.R-6400)*(j+1))/(d.R*(d.M+1)*(d.M+1)))
	}
	for i := range d.P {
		// Harmless: /→floor. The value is never negative.
		d.flat = append(d.flat, 32768*(i+1)/(d.P+1))
	}
}

func (d *customDecoder) makeLags() {
	// Harmless: /→floor. The value is never negative.
	lag, D := 3*d.R/400, 1<<(d.lagBits-1)
	// Harmless: 1→2. No frame can ask for the further lags.
	for range 1 << d.lagBits {
		d.lag = append(d.lag, lag)
		// Harmless: /→floor, /→floor#2. The value is never negative.
		lag += max((lag+D/2)/D, 1)
	}
}

type customFields struct {
	t, pitchGain, g, grid int
	v                     []int
}

// parse returns nil for a frame that is invalid.
func (d *customDecoder) parse(data []byte) (now []int, subframes []customFields) {
	n, subframes := new(number), make([]customFields, d.S)
	n.SetBytes(data)
	for s := d.S - 1; s >= 0; s-- {
		f := &subframes[s]
		f.v = d.code.unrank(n.takeBig(new(big.Int).Lsh(one, uint(d.code.B))))
		f.grid = n.take(1 << d.gridBits)
		f.g = n.take(1 << d.gainBits)
		f.pitchGain = n.take(8)
		f.t = d.lag[n.take(1<<d.lagBits)]
		if f.v == nil || f.grid >= d.G {
			return nil, nil
		}
	}
	if n.Cmp(colex(d.M, d.P).Size()) >= 0 {
		return nil, nil
	}
	for _, j := range n.takeVector(colex(d.M, d.P)) {
		now = append(now, d.point[j])
	}
	return now, subframes
}

func (d *customDecoder) step(line string) (samples []int) {
	var now []int
	var subframes []customFields
	if line != "lost" {
		now, subframes = d.parse(must(hex.DecodeString(line)))
	}
	if now == nil {
		now = d.lostSpectrum()
	}
	for s := range d.S {
		if subframes == nil {
			d.repeat()
		} else {
			d.excite(&subframes[s])
		}
		samples = append(samples, d.speech(d.filter(now, s))...)
	}
	d.last = now
	return samples
}

func customCosine(f int) int {
	u := 16384 - f
	c := 2665362 + (-145387*u*u)>>28
	// Harmless: >>→truncate. The value is never negative.
	c = -21672561 + (c*u*u)>>28
	c = 52706999 + (c*u*u)>>28
	return (c * u) >> 14
}

func (d *customDecoder) product(now []int, s, start int) (p signal) {
	w := min(2*s+3, 2*d.S)
	p.set(0, 1<<24)
	for i := start; i < d.P; i += 2 {
		// Harmless: /→floor. The value is never negative.
		c := customCosine((d.last[i]*(2*d.S-w) + now[i]*w) / (2 * d.S))
		// Harmless: /→floor. The value is never negative.
		// Harmless: 2→1, 1→0. Nothing reads p above P/2, and p[0] would gain only zeros.
		for k := d.P / 2; k >= 1; k-- {
			p.set(k, p.at(k)+p.at(k-2)-(c*p.at(k-1))>>24)
		}
	}
	return p
}

func (d *customDecoder) filter(now []int, s int) (a [17]int) {
	p, q := d.product(now, s, 0), d.product(now, s, 1)
	// Harmless: /→floor. The value is never negative.
	for k := 1; k <= d.P/2; k++ {
		sum, difference := p.at(k)+p.at(k-1), q.at(k)-q.at(k-1)
		a[k] = round(sum+difference, 5)
		a[d.P+1-k] = round(sum-difference, 5)
	}
	return a
}

func (d *customDecoder) level(g int) int {
	if g == 0 {
		// Harmless: 0→-1, 0→1. The rms is over 8 times any value of v, so a level of ±1 gives pulses of 0.
		return 0
	}
	l := g << (12 - d.gainBits)
	// Harmless: >>→truncate, >>→truncate#2, >>→truncate#3. The value is never negative.
	// Harmless: 255→254, 255→254#2. The gain has at most 9 bits, so l is even.
	return ((65536 + ((l&255)*(43024+88*(l&255)))>>8) << (l >> 8)) >> 2
}

func (d *customDecoder) pulses(f *customFields) []int {
	x, level := make([]int, d.L), d.level(f.g)
	// Harmless: /→floor. The value is never negative.
	rms := root((energy(f.v) << 16) / d.L)
	for slot, value := range f.v {
		x[slot*d.G+f.grid] = value * level / rms
	}
	// Harmless: /→floor. The value is never negative.
	d.T = (f.t + 1) / 3
	for n := d.T; n < d.L; n++ {
		x[n] += round(12288*x[n-d.T], 14)
	}
	return x
}

func (d *customDecoder) pitch(n, t int) int {
	if t%3 == 0 {
		// Harmless: /→floor. The value is never negative.
		return d.e.at(n - t/3)
	}
	h, sum := [...]int{-70, 182, -473, 1053, -2271, 6607, 13496, -3032, 1354, -625, 255, -92}, 0
	for j, tap := range h {
		if t%3 == 2 {
			tap = h[11-j]
		}
		// Harmless: /→floor. The value is never negative.
		sum += tap * d.e.at(n-t/3-6+j)
	}
	return clip(round(sum, 14))
}

func (d *customDecoder) excite(f *customFields) {
	x, gain := d.pulses(f), [...]int{0, 4915, 8192, 10650, 13107, 15073, 16712, 19661}[f.pitchGain]
	d.e.start(d.L)
	for n := range d.L {
		d.e.set(n, d.pitch(n, f.t))
	}
	for n := range d.L {
		d.e.set(n, clip(x[n]+round(gain*d.e.at(n), 14)))
	}
}

func (d *customDecoder) speech(a [17]int) (samples []int) {
	d.y.start(d.L)
	for n := range d.L {
		sum := 0
		// Harmless: 1→0. There is no a[0], so it is 0.
		for k := 1; k <= d.P; k++ {
			sum += a[k] * d.y.at(n-k)
		}
		d.y.set(n, clip(round(d.e.at(n)<<20-sum, 20)))
		samples = append(samples, min(max(round(d.y.at(n), 8), -32768), 32767))
	}
	return samples
}

func (d *customDecoder) lostSpectrum() (now []int) {
	for i, last := range d.last {
		// Harmless: >>→truncate. The value is never negative.
		now = append(now, (7*last+d.flat[i])>>3)
	}
	return now
}

func (d *customDecoder) repeat() {
	d.e.start(d.L)
	for n := range d.L {
		// Harmless: /→floor#2. The share that is taken off is never negative.
		d.e.set(n, (16384-16384*25*d.T/d.R)*d.e.at(n-d.T)/16384)
	}
}
