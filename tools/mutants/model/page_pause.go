package main

// This file follows "Pauses" in docs/format.md.

func (d *decoder) readDescriptor(n *number) (level int) {
	level = n.take(128)
	for k, c := range n.takeVector(colex(147, 12)) {
		// Harmless: /→floor. The value is never negative.
		d.aimLSF[k] = ((c + 1) * (594 + 5*c)) / 6
	}
	d.aimSize = sizeOf(32*level - 1024)
	if level == 0 {
		d.aimSize = 0
	}
	return level
}

func (d *decoder) startNoise() {
	d.noiseLSF = d.aimLSF
	d.noiseSize = d.aimSize
	if d.gap == 0 && d.hold == 16384 {
		d.noiseLSF = d.lsf
		d.noiseSize = min(d.lastRMS(), 2*d.aimSize)
	}
}

func (d *decoder) describe(n *number) {
	N := d.readDescriptor(n)
	if !d.paused {
		d.startNoise()
	}
	d.paused = true
	d.gap = 0
	d.left = 0
	// Harmless: 16384→16383, 16384→16385. The next use has an aim of 16384, which a hold within 1 of it reaches at once.
	d.hold = 16384
	d.lsf = d.aimLSF
	keepApart(&d.lsf)
	// Harmless: 640→639. The level is a multiple of 4, so the next subframe rounds the 1 away.
	d.level = 32*N - 640
	d.e = signal{}
	d.pause()
}

func (d *decoder) glide() {
	d.noiseSize = d.aimSize - (3*(d.aimSize-d.noiseSize))/4
	for k, aim := range d.aimLSF {
		d.noiseLSF[k] = aim - (3*(aim-d.noiseLSF[k]))/4
	}
}

func tapsOf(entry int) int {
	return [...]int{65, 68, 71, 72, 78, 83, 85, 92, 95, 96, 101, 105, 106, 114, 119, 120, 123, 126}[entry]
}

func (d *decoder) startSequence() {
	d.nextSeed()
	// Harmless: >>→truncate. The value is never negative.
	d.taps = tapsOf((d.seed >> 24) % 18)
	// Harmless: >>→truncate. The value is never negative.
	d.register = ((d.seed>>16)%256)%127 + 1
	d.sign = 1
	if d.seed&(1<<15) != 0 {
		d.sign = -1
	}
	d.count = 127
}

func (d *decoder) nextNoise() int {
	if d.count == 0 {
		d.startSequence()
	}
	bit := d.register % 2
	// Harmless: >>→truncate. The value is never negative.
	d.register = (d.register >> 1) ^ (d.taps * bit)
	d.count--
	return (d.noiseSize * d.sign * (32768*bit - 15053)) >> 14
}

func (d *decoder) pause() {
	for range 2 {
		d.glide()
		var x signal
		for i := range subframe {
			x.set(i, d.nextNoise())
		}
		a := filterOf(d.noiseLSF)
		a.run(&d.s, &x)
		for i := range subframe {
			d.samples = append(d.samples, min(max(round(d.s.at(i), 8), -32768), 32767))
		}
		// Harmless: 195→194, 195→196. A frame of speech comes between a pause and the next search for a lag.
		d.s.advance(195)
		d.c = d.s
		d.y = d.s
		d.gain = 16384
	}
}
