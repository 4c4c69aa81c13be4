package mpexc

import (
	"math"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

var infinity = float32(math.Inf(1))

// A pursuit is a matching pursuit with a beam: it places pulses one at a time, at a gain g that is
// held fixed. The pulses so far, v, leave the correlation r = d − g·Φv. A further pulse of
// amplitude a in slot i then lowers the error by 2ga times its score,
//
//	|r[i]| − g·a·Φ(i,i)/2
//
// and takes the sign of r[i]. So one step is one pass over a row of Φ.
type pursuit struct {
	problem
	stack  bool      // pulses may share a slot
	closed []float32 // infinity in the slots that pulses may not take, else 0
	gain   float32
	cost   []float32 // g·a·Φ(i,i)/2, plus closed
	step   float32   // the g·a that cost was made for

	paths, children []path // the beam, best first
	spare           []float32
}

// A path is a partial vector.
type path struct {
	pulses []pulse
	values []int32   // the vector
	rest   []float32 // r
	scores []float32 // of the next pulse
	next   int       // the slot with the best score
	saved  float32   // how far the error has fallen, divided by 2g
	hash   uint64    // of the vector, whatever the order of its pulses
}

func newPursuit(n, beam int) pursuit {
	p := pursuit{problem: newProblem(n)}
	p.closed, p.cost, p.spare = make([]float32, p.stride), make([]float32, p.stride), make([]float32, p.stride)
	for i := n; i < p.stride; i++ {
		p.closed[i] = infinity
	}
	both := make([]path, 2*beam)
	for i := range both {
		both[i] = path{values: make([]int32, n), rest: make([]float32, p.stride), scores: make([]float32, p.stride)}
		both[i].pulses = make([]pulse, 0, min(n, 32))
	}
	p.paths, p.children = both[:beam:beam], both[beam:]
	return p
}

// price sets p.cost for pulses of the given amplitude.
func (p *pursuit) price(amplitude int32) {
	if step := p.gain * float32(amplitude); step != p.step {
		p.step = step
		kernel.AddScaled(p.cost, p.closed, p.diagonal, step/2)
	}
}

// choose returns the best pulse of the given amplitude that t may take next, and leaves its slot in t.next.
// The scores assume that each slot is empty. If the best slot is taken, choose corrects its score and looks again.
func (p *pursuit) choose(t *path, rest []float32, amplitude int32) pulse {
	for {
		slot := t.next
		u := pulse{int32(slot), amplitude}
		if slot >= p.n {
			return u // its score is −∞: no slot is left
		}
		if rest[slot] < 0 {
			u.value = -amplitude
		}
		if t.values[slot] == 0 {
			return u
		}
		// A taken slot allows another pulse only if pulses stack, and then only one of the same sign.
		score := -infinity
		if p.stack {
			u.value = min(max(t.values[slot], -1), 1)
			score = float32(u.value)*rest[slot] - p.cost[slot]
		}
		if !(score < t.scores[slot]) {
			return u
		}
		t.scores[slot] = score
		t.next = kernel.ArgMax(t.scores)
	}
}

// place runs the beam search, with one pulse for each of amplitudes. It returns the paths that
// are left, best first. There must be enough open slots.
func (p *pursuit) place(amplitudes []int32, gain float32, beam int) []path {
	p.gain, p.step = gain, 0
	p.paths = p.paths[:1]
	root := &p.paths[0]
	root.pulses, root.saved, root.hash = root.pulses[:0], 0, 0
	clear(root.values)
	copy(root.rest, p.corr)
	if len(amplitudes) == 0 {
		return p.paths
	}
	p.price(amplitudes[0])
	root.next = kernel.Score(root.rest, root.scores, p.corr, p.corr, p.cost, 0)

	for i, amplitude := range amplitudes {
		following := amplitudes[min(i+1, len(amplitudes)-1)]
		if beam == 1 {
			p.extend(root, root, p.choose(root, root.rest, amplitude), following)
		} else {
			p.branch(amplitude, following, beam)
		}
	}
	return p.paths
}

// extend sets dst to the path t plus the pulse u. It then scores the slots for the next pulse, whose
// amplitude is following. The paths dst and t may be the same.
func (p *pursuit) extend(dst, t *path, u pulse, following int32) {
	if dst != t {
		dst.pulses = append(dst.pulses[:0], t.pulses...)
		copy(dst.values, t.values)
	}
	dst.saved = t.saved + float32(u.amplitude())*t.scores[u.slot]
	dst.hash = t.hash + u.hash()
	dst.pulses = append(dst.pulses, u)
	dst.values[u.slot] += u.value
	p.price(following)
	dst.next = kernel.Score(dst.rest, dst.scores, t.rest, p.row(int(u.slot)), p.cost, -p.gain*float32(u.value))
}

// hash is linear in the value, so the sum over some pulses depends only on the vector that they make.
func (u pulse) hash() uint64 {
	x := uint64(u.slot+1) * 0x9E3779B97F4A7C15
	return ((x^x>>29)*0xBF58476D1CE4E5B9 | 1) * uint64(u.value)
}

// branch replaces the paths by the best different ones with one more pulse. It takes the best next
// pulse of any path, strikes that out, and repeats until the beam is full.
func (p *pursuit) branch(amplitude, following int32, beam int) {
	children := p.children[:0]
	for len(children) < beam {
		p.price(amplitude)
		var parent *path
		var offer pulse
		best := -infinity
		for i := range p.paths {
			t := &p.paths[i]
			// The paths are in order, but their scores are not.
			if t.saved+float32(amplitude)*t.scores[t.next] <= best {
				continue
			}
			u := p.choose(t, t.rest, amplitude)
			if saved := t.saved + float32(amplitude)*t.scores[t.next]; saved > best {
				parent, offer, best = t, u, saved
			}
		}
		if parent == nil {
			break
		}
		if !contains(children, parent.hash+offer.hash()) {
			children = children[:len(children)+1]
			p.extend(&children[len(children)-1], parent, offer, following)
		}
		parent.scores[offer.slot] = -infinity
		parent.next = kernel.ArgMax(parent.scores)
	}
	p.paths, p.children = children, p.paths
}

func contains(paths []path, hash uint64) bool {
	for i := range paths {
		if paths[i].hash == hash {
			return true
		}
	}
	return false
}

// changeGain converts t.rest, which was computed for the gain old, to the new gain.
func (p *pursuit) changeGain(t *path, old, gain float32) {
	kernel.AddScaled(p.spare, t.rest, p.corr, -1)
	kernel.AddScaled(t.rest, p.corr, p.spare, gain/old)
	p.gain = gain
}

// sweep takes each pulse of t out and puts it back where it does best, and
// reports whether any pulse changed. If top is not 0, each pulse also gets its
// best amplitude from 1 to top.
func (p *pursuit) sweep(t *path, top int32) (moved bool) {
	for i, old := range t.pulses {
		p.price(old.amplitude())
		t.values[old.slot] -= old.value
		t.next = kernel.Score(p.spare, t.scores, t.rest, p.row(int(old.slot)), p.cost, p.gain*float32(old.value))
		u := p.choose(t, p.spare, old.amplitude())
		if top != 0 {
			best := float64(kernel.Abs(p.spare[u.slot])) / (float64(p.gain)*float64(p.diagonal[u.slot]) + 1e-30)
			u.value = u.value / u.amplitude() * int32(min(max(best+0.5, 1), float64(top)))
		}
		t.values[u.slot] += u.value
		if u != old {
			t.pulses[i], moved = u, true
			kernel.AddScaled(t.rest, p.spare, p.row(int(u.slot)), -p.gain*float32(u.value))
		}
	}
	return moved
}
