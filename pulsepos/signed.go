package pulsepos

import (
	"fmt"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/fast"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A signed ranks the vectors of a set of amplitude histograms, by the formula of [Codebook].
// It takes a vector apart into three lists. The slots go through the trellis, and the signs and the
// amplitudes through the multilevel coder:
//
//	vector       0  −2  0  1  1
//	slots           1      3  4
//	signs           1      0  0
//	amplitudes      2      1  1
type signed struct {
	histograms *histogram.Set

	table *fast.Trellis // for the trellises' fast path; see fastpaths.go
}

// positions returns the trellis of d pulses.
func (s *signed) positions(d int) trellis {
	t := newTrellis(s.histograms.Slots, d)
	t.table = s.table
	return t
}

func (s *signed) rank(vector []int) (wide.Nat, error) {
	var space scratch.Space
	defer space.Release()
	// One pulse too many is enough to refuse the vector.
	room := s.histograms.Most + 1
	both := space.Ints(2 * room)
	slots, values := both[:0:room], both[room:room]
	for slot, value := range vector {
		if value != 0 && len(slots) < room {
			slots = append(slots, slot)
			values = append(values, value)
		}
	}
	return s.rankPulses(slots, values)
}

// rankPulses ranks the values, none of them zero, of ascending slots.
func (s *signed) rankPulses(slots, values []int) (wide.Nat, error) {
	if err := s.check(slots, values); err != nil {
		return wide.Nat{}, err
	}
	var space scratch.Space
	defer space.Release()
	d := len(slots)
	all := space.Zeros(4 * d)
	signs, amplitudes, histogramSpace := all[:d], all[d:2*d], all[2*d:]
	for i, value := range values {
		amplitudes[i] = max(value, -value)
		if value < 0 {
			signs[i] = 1
		}
	}
	h := histogram.Of(histogramSpace, amplitudes)
	offset, found := s.histograms.Offset(h)
	if !found {
		return wide.Nat{}, fmt.Errorf("%w: the codebook has no histogram with the amplitudes %s", ErrVector, abridgeList(h.Word()))
	}
	positions := s.positions(d)
	index := rankWord(amplitudes, h)
	index = index.Mul(wide.Power(2, d)).Add(rankSigns(signs))
	index = index.Mul(positions.size).Add(positions.rank(slots))
	return offset.Add(index), nil
}

// check checks all of a vector, except that a listed set has its histogram.
func (s *signed) check(slots, values []int) error {
	set := s.histograms
	if set.IsStacked() {
		return checkStacked(values, set.Top)
	}
	top := set.Top
	if set.Listed != nil {
		top = MaxSlots
	}
	for i, value := range values {
		if value < -top || value > top {
			return fmt.Errorf("%w: %d in slot %d is more than %d in size", ErrVector, value, slots[i], top)
		}
	}
	switch d := len(values); {
	case d > set.Most:
		return fmt.Errorf("%w: more than %d values are not zero", ErrVector, set.Most)
	case d < set.Most && set.Listed == nil:
		return fmt.Errorf("%w: %d values are not zero, want %d", ErrVector, d, set.Most)
	}
	return nil
}

func (s *signed) unrank(dst []int, index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	most := s.histograms.Most
	both := space.Ints(2 * most)
	slots, values := both[:most], both[most:]
	d := s.unrankPulses(slots, values, index)
	spread(dst, slots[:d], values[:d])
}

// unrankPulses sets the first d slots and values, which have room for the most pulses.
func (s *signed) unrankPulses(slots, values []int, index wide.Nat) (d int) {
	var space scratch.Space
	defer space.Release()
	most := s.histograms.Most
	all := space.Ints(3 * most)
	h, index := s.histograms.Find(all[most:], index)
	d = h.Total()
	signs, positions := all[:d], s.positions(d)

	index, digit := index.DivMod(positions.size)
	positions.unrank(slots[:d], digit)
	index, digit = index.DivMod(wide.Power(2, d))
	unrankSigns(signs, digit)
	unrankWord(values[:d], index, h, counting.Multinomial(h.Counts))
	for i, minus := range signs {
		values[i] *= 1 - 2*minus
	}
	return d
}

// rankSigns numbers a word of 0 for plus and 1 for minus among all 2^d of its length. The
// words with fewer minus signs come first, and the multilevel coder orders the rest.
func rankSigns(signs []int) wide.Nat {
	d, minus := len(signs), counting.Sum(signs)
	var before wide.Nat
	words := wide.One // C(d,m)
	for m := range minus {
		before = before.Add(words)
		words = words.Scale(d-m, m+1)
	}
	return before.Add(rankWord(signs, histogram.Histogram{Values: []int{0, 1}, Counts: []int{d - minus, minus}}))
}

func unrankSigns(dst []int, index wide.Nat) {
	d, minus := len(dst), 0
	words := wide.One // C(d,minus)
	for ; !index.Less(words); minus++ {
		index = index.Sub(words)
		words = words.Scale(d-minus, minus+1)
	}
	unrankWord(dst, index, histogram.Histogram{Values: []int{0, 1}, Counts: []int{d - minus, minus}}, words)
}
