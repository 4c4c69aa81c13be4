package main

import "encoding/hex"

// This file follows docs/format.md from "Fields" to "A frame of speech". The names are the page's.

// A voice is the state that the decoder and its shadow each have.
type voice struct {
	level int
	e, s  signal
}

type decoder struct {
	voice
	lsf  [12]int
	rate rate

	run, seed, lag, thirds, periodic, noise int // of lost frames

	shadow          voice
	gap, left, blur int

	paused                      bool
	aimLSF, noiseLSF            [12]int
	aimSize, noiseSize          int
	taps, register, sign, count int

	postfilter bool
	c, y       signal
	gain, hold int
	samples    []int // of the frame in hand
}

type rate struct {
	G       int
	K       [2]int
	P, Z, V int
}

func rateOf(bytes int) rate {
	return map[int]rate{
		13: {68, [2]int{5, 4}, 3277, 9994, 17203},
		16: {80, [2]int{7, 7}, 3277, 10158, 16876},
		20: {63, [2]int{11, 11}, 2621, 10486, 16548},
		30: {136, [2]int{23, 23}, 1802, 10813, 16384},
	}[bytes]
}

func newDecoder() *decoder {
	d := &decoder{lsf: lsfMean, postfilter: true}
	// Harmless: skip, 0→-1, 0→1. Go starts it at 0. A negative level counts as 0, and the first subframe rounds a 1 away.
	d.level = 0
	d.gain = 16384
	// Harmless: 3277→3276, 3277→3278, 10158→10157, 10158→10159. Until the first frame of speech, the postfilter gets only
	// zeros.
	d.rate = rate{P: 3277, Z: 10158, V: 16876}
	// Harmless: skip, 0→1. Go starts it at 0. A frame that is lost before any speech is silent, whatever its lag and fade.
	d.run = 0
	// Harmless: skip. Go starts it at 0.
	d.seed = 0
	// Harmless: skip. Go starts it at 0.
	d.gap = 0
	// Harmless: skip, 0→-1, 0→1. Go starts it at 0. A shadow that starts as the decoder does never turns it down.
	d.left = 0
	d.hold = 16384
	// Harmless: skip. Go starts it at 0.
	d.count = 0
	return d
}

// step takes a line of a .frames file, and returns its samples.
func (d *decoder) step(line string) []int {
	d.samples = nil
	switch line {
	case "postfilter on":
		d.startPostfilter()
	case "postfilter off":
		d.postfilter = false
	case "lost", "nothing":
		d.lose()
	default:
		if data := must(hex.DecodeString(line)); len(data) == 8 {
			d.describe(littleEndian(data))
		} else {
			d.speak(data)
		}
	}
	return d.samples
}

type frame struct {
	stages    [3][]int // the chosen entries
	subframes [2]fields
}

type fields struct {
	T, F, R, Pitch, Step int
	v                    []int
}

// parse drops what is left of J after the last digit, which subtracts the product of the radices.
func parse(data []byte) (f frame) {
	J, r := littleEndian(data), rateOf(len(data))
	for stage, entries := range lsfStages {
		f.stages[stage] = entries[J.take(len(entries))]
	}
	for _, n := range []int{1, 0} {
		v := J.takeVector(stacked(subframe, r.K[n]))
		gain := gains[len(data)][J.take(r.G)]
		f.subframes[n] = fields{v: v, Pitch: gain[0], Step: gain[1]}
		f.subframes[n].setLag(J.take(208))
	}
	return f
}

func (f *fields) setLag(index int) {
	f.T, f.F = index-60, 0
	// Harmless: <→<=, 120→121. Both rules give the index 120 the lag 60.
	if index < 120 {
		// Harmless: /→floor. The value is never negative.
		f.T, f.F = 20+index/3, index%3
	}
	f.R = f.T
	if f.F == 2 {
		f.R = f.T + 1
	}
}

func (d *decoder) speak(data []byte) {
	f := parse(data)
	d.run = 0
	d.paused = false
	d.rate = rateOf(len(data))
	if d.gap != 0 {
		d.afterGap(&f)
	}
	watched, age := d.left != 0, 20-d.left
	if watched {
		d.lower(&f, age)
	}
	for n, lsf := range d.spectrum(&f) {
		a, aim := filterOf(lsf), 16384
		d.synthesize(&a, &f.subframes[n])
		if watched {
			aim = d.watch(&a, &f.subframes[n], age)
		}
		d.output(&a, f.subframes[n].R, aim)
	}
}

