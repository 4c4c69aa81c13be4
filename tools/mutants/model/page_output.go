package main

// This file follows "Output" in docs/format.md.

func (d *decoder) startPostfilter() {
	if !d.postfilter {
		d.c = signal{}
		d.y = signal{}
		d.gain = 16384
	}
	d.postfilter = true
}

func (d *decoder) share(lag int) int {
	// Harmless: /→floor. Every share up to 0 has the same effect.
	// Harmless: 79→80. The value after the subframe is 0.
	return (d.rate.P * (similarity(d.s.sum(0, lag, 0, 79), d.s.size(0), d.s.size(lag)) - 7373)) / 9011
}

func (d *decoder) difference(lag int) (difference signal) {
	// Harmless: /→floor. The value is never negative.
	rise := min((d.s.size(0)*16384)/d.s.size(lag), 19661)
	// Harmless: 1→2, 79→80. Nothing reads d[−2], and d[80] is set below.
	for i := -1; i <= 79; i++ {
		difference.set(i, round(rise*d.s.at(i-lag), 14)-d.s.at(i))
	}
	difference.set(80, difference.at(79))
	return difference
}

func (d *decoder) pitchStage(lag int) {
	share, x := d.share(lag), d.difference(lag)
	for i := range subframe {
		// Harmless: <=→<, 0→-1. A share of 0 adds nothing.
		if share <= 0 {
			d.c.set(i, d.s.at(i))
		} else {
			d.c.set(i, clip(d.s.at(i)+round(share*(x.at(i-1)+2*x.at(i)+x.at(i+1)), 16)))
		}
	}
}

func (a *filter) widened(g int) (wide filter) {
	h := g
	for k := 1; k <= 12; k++ {
		wide[k] = round(a[k]*h, 14)
		// Harmless: round→tieAway. The value is never negative.
		h = round(h*g, 14)
	}
	return wide
}

func (d *decoder) formantStage(a *filter) {
	var z signal
	b, poles := a.widened(d.rate.Z), a.widened(11796)
	for i := range subframe {
		z.set(i, clip(d.c.at(i)+round(b.weigh(&d.c, i), 20)))
	}
	poles.run(&d.y, &z)
}

func (d *decoder) levelStage() (o signal) {
	// Harmless: /→floor. The value is never negative.
	target := min((d.s.size(0)*d.rate.V)/d.y.size(0), 65536)
	for i := range subframe {
		d.gain += (target - d.gain) >> 4
		o.set(i, round(d.gain*d.y.at(i), 14))
	}
	return o
}

func (d *decoder) emit(o *signal, aim int) {
	for i := range subframe {
		d.hold = aim - (3*(aim-d.hold))/4
		d.samples = append(d.samples, min(max(round(round(d.hold*o.at(i), 14), 8), -32768), 32767))
	}
}

func (d *decoder) output(a *filter, lag, aim int) {
	o := d.s
	if d.postfilter {
		d.pitchStage(lag)
		d.formantStage(a)
		o = d.levelStage()
		// Harmless: 12→13. Nothing reads further back.
		d.c.advance(12)
		// Harmless: 12→13. Nothing reads further back.
		d.y.advance(12)
	}
	d.emit(&o, aim)
	d.advance()
}
