package pulsepos

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/sparse"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Pulse is the value in one slot of a codebook's vector. A list of them is a sparse vector.
type Pulse struct {
	Slot, Value int
}

// RankSparse is [Code.Rank] for a list of pulses. They may be in any order, and those
// that share a slot add up, so a list of unit pulses will do.
func (b *Codebook) RankSparse(pulses []Pulse) (uint64, error) {
	if b.bits > 64 {
		return 0, b.errOverflow()
	}
	x, err := b.rankSparse(pulses)
	return x.Lo, err
}

// UnrankSparse is [Code.Unrank] for a list of pulses. It appends the values that are not
// zero to dst, by ascending slot. It appends at most [Profile.MaxPulses] of them.
func (b *Codebook) UnrankSparse(dst []Pulse, index uint64) ([]Pulse, error) {
	if !b.hasUint64(index) {
		return dst, b.errUint64(index)
	}
	return b.unrankSparse(dst, wide.Nat{Lo: index}), nil
}

// RankSparseBig is [Codebook.RankSparse] for an index of any size. It sets dst.
func (b *Codebook) RankSparseBig(dst *big.Int, pulses []Pulse) error {
	if dst == nil {
		return errNilDst
	}
	x, err := b.rankSparse(pulses)
	if err == nil {
		x.CopyTo(dst)
	}
	return err
}

// UnrankSparseBig is [Codebook.UnrankSparse] for an index of any size.
func (b *Codebook) UnrankSparseBig(dst []Pulse, index *big.Int) ([]Pulse, error) {
	if err := b.checkBig(index); err != nil {
		return dst, err
	}
	return b.unrankSparse(dst, wide.FromBig(index)), nil
}

func (b *Codebook) rankSparse(pulses []Pulse) (wide.Nat, error) {
	var s, dense scratch.Space
	defer s.Release()
	defer dense.Release()
	slots, values, err := addUp(s.Ints(2*len(pulses)), pulses, b.length)
	switch {
	case err != nil:
		return wide.Nat{}, err
	case b.codesListsDirectly():
		return b.signed.rankPulses(slots, values)
	}
	vector := dense.Ints(b.length)
	spread(vector, slots, values)
	return b.rank(vector)
}

func (b *Codebook) unrankSparse(dst []Pulse, x wide.Nat) []Pulse {
	var s scratch.Space
	defer s.Release()
	if b.codesListsDirectly() {
		most := b.profile.MaxPulses
		both := s.Ints(2 * most)
		for i := range b.signed.unrankPulses(both[:most], both[most:], x) {
			dst = append(dst, Pulse{both[i], both[most+i]})
		}
		return dst
	}
	vector := s.Ints(b.length)
	b.unrank(vector, x)
	for slot, value := range vector {
		if value != 0 {
			dst = append(dst, Pulse{slot, value})
		}
	}
	return dst
}

// addUp adds up the pulses that share a slot. It returns the slots whose sum is not zero, ascending, and
// those sums. Every slot must be below n. The results lie in space, which must hold 2·len(pulses) values.
func addUp(space []int, pulses []Pulse, n int) (slots, values []int, err error) {
	slots, values = space[:len(pulses)], space[len(pulses):]
	ready := true // the slots ascend, and no value is zero
	for i, p := range pulses {
		if p.Slot < 0 || p.Slot >= n {
			return nil, nil, errSlot(p.Slot, n)
		}
		slots[i], values[i] = p.Slot, p.Value
		ready = ready && p.Value != 0 && (i == 0 || p.Slot > slots[i-1])
	}
	if ready {
		return slots, values, nil
	}
	slices.Sort(slots)
	slots = slices.Compact(slots)
	clear(values)
	for _, p := range pulses {
		i, _ := slices.BinarySearch(slots, p.Slot)
		sum, fits := sparse.CheckedAdd(values[i], p.Value)
		if !fits {
			return nil, nil, fmt.Errorf("%w: the values in slot %d overflow", ErrVector, p.Slot)
		}
		values[i] = sum
	}
	d := 0
	for i, slot := range slots {
		if values[i] != 0 {
			slots[d], values[d] = slot, values[i]
			d++
		}
	}
	return slots[:d], values[:d], nil
}

// spread fills dst with the values in their slots, and zeros elsewhere.
func spread(dst, slots, values []int) {
	clear(dst)
	for i, slot := range slots {
		dst[slot] = values[i]
	}
}
