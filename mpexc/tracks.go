package mpexc

import (
	"math"
	"math/bits"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

// A trackSearch is the beam search of a codebook with tracks. Its pulses are units, so
// each partial vector v is judged exactly, at its own best gain, by what it explains of the
// target: C²/E, with C = vᵀd and E = vᵀΦv. A pulse of sign s in slot i adds s·d[i] to C,
// and Φ(i,i) + 2s·(Φv)[i] to E. So one pass over a row of Φ adds a pulse and scores every next one.
//
// The beam keeps the best few vectors of one pulse, then of two, and so on. At the end, the pulses of
// the better vectors are moved one by one while that helps.
type trackSearch struct {
	*problem
	layout *layout
	// blocks has d and the diagonal of Φ, for a target and a response of the energy 1, so that no
	// product leaves the range of float32. The rows of Φ are multiplied by scale for the same.
	blocks []kernel.SlotBlock
	scale  float32

	paths, children []trackPath // the beam, best first
	trial           trackPath   // a path with a pulse taken out
	pulses, result  []pulse
}

// rounding is the share by which two scores of one vector may differ.
const rounding = 1e-5

// A trackPath is a partial vector.
type trackPath struct {
	kernel.Partial
	values []int16 // v
	hash   uint64  // of v
	next   int     // the slot with the best score
}

func newTrackSearch(p *problem, beam int) *trackSearch {
	all := make([]trackPath, 2*beam+1)
	for i := range all {
		all[i].Cross, all[i].Scores = make([]float32, p.stride), make([]float32, p.stride)
		all[i].values = make([]int16, p.n)
	}
	return &trackSearch{
		problem: p, blocks: make([]kernel.SlotBlock, p.stride/kernel.Lanes),
		paths: all[:beam:beam], children: all[beam : 2*beam : 2*beam], trial: all[2*beam],
	}
}

// run returns the best pulses that it finds, valid until the next call.
func (s *trackSearch) run(l *layout) []pulse {
	s.result = s.result[:0]
	if len(l.rounds) == 0 {
		return s.result
	}
	s.start(l)
	for i, r := range l.rounds {
		following := l.rounds[min(i+1, len(l.rounds)-1)]
		for range bits.OnesCount32(r.tracks) {
			s.branch(r.group, following.tracks)
		}
	}
	best := float32(kernel.Closed)
	for i := range (len(s.paths) + 1) / 2 { // the worse half seldom wins
		t := &s.paths[i]
		s.polish(t)
		if score := kernel.Explained(t.Corr, t.Energy); score > best {
			best = score
			s.result, s.pulses = s.pulses, s.result
		}
	}
	return s.result
}

// start takes on the signals and the tracks, and leaves the empty vector in the beam.
func (s *trackSearch) start(l *layout) {
	s.layout, s.scale = l, 1/(s.diagonal[0]+1e-30)
	factor := float32(math.Sqrt(float64(s.scale) / (float64(s.energy) + 1e-30)))
	for i := range s.blocks {
		b, first := &s.blocks[i], i*kernel.Lanes
		corr, diagonal := (*[kernel.Lanes]float32)(s.corr[first:]), (*[kernel.Lanes]float32)(s.diagonal[first:])
		for lane := range kernel.Lanes {
			b.Corr[lane], b.Energy[lane] = factor*corr[lane], s.scale*diagonal[lane]
		}
		b.Track = [kernel.Lanes]uint32(l.bits[first:])
	}
	s.paths = s.paths[:1]
	root := &s.paths[0]
	// A little energy lets the first pulse take the sign of d.
	root.Corr, root.Energy, root.Open, root.hash = 0, 1e-9, l.rounds[0].tracks, 0
	clear(root.values)
	clear(root.Cross)
	root.next = root.Rescore(s.blocks, root.Cross, root.Cross, 0)
}

// choose returns the best pulse that t may take next, on a track of a group, and leaves its slot in t.next.
// The kernel's scores know neither of groups nor of taken slots, so they are corrected as they come up.
func (s *trackSearch) choose(t *trackPath, values []int16, group int) (sign float32) {
	for {
		slot := t.next
		if t.Scores[slot] == kernel.Closed {
			return 0
		}
		sign = t.Sign(s.blocks, slot)
		var score float32
		switch {
		case s.layout.groupOf(slot) != group:
			score = kernel.Closed
		case float32(values[slot])*sign < 0: // a slot that has a pulse keeps its sign
			sign = -sign
			score = kernel.Explained(t.With(s.blocks, slot, sign))
		default:
			return sign
		}
		if !(score < t.Scores[slot]) {
			return sign
		}
		t.Scores[slot] = score
		t.next = kernel.ArgMax(t.Scores)
	}
}

// branch replaces the paths by the best different ones with one more pulse. It takes the best next
// pulse of any path, strikes that out, and repeats until the beam is full. A path that ends its
// round goes on with the following tracks.
func (s *trackSearch) branch(group int, following uint32) {
	children := s.children[:0]
	for {
		parent := &s.paths[0]
		for i := range s.paths {
			if t := &s.paths[i]; t.Scores[t.next] > parent.Scores[parent.next] {
				parent = t
			}
		}
		slot, score := parent.next, parent.Scores[parent.next]
		if score == kernel.Closed {
			break
		}
		sign := s.choose(parent, parent.values, group)
		if parent.next != slot || parent.Scores[slot] != score {
			continue // another path may be better now
		}
		hash := parent.hash + pulse{int32(slot), int32(sign)}.hash()
		if !hasVector(children, hash) {
			children = children[:len(children)+1]
			child := &children[len(children)-1]
			child.hash, child.Open = hash, parent.Open&^s.layout.bits[slot]
			if child.Open == 0 {
				child.Open = following
			}
			copy(child.values, parent.values)
			child.values[slot] += int16(sign)
			s.add(child, parent, slot, sign)
		}
		if len(children) == cap(children) {
			break
		}
		parent.Scores[slot] = kernel.Closed
		parent.next = kernel.ArgMax(parent.Scores)
	}
	s.paths, s.children = children, s.paths
}

func hasVector(paths []trackPath, hash uint64) bool {
	for i := range paths {
		if paths[i].hash == hash {
			return true
		}
	}
	return false
}

// add gives dst the sums of t with one more pulse, and scores its open slots.
func (s *trackSearch) add(dst, t *trackPath, slot int, sign float32) {
	dst.Corr, dst.Energy = t.With(s.blocks, slot, sign)
	dst.next = dst.Rescore(s.blocks, t.Cross, s.row(slot), 2*sign*s.scale)
}

// polish moves each pulse of t in turn to the best place on its track, until none moves. It leaves them in s.pulses.
func (s *trackSearch) polish(t *trackPath) {
	const sweeps = 4
	pulses := s.pulses[:0]
	for slot, value := range t.values {
		for range max(value, -value) {
			pulses = append(pulses, pulse{int32(slot), int32(min(max(value, -1), 1))})
		}
	}
	s.pulses = pulses
	toBeat, unmoved := kernel.Explained(t.Corr, t.Energy)*(1+rounding), 0
	for range sweeps {
		for i, u := range pulses {
			if unmoved == len(pulses) {
				return
			}
			unmoved++
			trial, slot := &s.trial, int(u.slot)
			trial.Open = s.layout.bits[slot]
			s.add(trial, t, slot, -float32(u.value))
			if !(trial.Scores[trial.next] > toBeat) {
				continue
			}
			t.values[slot] -= int16(u.value)
			sign := s.choose(trial, t.values, s.layout.groupOf(slot))
			if score := trial.Scores[trial.next]; score > toBeat {
				pulses[i] = pulse{int32(trial.next), int32(sign)}
				s.add(t, trial, trial.next, sign)
				toBeat, unmoved = score*(1+rounding), 1
			}
			t.values[pulses[i].slot] += int16(pulses[i].value)
		}
	}
}
