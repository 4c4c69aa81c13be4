package main

import "math"

// This file follows "A frame that is lost" and "After a gap" in docs/format.md.

func similarity(c, a, b int) int {
	// Harmless: /→floor, /→floor#2. The value is never negative.
	// Harmless: 0→-1. A negative c needs a signal, so a is at least 2, and −1/a is 0.
	return ((max(c, 0) / a) * 16384) / b
}

func (d *decoder) match(t int) int {
	from, last := -48, -1
	return similarity(d.s.sum(0, t, from, last), root(d.s.sum(0, 0, from, last)), root(d.s.sum(t, t, from, last)))
}

func (d *decoder) findLag() {
	best := math.MinInt
	for t := 20; t <= 147; t++ {
		if match := d.match(t); match > best {
			d.lag, best = t, match
		}
	}
}

func (d *decoder) findThirds() {
	d.thirds = 3 * d.lag
	if d.lag >= 21 && d.lag <= 141 {
		slope := 3 * (d.match(d.lag+1) - d.match(d.lag-1))
		bend := 2*d.match(d.lag) - d.match(d.lag+1) - d.match(d.lag-1)
		if slope > bend {
			d.thirds++
		} else if -slope > bend {
			d.thirds--
		}
	}
}

// lastRMS is root((Σ e[i]²) / 80) over the last subframe.
func (d *decoder) lastRMS() int {
	// Harmless: /→floor. The value is never negative.
	// Harmless: 1→0. The subframe that is yet to be made is all 0.
	return root(d.e.sum(0, 0, -80, -1) / 80)
}

func (d *decoder) findVoicing() {
	// Harmless: /→floor. The value is never negative.
	voicing := min((max(d.match(d.lag)-4915, 0)*16384)/6554, 16384)
	// Harmless: >>→truncate. The value is never negative.
	d.periodic = (49152 + voicing) >> 2
	// Harmless: >>→truncate, >>→truncate#2. The value is never negative.
	d.noise = (((d.lastRMS() * 14000) >> 14) * (16384 - voicing)) >> 14
}

func (d *decoder) lose() {
	if d.paused {
		d.pause()
		return
	}
	if d.run == 0 {
		d.findLag()
		d.findThirds()
		d.findVoicing()
	}
	d.gap = min(d.gap+1, 3)
	for k := range d.lsf {
		d.lsf[k] += (lsfMean[k] - d.lsf[k]) >> 4
	}
	// Harmless: max→first, 1024→1023, 1024→1025. Every later step takes a negative level as 0.
	d.level = max(d.level-64, -1024)
	a := filterOf(d.lsf)
	for range 2 {
		d.conceal(&a)
		d.output(&a, d.lag, d.hold)
	}
}

func (d *decoder) nextFade() int {
	fade := [...]int{15565, 15073, 14746, 14746, 13926, 13926, 13107, 13107, 11469}[d.run]
	d.run = min(d.run+1, 8)
	return fade
}

func (d *decoder) nextSeed() {
	d.seed = int(uint32(1664525*d.seed + 1013904223))
}

func (d *decoder) conceal(a *filter) {
	fade := d.nextFade()
	// Harmless: /→floor, >>→truncate. The value is never negative.
	// Harmless: max→first, 0→-1, 0→1. With the lowest fade and periodic and the longest lag, g is still 2083.
	g := max(16384-((16384-(fade*d.periodic)>>14)*d.lag)/80, 0)
	var x signal
	for i := range subframe {
		// Harmless: /→floor#2. The lag is never negative.
		d.e.set(i, (g*earlier(&d.e, i, d.thirds/3, d.thirds%3))/16384)
		d.nextSeed()
		// Harmless: >>→truncate. The value is never negative.
		n := int(int16(d.seed >> 16))
		x.set(i, clip(d.e.at(i)+(d.noise*n)/32768))
	}
	// Harmless: >>→truncate. The value is never negative.
	d.noise = (d.noise * fade) >> 14
	a.run(&d.s, &x)
}

type trust struct{ spectrum, keep, low, sound, blur int }

func trustAfter(gap int) trust {
	return [...]trust{
		{2458, 12288, 10240, 16384, 512},
		{3277, 10240, 10240, 8192, 1024},
		{4096, 8192, 9216, 2048, 1280},
	}[gap-1]
}

func (x *signal) scale(factor int) {
	for i := range x {
		x[i] = (x[i] * factor) / 16384
	}
}

func (d *decoder) guessSpectrum(f *frame, spectrum int) {
	for k := range d.lsf {
		steady := lsfMean[k] + 2*f.chosen(k)
		d.lsf[k] += (spectrum * (steady - d.lsf[k])) >> 14
	}
	keepApart(&d.lsf)
}

func (d *decoder) afterGap(f *frame) {
	t, A, B := trustAfter(d.gap), f.subframes[0].Step, f.subframes[1].Step
	d.guessSpectrum(f, t.spectrum)
	// Harmless: 0→1. Each keep and low rounds the 1 away.
	old := max(d.level, 0)
	d.level = 1920 + (t.keep*(old-1920))>>14 + min((3*A+2*B)/10, 128)
	d.e.scale(12288)
	d.shadow = d.voice
	// Harmless: >>→truncate. The value is never negative.
	d.shadow.level = (t.low * old) >> 14
	d.shadow.e.scale(t.sound)
	d.shadow.s.scale(t.sound)
	d.blur = t.blur
	d.gap = 0
	d.left = 20
}

func (d *decoder) lower(f *frame, age int) {
	A, B := f.subframes[0].Step, f.subframes[1].Step
	// Harmless: >>→truncate. The value is never negative.
	// Harmless: 0→1. Three quarters of 1 round down to 0.
	// Harmless: 0→-1#2, 0→1#2. An excess of ±1 gives a drop of 0.
	excess := max(max(A, B+(3*max(A, 0))>>2)-384, 0)
	// Harmless: >>→truncate. The value is never negative.
	drop := (excess * excess) >> (10 + age)
	d.level -= drop
	d.shadow.level -= 2 * drop
	d.left--
}

func (x *signal) size(lag int) int {
	return root(x.sum(lag, lag, 0, 79))
}

// watch runs the shadow for a subframe, and returns aim.
func (d *decoder) watch(a *filter, f *fields, age int) int {
	// Harmless: >>→truncate. The value is never negative.
	blurred := a.widened(16384 - d.blur>>age)
	d.shadow.synthesize(&blurred, f)
	// Harmless: /→floor. The value is never negative.
	aim := min((max(2*d.shadow.s.size(0), 750000)*16384)/d.s.size(0), 16384)
	d.shadow.advance()
	return aim
}
