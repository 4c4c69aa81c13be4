package pulsepos

import (
	"fmt"
	"math/bits"
)

// A signed ranks the vectors of a set of amplitude histograms, as [Codebook]
// describes. The set is listed, or else it is a family.
type signed struct {
	n            int
	fewest, most int       // pulses in a vector
	trellises    []trellis // one for each number of pulses, if there are few

	listed  catalog
	family  family
	fullest nat // the vectors of a stacked family that have the most pulses
}

func newSigned(n, fewest, most int) *signed {
	const maxTrellises = 128
	s := &signed{n: n, fewest: fewest, most: most}
	if count := most - fewest + 1; count <= maxTrellises {
		for d := fewest; d <= most; d++ {
			s.trellises = append(s.trellises, newTrellis(n, d, tableBytes/count))
		}
	}
	return s
}

func (s *signed) trellis(d int) trellis {
	if s.trellises == nil {
		return newTrellis(s.n, d, 0)
	}
	return s.trellises[d-s.fewest]
}

// block returns the number of ways to give d pulses their slots and signs.
func (s *signed) block(d int) nat { return s.trellis(d).size.mul(power(2, d)) }

// fewerStacked turns the number of stacked vectors with d pulses into that with d−1.
func (s *signed) fewerStacked(vectors nat, d int) nat {
	return vectors.mulDiv(uint64(d)*uint64(d-1), 2*uint64(s.n-d+1)*uint64(s.family.top-d+1))
}

// pulseSpace divides space for 5·d values among the parts of d pulses.
func pulseSpace(space []int, d int) (slots, signs, amplitudes, histogramSpace []int) {
	return space[:d], space[d : 2*d], space[2*d : 3*d], space[3*d:]
}

func (s *signed) rank(vector []int) (nat, error) {
	d, err := s.countPulses(vector)
	if err != nil {
		return nat{}, err
	}
	var space scratch
	defer space.release()
	slots, signs, amplitudes, histogramSpace := pulseSpace(space.ints(5*d), d)
	for slot, i := 0, 0; i < d; slot++ {
		slots[i] = slot
		i += int(min(uint(vector[slot]), 1))
	}
	for i, slot := range slots {
		signs[i], amplitudes[i] = int(uint(vector[slot])>>(bits.UintSize-1)), max(vector[slot], -vector[slot])
	}
	h := histogramOf(histogramSpace, amplitudes)

	var offset nat
	x := rankWord(amplitudes, h)
	if s.listed.histograms != nil {
		found := false
		if offset, found = s.listed.offset(h); !found {
			return nat{}, fmt.Errorf("%w: the codebook has no histogram with the amplitudes %v", ErrVector, h.word())
		}
	} else {
		x = x.add(s.family.offset(h))
		for more, vectors := s.most, s.fullest; more > d; more-- {
			offset, vectors = offset.add(vectors), s.fewerStacked(vectors, more)
		}
	}
	t := s.trellis(d)
	x = x.mul(power(2, d)).add(rankSigns(signs))
	return offset.add(x.mul(t.size).add(t.rank(slots))), nil
}

// countPulses checks all of a vector but the histogram of a listed codebook.
func (s *signed) countPulses(vector []int) (int, error) {
	if s.family.stacked {
		return checkStacked(vector, s.family.top)
	}
	d, top := 0, s.family.top
	if s.listed.histograms != nil {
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
	if d != s.most && s.listed.histograms == nil {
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

func (s *signed) unrank(dst []int, x nat) {
	var h histogram
	d := s.most
	if s.listed.histograms != nil {
		h, x = s.listed.find(x)
		d = h.total()
	} else if s.family.stacked {
		for vectors := s.fullest; !x.less(vectors); d-- {
			x, vectors = x.sub(vectors), s.fewerStacked(vectors, d)
		}
	}
	var space scratch
	defer space.release()
	slots, signs, amplitudes, histogramSpace := pulseSpace(space.ints(5*d), d)

	t := s.trellis(d)
	x, digit := x.divMod(t.size)
	t.unrank(slots, digit)
	x, digit = x.divMod(power(2, d))
	unrankSigns(signs, digit)
	if s.listed.histograms == nil {
		h, x = s.family.find(histogramSpace, d, x)
	}
	unrankWord(amplitudes, x, h, multinomial(h.counts))

	clear(dst)
	for i, slot := range slots {
		dst[slot] = amplitudes[i] * (1 - 2*signs[i])
	}
}

// rankSigns numbers a word of 0 for plus and 1 for minus among all of its length:
// first by its number of minus signs, then by the multilevel coder.
func rankSigns(signs []int) (x nat) {
	d, minus, words := len(signs), sum(signs), one
	for m := range minus {
		x, words = x.add(words), words.scale(d-m, m+1)
	}
	return x.add(rankWord(signs, histogram{[]int{0, 1}, []int{d - minus, minus}}))
}

func unrankSigns(dst []int, x nat) {
	d, minus, words := len(dst), 0, one
	for ; !x.less(words); minus++ {
		x, words = x.sub(words), words.scale(d-minus, minus+1)
	}
	unrankWord(dst, x, histogram{[]int{0, 1}, []int{d - minus, minus}}, words)
}
