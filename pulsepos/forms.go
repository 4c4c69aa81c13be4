package pulsepos

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// Counts sets dst[s] to the number of times s occurs in values. Of a selection
// this is its count vector, with N = len(dst). Of a word it is the symbol counts
// that [NewMultilevel] takes.
func Counts(dst, values []int) error {
	if err := checkSlots(values, len(dst)); err != nil {
		return err
	}
	clear(dst)
	for _, value := range values {
		dst[value]++
	}
	return nil
}

// FromCounts fills dst with the ascending slots of a count vector.
func FromCounts(dst, counts []int) error {
	if err := checkSum(counts, len(dst)); err != nil {
		return err
	}
	dst = dst[:0]
	for slot, count := range counts {
		for range count {
			dst = append(dst, slot)
		}
	}
	return nil
}

// Mask returns the number that has bit s set for each of the distinct slots s,
// which must be below 64. Colex order is the numerical order of the masks.
func Mask(slots []int) (uint64, error) {
	var mask uint64
	for _, slot := range slots {
		if slot < 0 || slot >= 64 {
			return 0, errSlot(slot, 64)
		}
		if mask>>slot&1 != 0 {
			return 0, errRepeated(slot)
		}
		mask |= 1 << slot
	}
	return mask, nil
}

// FromMask fills dst with the ascending slots of the set bits of mask.
func FromMask(dst []int, mask uint64) error {
	if count := bits.OnesCount64(mask); count != len(dst) {
		return errLength(len(dst), count)
	}
	for i := range dst {
		dst[i] = bits.TrailingZeros64(mask)
		mask &= mask - 1
	}
	return nil
}

// MaskBig is [Mask] for slots of any size. It sets dst.
func MaskBig(dst *big.Int, slots []int) error {
	if dst == nil {
		return errNilDst
	}
	var s scratch.Space
	defer s.Release()
	sorted, err := distinctSlots(&s, slots, MaxSlots)
	if err != nil {
		return err
	}
	var limbs []big.Word
	if len(sorted) > 0 {
		limbs = make([]big.Word, sorted[len(sorted)-1]/bits.UintSize+1)
	}
	for _, slot := range sorted {
		limbs[slot/bits.UintSize] |= 1 << (slot % bits.UintSize)
	}
	dst.SetBits(limbs)
	return nil
}

// FromMaskBig is [FromMask] for a mask of any size.
func FromMaskBig(dst []int, mask *big.Int) error {
	if mask == nil || mask.Sign() < 0 {
		return fmt.Errorf("%w: the mask is nil or negative", ErrVector)
	}
	count := 0
	for _, limb := range mask.Bits() {
		count += bits.OnesCount(uint(limb))
	}
	if count != len(dst) {
		return errLength(len(dst), count)
	}
	dst = dst[:0]
	for i, limb := range mask.Bits() {
		for ; limb != 0; limb &= limb - 1 {
			dst = append(dst, i*bits.UintSize+bits.TrailingZeros(uint(limb)))
		}
	}
	return nil
}

// Deltas fills dst with the steps from each slot to the next, ascending, as
// Ormrod writes them: the first step starts from −1, so the slots 0, 2, 3 give
// 1, 2, 1. A repeated slot gives a step of 0.
func Deltas(dst, slots []int) error {
	if len(dst) != len(slots) {
		return errLength(len(dst), len(slots))
	}
	var s scratch.Space
	defer s.Release()
	sorted, err := sortedSlots(&s, slots, MaxSlots)
	if err != nil {
		return err
	}
	previous := -1
	for i, slot := range sorted {
		dst[i] = slot - previous
		previous = slot
	}
	return nil
}

// FromDeltas inverts [Deltas].
func FromDeltas(dst, deltas []int) error {
	if len(dst) != len(deltas) {
		return errLength(len(dst), len(deltas))
	}
	slot := -1
	for i, delta := range deltas {
		if delta < 0 || slot+delta < 0 || delta-1 >= MaxSlots-1-slot {
			return fmt.Errorf("%w: delta %d at place %d leads to no slot", ErrVector, delta, i)
		}
		slot += delta
	}
	for i, delta := range slices.Backward(deltas) {
		dst[i] = slot
		slot -= delta
	}
	return nil
}

// Dual fills dst with the ascending slots that a selection of distinct slots
// leaves out, with N = len(dst) + len(slots). In every order, the indices of a
// selection and of its dual sum to Size−1.
func Dual(dst, slots []int) error {
	var s scratch.Space
	defer s.Release()
	sorted, err := distinctSlots(&s, slots, len(dst)+len(slots))
	if err == nil {
		complement(dst, sorted)
	}
	return err
}

// complement fills dst with the slots below len(dst)+len(slots) that are not
// among the ascending slots.
func complement(dst, slots []int) {
	i := 0
	for passed, slot := range slots {
		for ; i+passed < slot; i++ {
			dst[i] = i + passed
		}
	}
	for ; i < len(dst); i++ {
		dst[i] = i + len(slots)
	}
}

// Combinadic fills dst with the k = len(dst) digits of index in the combinatorial
// number system, highest first: the c_k > … > c_1 for which index is
// C(c_k,k) + … + C(c_1,1). Ranking the digits in [Colex] order gives it back.
func Combinadic(dst []int, index *big.Int) error {
	k := len(dst)
	if err := checkShape(k, k, k); err != nil {
		return err
	}
	if index == nil || index.Sign() < 0 || index.BitLen() > MaxBits {
		return fmt.Errorf("%w: nil, negative or wider than %d bits", ErrIndex, MaxBits)
	}
	x := wide.FromBig(index)
	// Any trellis that has the index will do. Logarithms find one that is a little too large.
	n := k + 1 + sort.Search(MaxSlots-k-1, func(spare int) bool { return counting.LogBinomial(k+1+spare, k) > x.Log()+1 })
	t := newTrellis(n, k)
	if !x.Less(t.size) {
		return fmt.Errorf("%w: %s has no %d digits below %d", ErrIndex, abridge(index), k, MaxSlots)
	}
	t.unrankPlain(dst, x)
	slices.Reverse(dst)
	return nil
}
