package mpexc

import (
	"math"
	"math/bits"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

// A trackSearch is the beam search of a codebook with tracks. It places unit pulses, so
// each partial vector v is judged exactly, at its own best gain, by its error
// xᵀx − C²/E, with C = vᵀd and E = vᵀΦv. A pulse of sign s in slot i adds s·d[i] to C,
// and Φ(i,i) + 2s·(Φv)[i] to E. So one pass over a row of Φ adds a pulse and scores every next one.
//
// The beam keeps the best few vectors of one pulse, then of two, and so on. At the end, the pulses of
// the better vectors are moved one by one while that helps.
type trackSearch struct {
	*problem
	layout *layout
	// blocks has d and the diagonal of Φ. They are scaled as if the target and the response had the energy 1,
	// so that no product leaves the range of float32. A row of Φ is multiplied by scale for the same reason.
	blocks []kernel.SlotBlock
	scale  float32
	// reserve is added to E until all pulses are placed, and stands for the pulses still to come. It keeps a
	// narrow beam from settling on first pulses that have the right shape but little energy. It also makes
	// the very first pulse take the sign of d.
	reserve float32

	paths, children []trackPath // the beam, best first
	trial           trackPath   // a path with a pulse taken out
	pulses, result  []pulse
}

// rounding is how far two computations of one vector's error may differ, if the target has the energy 1.
const rounding = 1e-6

// A trackPath is a partial vector. It has an offer for each slot: the error that one more pulse there would leave.
type trackPath struct {
	kernel.Partial
	values []int16      // v
	hash   uint64       // of v
	next   kernel.Offer // its best offer that the search has not yet taken
}

func newTrackSearch(p *problem, beam int) *trackSearch {
	all := make([]trackPath, 2*beam+1)
	for i := range all {
		all[i].Cross, all[i].Offers = make([]float32, p.stride), make([]kernel.Offer, p.stride)
		all[i].values = make([]int16, p.n)
	}
	return &trackSearch{
		problem: p, reserve: 2 / float32(beam), blocks: make([]kernel.SlotBlock, p.stride/kernel.Lanes),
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
	beam := cap(s.paths)
	for i, r := range l.rounds {
		following := l.rounds[min(i+1, len(l.rounds)-1)]
		for left := bits.OnesCount32(r.tracks); left > 0; left-- {
			if left == 1 && i == len(l.rounds)-1 {
				beam = max(beam-2, 1) // the two worst paths seldom win, even after polishing
			}
			s.branch(beam, r.group, following.tracks)
		}
	}
	var least float32
	for i := range s.paths {
		t := &s.paths[i]
		t.Energy -= s.reserve
		s.polish(t)
		if err := kernel.Error(t.Corr, t.Energy); i == 0 || err < least {
			least = err
			s.result, s.pulses = s.pulses, s.result
		}
	}
	return s.result
}

// start prepares for the current signals and the tracks of l, and puts the empty vector into the beam.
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
	root.Corr, root.Energy, root.Open, root.hash = 0, s.reserve, l.rounds[0].tracks, 0
	clear(root.values)
	clear(root.Cross)
	root.next = root.Rescore(s.blocks, root.Cross, root.Cross, 0)
}

// allowed returns the sign of the pulse that t offers next, or 0 if that offer does not hold.
//
// The kernel that made the offer does not know two rules: the slot's track must be in group, and a slot that
// has a pulse in values keeps its sign. If the rules close the slot or make its error larger, allowed
// corrects the offer, moves t on to its next best offer, and returns 0.
func (s *trackSearch) allowed(t *trackPath, values []int16, group int) (sign float32) {
	slot, corrected := t.next.Slot(), kernel.Closed
	sign = t.Sign(s.blocks, slot)
	if s.layout.groupOf(slot) == group {
		if float32(values[slot])*sign >= 0 {
			return sign
		}
		// A slot that has a pulse keeps its sign.
		corrected = kernel.NewOffer(kernel.Error(t.With(s.blocks, slot, -sign)), slot)
		if corrected <= t.next {
			return -sign
		}
	}
	t.Offers[slot] = corrected
	t.next = t.After(t.next)
	return 0
}

// branch replaces the paths by the best different ones with one more pulse. It takes the best
// offer of any path, again and again, until the beam is full. A path that completes its round goes on with
// the tracks in the mask following.
func (s *trackSearch) branch(beam, group int, following uint32) {
	children := s.children[:0]
	for {
		parent := s.bestParent()
		if parent.next == kernel.Closed {
			break
		}
		slot := parent.next.Slot()
		sign := s.allowed(parent, parent.values, group)
		if sign == 0 {
			continue
		}
		if hash := parent.hash + (pulse{int32(slot), int32(sign)}).hash(); !hasVector(children, hash) {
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
		if len(children) == beam {
			break
		}
		parent.next = parent.After(parent.next)
	}
	s.paths, s.children = children, s.paths
}

// bestParent returns the path with the best offer. A branch here would often be mispredicted, so it
// takes the minimum of numbers that have the offer in the high half, and the path's place in the low half.
func (s *trackSearch) bestParent() *trackPath {
	best := uint64(math.MaxUint64)
	for i := range s.paths {
		best = min(best, uint64(s.paths[i].next)<<32|uint64(i))
	}
	return &s.paths[uint32(best)]
}

func hasVector(paths []trackPath, hash uint64) bool {
	for i := range paths {
		if paths[i].hash == hash {
			return true
		}
	}
	return false
}

// add sets the sums C, E and Φv of dst to those of t plus one pulse, and scores the open slots of dst.
func (s *trackSearch) add(dst, t *trackPath, slot int, sign float32) {
	dst.Corr, dst.Energy = t.With(s.blocks, slot, sign)
	dst.next = dst.Rescore(s.blocks, t.Cross, s.row(slot), 2*sign*s.scale)
}

// polish moves each pulse of t in turn to the best place on its track, until none moves or each
// has had four turns. It leaves the pulses in s.pulses.
func (s *trackSearch) polish(t *trackPath) {
	const sweeps = 4
	pulses := s.pulses[:0]
	for slot, value := range t.values {
		for range max(value, -value) {
			pulses = append(pulses, pulse{int32(slot), int32(min(max(value, -1), 1))})
		}
	}
	s.pulses = pulses
	for turn, unmoved := 0, 0; turn < sweeps*len(pulses) && unmoved < len(pulses); turn++ {
		unmoved++
		if s.move(t, &pulses[turn%len(pulses)]) {
			unmoved = 1
		}
	}
}

// move takes u out of t and puts it back at the best place on its track. It reports whether u changed.
func (s *trackSearch) move(t *trackPath, u *pulse) (moved bool) {
	trial, from := &s.trial, int(u.slot)
	trial.Open = s.layout.bits[from]
	s.add(trial, t, from, -float32(u.value))
	t.values[from] -= int16(u.value)
	for toBeat := kernel.NewOffer(max(kernel.Error(t.Corr, t.Energy)-rounding, 0), 0); trial.next < toBeat && !moved; {
		slot := trial.next.Slot()
		sign := s.allowed(trial, t.values, s.layout.groupOf(from))
		if sign != 0 {
			*u, moved = pulse{int32(slot), int32(sign)}, true
			s.add(t, trial, slot, sign)
		}
	}
	t.values[u.slot] += int16(u.value)
	return moved
}