// spectrum returns the LSFs of each subframe.
func (d *decoder) spectrum(f *frame) [2][12]int {
	var middle, next [12]int
	for k := range next {
		// Harmless: >>→truncate. The value is never negative.
		next[k] = (lsfMean[k]+d.lsf[k])>>1 + f.chosen(k)
	}
	keepApart(&next)
	for k := range middle {
		// Harmless: >>→truncate. The value is never negative.
		middle[k] = (d.lsf[k] + next[k]) >> 1
	}
	d.lsf = next
	return [2][12]int{middle, next}
}

func (f *frame) chosen(k int) int { return f.stages[0][k] + f.stages[1][k] + f.stages[2][k] }

func keepApart(lsf *[12]int) {
	below := 0
	for k := 0; k <= 11; k++ {
		lsf[k] = max(lsf[k], below+320)
		below = lsf[k]
	}
	above := 32768
	// Harmless: >=→>, 0→1. This lowers the first LSF only if it is above 32768 − 12·320 = 28928. A descriptor gives it at
	// most 28764, a frame of speech less than 20000, and a gap moves it towards lower values than those.
	for k := 11; k >= 0; k-- {
		lsf[k] = min(lsf[k], above-320)
		above = lsf[k]
	}
}

func cosine(f int) int {
	u, t := 16384-f, -145387
	for _, b := range [...]int{2665362, -21672561, 52706999} {
		t = b + (t*u*u)>>28
	}
	return (t * u) >> 14
}

// A filter has a[k] at k, from 1 on.
type filter [13]int

func product(lsf [12]int, start int) (p signal) {
	p.set(0, 1<<24)
	for n := start; n < len(lsf); n += 2 {
		c := cosine(lsf[n])
		// Harmless: 6→7, 1→0. Nothing reads p[7], and p[0] would gain only zeros.
		for k := 6; k >= 1; k-- {
			p.set(k, p.at(k)+p.at(k-2)-(c*p.at(k-1))>>24)
		}
	}
	return p
}

func filterOf(lsf [12]int) (a filter) {
	p, q := product(lsf, 0), product(lsf, 1)
	for k := 1; k <= 6; k++ {
		sum, difference := p.at(k)+p.at(k-1), q.at(k)-q.at(k-1)
		a[k] = round(sum+difference, 5)
		a[13-k] = round(sum-difference, 5)
	}
	return a
}

// weigh returns Σ a[k]·x[i−k].
func (a *filter) weigh(x *signal, i int) (sum int) {
	// Harmless: 1→0. There is no a[0], so it is 0.
	for k := 1; k <= 12; k++ {
		sum += a[k] * x.at(i-k)
	}
	return sum
}

func (a *filter) run(out, x *signal) {
	for i := range subframe {
		out.set(i, clip(round(x.at(i)<<20-a.weigh(out, i), 20)))
	}
}

// earlier returns the value of the pitch vector at i.
func earlier(e *signal, i, whole, thirds int) int {
	if thirds == 0 {
		return e.at(i - whole)
	}
	w, sum := [...]int{-70, 182, -473, 1053, -2271, 6607, 13496, -3032, 1354, -625, 255, -92}, 0
	for j, tap := range w {
		if thirds == 2 {
			tap = w[11-j]
		}
		sum += tap * e.at(i-whole-6+j)
	}
	return clip(round(sum, 14))
}

func sizeOf(level int) int {
	f := level - 256*(level>>8)
	// Harmless: >>→truncate, >>→truncate#2. The value is never negative.
	return ((65536 + (f*(43024+88*f))>>8) << (level>>8 + 8)) >> 16
}

func (v *voice) nextLevel(step int) {
	// Harmless: 0→1. −1056 and −1055.25 round down alike.
	v.level = 1408 + (3*(max(v.level, 0)-1408))>>2 + step
	// Harmless: max→first, 1024→1023, 1024→1025. The lowest Step is −1280, so the level is at least −928.
	v.level = min(max(v.level, -1024), 3840)
}

func (f *fields) pulses(size int) (u signal) {
	for i := range subframe {
		u.set(i, f.v[i]*size)
		// Harmless: always. The past of u is all 0.
		if i >= f.R {
			u.set(i, u.at(i)+round(11264*u.at(i-f.R), 14))
		}
	}
	return u
}

func (v *voice) synthesize(a *filter, f *fields) {
	for i := range subframe {
		v.e.set(i, earlier(&v.e, i, f.T, f.F))
	}
	v.nextLevel(f.Step)
	u := f.pulses(sizeOf(v.level))
	for i := range subframe {
		v.e.set(i, clip(round(f.Pitch*v.e.at(i), 14)+u.at(i)))
	}
	a.run(&v.s, &v.e)
}

func (v *voice) advance() {
	// Harmless: 147→148. Nothing reads further back.
	v.e.advance(147)
	// Harmless: 195→196. Nothing reads further back.
	v.s.advance(195)
}
