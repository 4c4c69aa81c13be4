package fast

import (
	"math/bits"

	"github.com/pulsecode/pulsecode/internal/sparse"
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Signed is a signed code with few histograms and few pulses. One Lattice ranks the amplitudes, and
// the goal that they reach tells their histogram. A table ranks the signs.
// On the codec's codebooks it is 8 to 60 times as fast as the plain form.
type Signed struct {
	positions  *Trellis
	amplitudes *Lattice
	signs      *signTable
	groups     []group // one for each histogram, and one more whose offset is the code's size

	// The guide maps an index's leading bits to the first group that it can belong to. The
	// search from there seldom takes a step.
	guide      [1 << guideBits]uint16
	guideShift int // how many bits of an index lie below the leading ones
	past64Bits bool
}

// A group is the vectors of one histogram.
type group struct {
	offset     wide.Uint128
	selections wide.Uint128 // the number of ways to choose its pulses' slots
	pulses     int
}

const (
	guideBits  = 9
	maxGroups  = 1 << 11
	groupBytes = 56 // with its goal in the Lattice
)

// NewSigned returns the Signed of set, whose slots are ranked by positions. It returns nil if the other
// tables would take more than budget bytes, or if set is past a limit of one of them.
func NewSigned(set *histogram.Set, positions *Trellis, budget int) *Signed {
	if set.Most > maxSigns || set.Top >= maxSymbols || set.Size.Big != nil {
		return nil
	}
	histograms := set.List(maxGroups)
	if histograms == nil {
		return nil
	}
	amplitudes := NewLattice(histograms, budget-groupBytes*len(histograms))
	if amplitudes == nil {
		return nil
	}
	s := &Signed{
		positions: positions, amplitudes: amplitudes, signs: signs(), groups: make([]group, 0, len(histograms)+1),
		guideShift: max(set.Size.BitLen()-guideBits, 0), past64Bits: !set.Size.IsUint64(),
	}
	var offset wide.Nat
	for i, h := range histograms {
		d, words := h.Total(), amplitudes.goals[i].words
		// The amplitudes and the signs are joined in one uint64.
		if bits.Len64(words)+d > 64 {
			return nil
		}
		selections := counting.Binomial(set.Slots, d)
		s.groups = append(s.groups, group{offset.Uint128(), selections.Uint128(), d})
		offset = offset.Add(selections.Mul(wide.Nat{Lo: words << d}))
	}
	s.groups = append(s.groups, group{offset: offset.Uint128()})

	// A key is an index's leading bits. A group gets the keys above that of its offset, up to that of the next offset.
	key := 0
	for i, next := range s.groups[1:] {
		for last := s.leadingBits(next.offset); key <= last; key++ {
			s.guide[key] = uint16(i)
		}
	}
	return s
}

func (s *Signed) leadingBits(index wide.Uint128) int {
	if s.guideShift >= 64 {
		return int(index.Hi >> (s.guideShift & 63))
	}
	// Hi moves up by 64−guideShift, in two shifts because that may be all 64.
	return int(index.Lo>>(s.guideShift&63) | index.Hi<<1<<((63-s.guideShift)&63))
}

// Rank returns the index of a vector, if it is in the code.
func (s *Signed) Rank(vector []int) (index wide.Nat, known bool) {
	var slots [maxSigns]int
	var word, minus uint64
	node, d := start, 0
	for base := 0; base < len(vector); base += 64 {
		for found := sparse.Occupied(vector[base:min(base+64, len(vector))]); found != 0; found &= found - 1 {
			if d == len(slots) {
				return index, false
			}
			slot := base + bits.TrailingZeros64(found)
			negative := signMask(vector[slot])
			var term uint64
			node, term = s.amplitudes.step(node, withSign(vector[slot], negative))
			word += term
			minus |= uint64(negative&1) << (d & 63)
			slots[d] = slot
			d++
		}
	}
	place := s.amplitudes.goalAt(node)
	if place < 0 {
		return index, false
	}
	g := &s.groups[place]
	values := word<<(d&63) | s.signs.rank(minus, d)
	if s.past64Bits {
		index = g.selections.Nat().Mul(wide.Nat{Lo: values})
		return index.Add(s.positions.Rank(slots[:d])).Add(g.offset.Nat()), true
	}
	return wide.Nat{Lo: g.offset.Lo + values*g.selections.Lo + s.positions.rank64(slots[:d])}, true
}

// Unrank fills dst with the vector of index.
func (s *Signed) Unrank(dst []int, index wide.Uint128) {
	clear(dst)
	place := int(s.guide[s.leadingBits(index)&(len(s.guide)-1)])
	for !index.Less(s.groups[place+1].offset) {
		place++
	}
	g := &s.groups[place]
	index = index.Sub(g.offset)
	d := g.pulses

	var slots, amplitudes [maxSigns]int
	var values uint64 // the digit of the amplitudes and the signs
	if s.past64Bits {
		quotient, positions := index.Nat().DivMod(g.selections.Nat())
		values = quotient.Lo
		s.positions.Unrank(slots[:d], positions)
	} else {
		values = index.Lo / g.selections.Lo
		s.positions.unrank64(slots[:d], index.Lo%g.selections.Lo)
	}
	s.amplitudes.Unrank(amplitudes[:d], place, values>>(d&63))
	minus := s.signs.unrank(values&(1<<(d&63)-1), d)
	for i, slot := range slots[:d] {
		dst[slot] = withSign(amplitudes[i], -int(minus&1))
		minus >>= 1
	}
}
