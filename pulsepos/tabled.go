package pulsepos

import (
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A tabled is the fast twin of a signed, for a codebook with few histograms and short
// vectors of pulses. It takes the amplitudes through a lattice, the signs through a table,
// and the histogram's offset from a list. A vector that it does not know goes to the signed,
// which says what is wrong with it.
type tabled struct {
	amplitudes *histogram.Lattice
	signs      *histogram.SignTable
	groups     []group // one for each histogram, and one that marks the end
	// guide has, for the leading bits of an index, the first group that it can be in.
	guide [1 << guideBits]uint16
	shift int  // of an index, down to those bits
	wide  bool // an index has two words
}

type group struct {
	offset    wide.Nat
	pulses    int
	positions *trellis.Trellis
}

const (
	maxTabledPulses = histogram.MaxMaskSigns
	guideBits       = 9
	maxGroups       = 1 << 11
)

// tabulate gives s its twin, if that fits budget bytes beside its trellises.
func (s *signed) tabulate(size wide.Nat, budget int) {
	histograms, ok := s.listed.Histograms, s.most <= maxTabledPulses && size.Big == nil
	for d := s.most; ok && s.listed.Histograms == nil && d >= s.fewest; d-- {
		histograms, ok = s.rule.List(histograms, d, maxGroups)
	}
	for i := range s.trellises {
		budget -= s.trellises[i].Bytes()
	}
	if !ok || len(histograms) > maxGroups {
		return
	}
	const groupBytes = 48
	t := &tabled{amplitudes: histogram.NewLattice(histograms, budget-groupBytes*len(histograms)), signs: histogram.Signs()}
	t.shift, t.wide = max(size.BitLen()-guideBits, 0), !size.IsWord()
	if t.amplitudes == nil {
		return
	}
	var offset wide.Nat
	for i, h := range histograms {
		d, words := h.Total(), t.amplitudes.Ends[i].Words
		if bits.Len64(words)+d > 64 {
			return
		}
		g := group{offset, d, &s.trellises[d-s.fewest]}
		t.groups = append(t.groups, g)
		for key := t.key(offset) + 1; key < len(t.guide); key++ {
			t.guide[key] = uint16(i)
		}
		offset = offset.Add(g.positions.Size.Mul(wide.Nat{Lo: words << d}))
	}
	t.groups = append(t.groups, group{offset: size})
	s.tabled = t
}

func (t *tabled) key(x wide.Nat) int {
	if t.shift >= 64 {
		return int(x.Hi >> (t.shift & 63))
	}
	return int(x.Lo>>(t.shift&63) | x.Hi<<1<<(^t.shift&63))
}

// rank reports whether the vector is in the codebook.
func (t *tabled) rank(vector []int) (wide.Nat, bool) {
	var slots [maxTabledPulses]int
	var word, minus uint64
	node, d := histogram.Start, 0
	for base := 0; base < len(vector); base += 64 {
		for found := occupied(vector[base:min(base+64, len(vector))]); found != 0; found &= found - 1 {
			if d == len(slots) {
				return wide.Nat{}, false
			}
			slot := base + bits.TrailingZeros64(found)
			value := vector[slot]
			negative := value >> (bits.UintSize - 1)
			var term uint64
			node, term = t.amplitudes.Step(node, value^negative-negative)
			slots[d], word, minus = slot, word+term, minus|uint64(negative&1)<<(d&63)
			d++
		}
	}
	end := t.amplitudes.End(node)
	if end < 0 {
		return wide.Nat{}, false
	}
	g := &t.groups[end]
	digit, positions := word<<(d&63)|t.signs.Rank(minus, d), g.positions.Rank(slots[:d])
	if !t.wide {
		return wide.Nat{Lo: g.offset.Lo + digit*g.positions.Size.Lo + positions.Lo}, true
	}
	return g.positions.Size.Mul(wide.Nat{Lo: digit}).Add(positions).Add(g.offset), true
}

// occupied returns a bit for each of up to 64 values that is not zero, without a branch on them.
func occupied(values []int) (mask uint64) {
	bit := func(mask uint64, value int) uint64 {
		_, nonzero := bits.Sub64(0, uint64(value), 0)
		mask, _ = bits.Add64(mask, mask, nonzero)
		return mask
	}
	for ; len(values) >= 8; values = values[:len(values)-8] {
		v := (*[8]int)(values[len(values)-8:])
		mask = bit(bit(bit(bit(bit(bit(bit(bit(mask, v[7]), v[6]), v[5]), v[4]), v[3]), v[2]), v[1]), v[0])
	}
	for i := len(values) - 1; i >= 0; i-- {
		mask = bit(mask, values[i])
	}
	return mask
}

// unrankPulses sets the first d slots and amplitudes, and returns a bit for each that is negative.
func (t *tabled) unrankPulses(slots, amplitudes []int, x wide.Nat) (d int, minus uint64) {
	end := int(t.guide[t.key(x)%len(t.guide)])
	for !x.Less(t.groups[end+1].offset) {
		end++
	}
	g := &t.groups[end]
	var digit, positions wide.Nat
	if t.wide {
		digit, positions = x.Sub(g.offset).DivMod(g.positions.Size)
	} else {
		digit.Lo, positions.Lo = (x.Lo-g.offset.Lo)/g.positions.Size.Lo, (x.Lo-g.offset.Lo)%g.positions.Size.Lo
	}
	d = g.pulses
	g.positions.Unrank(slots[:d], positions)
	t.amplitudes.Unrank(amplitudes[:d], t.amplitudes.Ends[end], digit.Lo>>(d&63))
	return d, t.signs.Unrank(digit.Lo&(1<<(d&63)-1), d)
}

func (t *tabled) unrank(dst []int, x wide.Nat) {
	var slots, amplitudes [maxTabledPulses]int
	clear(dst)
	d, minus := t.unrankPulses(slots[:], amplitudes[:], x)
	for i, slot := range slots[:d] {
		negative := -int(minus & 1)
		dst[slot], minus = amplitudes[i]^negative-negative, minus>>1
	}
}
