package mpexc

import (
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// A trackSearch is the beam search of a codebook with tracks. Its pulses are units, so
// each partial vector v is judged exactly, at its own best gain, by what it explains of the
// target: C²/E, with C = vᵀd and E = vᵀΦv. A pulse of sign s in slot i adds s·d[i] to C,
// and 2s·(Φv)[i] + Φ(i,i) to E. So one step is one pass over the open tracks.
type trackSearch struct {
	*problem
	// d, its squares, half the diagonal of Φ and the factor for its rows, for a target and
	// a response of the energy 1. So no product leaves the range of float32.
	d, squares, halves []float32
	scale              float32

	cost, margins, spare []float32

	tracks          []pulsepos.Track
	paths, children []trackPath // the beam, best first
	offers          []offer     // the best ways to extend it, best first
	least           float32     // the score that an offer must beat
	result          []pulse
}

const (
	// noEnergy is the least E, which keeps a silent response from dividing by zero.
	noEnergy = 1e-12
	// rounding is the share by which two scores of one vector may differ.
	rounding = 1e-5
	// The worst path of the next beam is expected to improve on the worst of this one by at least
	// expectedGain times what the best path improves. Offers below that are dropped at once, since
	// better ones would push them out of the beam.
	expectedGain = 0.8
)

// A trackPath is a partial vector.
type trackPath struct {
	pulses       []trackPulse
	left         []int32   // the pulses that each track still needs
	values       []float32 // v
	echo         []float32 // Φv
	corr, energy float32   // C and E
	hash         uint64
}

type trackPulse struct {
	pulse
	track int32
}

type offer struct {
	trackPulse
	parent int32
	score  float32
	hash   uint64
}

func newTrackSearch(p *problem, beam int) *trackSearch {
	row := func() []float32 { return make([]float32, p.stride) }
	both := make([]trackPath, 2*beam)
	for i := range both {
		both[i] = trackPath{values: row(), echo: row()}
	}
	return &trackSearch{
		problem: p, d: row(), squares: row(), halves: row(), cost: row(), margins: row(), spare: row(),
		paths: both[:beam:beam], children: both[beam:], offers: make([]offer, 0, beam),
	}
}

// run returns the best pulses that it finds, valid until the next call.
func (s *trackSearch) run(tracks []pulsepos.Track) []pulse {
	s.scale = 1 / (s.diagonal[0] + 1e-30)
	factor := float32(math.Sqrt(float64(s.scale) / (float64(s.energy) + 1e-30)))
	for slot := range s.d {
		s.d[slot], s.halves[slot] = factor*s.corr[slot], s.scale*s.diagonal[slot]/2
	}
	kernel.Multiply(s.squares, s.d, s.d)
	s.tracks, s.paths = tracks, s.paths[:1]
	root := &s.paths[0]
	*root = trackPath{pulses: root.pulses[:0], left: root.left[:0], values: root.values, echo: root.echo, energy: noEnergy}
	clear(root.values)
	clear(root.echo)
	steps := 0
	for _, t := range tracks {
		root.left, steps = append(root.left, int32(t.Pulses)), steps+t.Pulses
	}
	for range steps {
		s.branch()
	}
	best := &s.paths[0]
	// The second half of the beam seldom wins.
	for i := range (len(s.paths) + 1) / 2 {
		t := &s.paths[i]
		if s.polish(t); t.score() > best.score() {
			best = t
		}
	}
	s.result = s.result[:0]
	for _, u := range best.pulses {
		s.result = append(s.result, u.pulse)
	}
	return s.result
}

func (t *trackPath) score() float32 { return t.corr * t.corr / t.energy }

// screen sets the margins of t, and returns a bar. A pulse can give t a score above least
// only where the margin is above the bar: that is (C ± d[i])² > least·(E ± 2(Φv)[i] + Φ(i,i)),
// rearranged for the kernel. It reports whether there is such a slot.
func (s *trackSearch) screen(t *trackPath, least float32) (bar float32, found bool) {
	if least < noEnergy {
		clear(s.margins)
		return -1, true
	}
	kernel.AddScaled(s.cost, s.halves, s.squares, -0.5/least)
	best := kernel.Score(s.spare, s.margins, t.echo, s.d, s.cost, -t.corr/least)
	bar = (t.energy - t.corr*t.corr/least) / 2
	return bar, s.margins[best] > bar
}

// try returns the better pulse for a slot, and the score that t has with it.
func (s *trackSearch) try(t *trackPath, slot int) (pulse, float32) {
	d, echo, energy := s.d[slot], 2*t.echo[slot], t.energy+2*s.halves[slot]
	// A slot that has a pulse keeps its sign. Others take that of what the pulses leave of d.
	lead := t.values[slot]*1e20 + 2*d*t.energy - t.corr*echo
	sign := 1 | int32(math.Float32bits(lead))>>31
	corr := t.corr + float32(sign)*d
	return pulse{int32(slot), sign}, corr * corr / (kernel.Abs(energy+float32(sign)*echo) + noEnergy)
}

// branch replaces the paths by the best different ones with one more pulse. That goes to
// one of the tracks that lack the most, so that the paths stay comparable.
func (s *trackSearch) branch() {
	s.offers, s.least = s.offers[:0], -1
	margins, most := s.margins, slices.Max(s.paths[0].left)
	for parent := range s.paths {
		t := &s.paths[parent]
		bar, found := s.screen(t, s.least)
		for track := 0; found && track < len(t.left); track++ {
			if t.left[track] < most {
				continue
			}
			for _, slot := range s.tracks[track].Slots {
				if margins[slot] <= bar {
					continue
				}
				if u, score := s.try(t, slot); score > s.least {
					s.admit(offer{trackPulse{u, int32(track)}, int32(parent), score, t.hash + u.hash()})
				}
			}
		}
	}
	s.children = s.children[:len(s.offers)]
	for i, o := range s.offers {
		child, t := &s.children[i], &s.paths[o.parent]
		child.pulses, child.left = append(append(child.pulses[:0], t.pulses...), o.trackPulse), append(child.left[:0], t.left...)
		child.left[o.track]--
		copy(child.values, t.values)
		s.add(child, t, o.pulse)
	}
	s.paths, s.children = s.children, s.paths
}

// admit puts o in its place, unless its vector is there already.
func (s *trackSearch) admit(o offer) {
	offers := s.offers
	at := len(offers)
	for at > 0 && offers[at-1].score < o.score*(1+rounding) {
		if at--; offers[at].hash == o.hash {
			return
		}
	}
	for at < len(offers) && offers[at].score >= o.score {
		at++
	}
	s.offers = offers[:min(len(offers)+1, cap(offers))]
	copy(s.offers[at+1:], offers[at:])
	if s.offers[at] = o; len(s.offers) == cap(s.offers) {
		s.least = max(s.least, s.offers[len(s.offers)-1].score)
	}
	if at == 0 && len(s.paths) > 1 {
		s.least = max(s.least, s.paths[len(s.paths)-1].score()+expectedGain*(o.score-s.paths[0].score()))
	}
}

// add makes the sums of dst those of t with one more pulse. It may be t itself.
func (s *trackSearch) add(dst, t *trackPath, u pulse) {
	sign := float32(u.value)
	dst.corr, dst.energy = t.corr+sign*s.d[u.slot], max(t.energy+2*sign*t.echo[u.slot]+2*s.halves[u.slot], noEnergy)
	dst.values[u.slot] += sign
	dst.hash = t.hash + u.hash()
	kernel.AddScaled(dst.echo, t.echo, s.row(int(u.slot)), sign*s.scale)
}

// polish moves each pulse in turn to the best place on its track, until none moves.
func (s *trackSearch) polish(t *trackPath) {
	const sweeps = 4
	for i, still := 0, 0; still < len(t.pulses) && i < sweeps*len(t.pulses); i, still = i+1, still+1 {
		u, least := &t.pulses[i%len(t.pulses)], t.score()*(1+rounding)
		s.add(t, t, pulse{u.slot, -u.value})
		bar, _ := s.screen(t, least)
		for _, slot := range s.tracks[u.track].Slots {
			if s.margins[slot] <= bar {
				continue
			}
			if moved, score := s.try(t, slot); score > least {
				u.pulse, least, still = moved, score, 0
			}
		}
		s.add(t, t, u.pulse)
	}
}
