package pulsepos

import (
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
}

func newSigned(n, fewest, most int) *signed {
	const maxTrellises = 128
	s := &signed{n: n, fewest: fewest, most: most}
	if count := most - fewest + 1; count <= maxTrellises {
		for d := fewest; d <= most; d++ {
			s.trellises = append(s.trellises, trellis.New(n, d, trellis.Budget/count))
		}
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

// pulseSpace divides space for 5·d values among the parts of d pulses.
func pulseSpace(space []int, d int) (slots, signs, amplitudes, histogramSpace []int) {
	return space[:d], space[d : 2*d], space[2*d : 3*d], space[3*d:]
}

func (s *signed) rank(vector []int) (wide.Nat, error) {
	d, err := s.countPulses(vector)
	if err != nil {
		return wide.Nat{}, err
	}
	var space scratch.Space
	defer space.Release()
	slots, signs, amplitudes, histogramSpace := pulseSpace(space.Ints(5*d), d)
	for slot, i := 0, 0; i < d; slot++ {
		slots[i] = slot
		i += int(min(uint(vector[slot]), 1))
	}
	for i, slot := range slots {
		signs[i], amplitudes[i] = int(uint(vector[slot])>>(bits.UintSize-1)), max(vector[slot], -vector[slot])
	}
	h := histogram.Of(histogramSpace, amplitudes)

	var offset wide.Nat
	x := histogram.RankWord(amplitudes, h)
	if s.listed.Histograms != nil {
		found := false
		if offset, found = s.listed.Offset(h); !found {
			return wide.Nat{}, fmt.Errorf("%w: the codebook has no histogram with the amplitudes %v", ErrVector, h.Word())
		}
	} else {
		x = x.Add(s.rule.Offset(h))
		for more, vectors := s.most, s.fullest; more > d; more-- {
			offset, vectors = offset.Add(vectors), s.fewerStacked(vectors, more)
		}
	}
	t := s.trellis(d)
	x = x.Mul(wide.Power(2, d)).Add(rankSigns(signs))
	return offset.Add(x.Mul(t.Size).Add(t.Rank(slots))), nil
}

// countPulses checks all of a vector but the histogram of a listed codebook.
func (s *signed) countPulses(vector []int) (int, error) {
	if s.rule.Stacked {
		return checkStacked(vector, s.rule.Top)
	}
	d, top := 0, s.rule.Top
	if s.listed.Histograms != nil {
		top = MaxSlots
	}
	for slot, value := range vector {
		if value < -top || value > top {
			return 0, fmt.Errorf("%w: %d in slot %d is more than %d in size", ErrVector, value, slot, top)
		}
		if value != 0 {
			d++
		}
	}
	if d != s.most && s.listed.Histograms == nil {
		return 0, fmt.Errorf("%w: %d values are not zero, want %d", ErrVector, d, s.most)
	}
	return d, nil
}

// checkStacked checks that the sizes of the values sum to k, and counts the pulses.
func checkStacked(vector []int, k int) (pulses int, err error) {
	left := uint(k)
	for _, value := range vector {
		// No branch asks which values are zero: it would be mispredicted at each pulse.
		size := uint(max(value, -value))
		if size > left {
			return 0, fmt.Errorf("%w: the sizes sum to more than %d", ErrVector, k)
		}
		pulses, left = pulses+int(min(size, 1)), left-size
	}
	if left != 0 {
		return 0, fmt.Errorf("%w: the sizes sum to %d, want %d", ErrVector, k-int(left), k)
	}
	return pulses, nil
}

func (s *signed) unrank(dst []int, x wide.Nat) {
	var h histogram.Histogram
	d := s.most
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
	slots, signs, amplitudes, histogramSpace := pulseSpace(space.Ints(5*d), d)

	t := s.trellis(d)
	x, digit := x.DivMod(t.Size)
	t.Unrank(slots, digit)
	x, digit = x.DivMod(wide.Power(2, d))
	unrankSigns(signs, digit)
	if s.listed.Histograms == nil {
		h, x = s.rule.Find(histogramSpace, d, x)
	}
	histogram.UnrankWord(amplitudes, x, h, counting.Multinomial(h.Counts))

	clear(dst)
	for i, slot := range slots {
		dst[slot] = amplitudes[i] * (1 - 2*signs[i])
	}
}

// rankSigns numbers a word of 0 for plus and 1 for minus among all of its length:
// first by its number of minus signs, then by the multilevel coder.
func rankSigns(signs []int) (x wide.Nat) {
	d, minus, words := len(signs), counting.Sum(signs), wide.One
	for m := range minus {
		x, words = x.Add(words), words.Scale(d-m, m+1)
	}
	return x.Add(histogram.RankWord(signs, histogram.Histogram{Values: []int{0, 1}, Counts: []int{d - minus, minus}}))
}

func unrankSigns(dst []int, x wide.Nat) {
	d, minus, words := len(dst), 0, wide.One
	for ; !x.Less(words); minus++ {
		x, words = x.Sub(words), words.Scale(d-minus, minus+1)
	}
	histogram.UnrankWord(dst, x, histogram.Histogram{Values: []int{0, 1}, Counts: []int{d - minus, minus}}, words)
}
