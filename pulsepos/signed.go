package pulsepos

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A signed ranks the vectors of a set of amplitude histograms, as [Codebook]
// describes. The set is listed, or else it follows a rule.
type signed struct {
	n            int
	fewest, most int               // pulses in a vector
	trellises    []trellis.Trellis // one for each number of pulses, if there are few

	listed  histogram.Catalog
	rule    histogram.Rule
	fullest wide.Nat // the vectors of a stacked rule that have the most pulses

	tabled *tabled // nil if the shape is too large for it
}

func newSigned(n, fewest, most, budget int) *signed {
	const maxTrellises = 128
	s := &signed{n: n, fewest: fewest, most: most}
	if most-fewest < maxTrellises {
		s.trellises = trellis.NewRange(n, fewest, most, budget)
	}
	return s
}

func (s *signed) trellis(d int) trellis.Trellis {
	if s.trellises == nil {
		return trellis.New(s.n, d, 0)
	}
	return s.trellises[d-s.fewest]
}

// block returns the number of ways to give d pulses their slots and signs.
func (s *signed) block(d int) wide.Nat { return s.trellis(d).Size.Mul(wide.Power(2, d)) }

// fewerStacked turns the number of stacked vectors with d pulses into that with d−1.
func (s *signed) fewerStacked(vectors wide.Nat, d int) wide.Nat {
	return vectors.MulDiv(uint64(d)*uint64(d-1), 2*uint64(s.n-d+1)*uint64(s.rule.Top-d+1))
}

func (s *signed) rank(vector []int) (wide.Nat, error) {
	if s.tabled != nil {
		if x, ok := s.tabled.rank(vector); ok {
			return x, nil
		}
	}
	return s.rankPlain(vector)
}

func (s *signed) rankPlain(vector []int) (wide.Nat, error) {
	var space scratch.Space
	defer space.Release()
	// One pulse too many is enough to refuse the vector.
	room := min(s.most+1, len(vector))
	both := space.Ints(2 * room)
	slots, values, d := both[:room], both[room:], 0
	for slot := 0; slot < len(vector) && d < room; slot++ {
		// No branch asks which values are zero: it would be mispredicted at each pulse.
		slots[d], values[d] = slot, vector[slot]
		d += int(min(uint(vector[slot]), 1))
	}
	return s.rankPulses(slots[:d], values[:d])
}

// rankPulses ranks the values, none of them zero, of ascending slots.
func (s *signed) rankPulses(slots, values []int) (wide.Nat, error) {
	if err := s.check(slots, values); err != nil {
		return wide.Nat{}, err
	}
	var space scratch.Space
	defer space.Release()
	d := len(slots)
	all := space.Ints(4 * d)
	signs, amplitudes := all[:d], all[d:2*d]
	for i, value := range values {
		signs[i], amplitudes[i] = int(uint(value)>>(bits.UintSize-1)), max(value, -value)
	}
	h := histogram.Of(all[2*d:], amplitudes)

	var offset wide.Nat
	if s.listed.Histograms != nil {
		found := false
		if offset, found = s.listed.Offset(h); !found {
			return wide.Nat{}, fmt.Errorf("%w: the codebook has no histogram with the amplitudes %s", ErrVector, abridgeList(h.Word()))
		}
	}
	x := histogram.RankWord(amplitudes, h)
	if s.listed.Histograms == nil {
		x = x.Add(s.rule.Offset(h))
		for more, vectors := s.most, s.fullest; more > d; more-- {
			offset, vectors = offset.Add(vectors), s.fewerStacked(vectors, more)
		}
	}
	t := s.trellis(d)
	x = x.Mul(wide.Power(2, d)).Add(histogram.RankSigns(signs))
	return offset.Add(x.Mul(t.Size).Add(t.Rank(slots))), nil
}

// check checks all of a vector but the histogram of a listed codebook.
func (s *signed) check(slots, values []int) error {
	if s.rule.Stacked {
		return checkStacked(values, s.rule.Top)
	}
	top := cmp.Or(s.rule.Top, MaxSlots)
	for i, value := range values {
		if value < -top || value > top {
			return fmt.Errorf("%w: %d in slot %d is more than %d in size", ErrVector, value, slots[i], top)
		}
	}
	switch d := len(values); {
	case d > s.most:
		return fmt.Errorf("%w: more than %d values are not zero", ErrVector, s.most)
	case d < s.most && s.listed.Histograms == nil:
		return fmt.Errorf("%w: %d values are not zero, want %d", ErrVector, d, s.most)
	}
	return nil
}

// checkStacked checks that the sizes of the values sum to k.
func checkStacked(values []int, k int) error {
	left := uint(k)
	for _, value := range values {
		size := uint(max(value, -value))
		if size > left {
			return fmt.Errorf("%w: the sizes sum to more than %d", ErrVector, k)
		}
		left -= size
	}
	if left != 0 {
		return fmt.Errorf("%w: the sizes sum to %d, want %d", ErrVector, k-int(left), k)
	}
	return nil
}

func (s *signed) unrank(dst []int, x wide.Nat) {
	if s.tabled != nil {
		s.tabled.unrank(dst, x)
	} else {
		s.unrankPlain(dst, x)
	}
}

func (s *signed) unrankPlain(dst []int, x wide.Nat) {
	var space scratch.Space
	defer space.Release()
	both := space.Ints(2 * s.most)
	d := s.unrankPulses(both[:s.most], both[s.most:], x)
	spread(dst, both[:d], both[s.most:])
}

// unrankPulses sets the first d slots and values, which have room for the most pulses.
func (s *signed) unrankPulses(slots, values []int, x wide.Nat) (d int) {
	var h histogram.Histogram
	d = s.most
	if s.listed.Histograms != nil {
		h, x = s.listed.Find(x)
		d = h.Total()
	} else if s.rule.Stacked {
		for vectors := s.fullest; !x.Less(vectors); d-- {
			x, vectors = x.Sub(vectors), s.fewerStacked(vectors, d)
		}
	}
	var space scratch.Space
	defer space.Release()
	all := space.Ints(3 * d)
	signs, histogramSpace := all[:d], all[d:]

	t := s.trellis(d)
	x, digit := x.DivMod(t.Size)
	t.Unrank(slots[:d], digit)
	x, digit = x.DivMod(wide.Power(2, d))
	histogram.UnrankSigns(signs, digit)
	if s.listed.Histograms == nil {
		h, x = s.rule.Find(histogramSpace, d, x)
	}
	histogram.UnrankWord(values[:d], x, h, counting.Multinomial(h.Counts))
	for i, minus := range signs {
		values[i] *= 1 - 2*minus
	}
	return d
}
