package pulsepos

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"
)

func TestFormsOfEverySelection(t *testing.T) {
	const n, k = 7, 3
	var previousMask uint64
	for _, slots := range inOrder(every(k, 0, n-1, distinct), Colex) {
		back, counts, dual := make([]int, k), make([]int, n), make([]int, n-k)
		mask, err := Mask(reversed(slots))
		if err != nil || mask <= previousMask || FromMask(back, mask) != nil || !slices.Equal(back, slots) {
			t.Fatalf("%v has the mask %b, %v, which gives %v", slots, mask, err, back)
		}
		previousMask = mask
		clear(back)
		if Counts(counts, slots) != nil || FromCounts(back, counts) != nil || !slices.Equal(back, slots) {
			t.Fatalf("%v has the counts %v, which give %v", slots, counts, back)
		}
		if err := Dual(dual, reversed(slots)); err != nil {
			t.Fatal(err)
		}
		for _, order := range []Order{Colex, Lex, RevLex} {
			x, _ := must(NewCombination(n, k, order)).Rank(slots)
			checkPair(t, must(NewCombination(n, n-k, order)), dual, big.NewInt(int64(34-x)))
		}
	}
}

func TestWideForms(t *testing.T) {
	slots, back, mask := []int{0, 63, 64, 1000}, make([]int, 4), new(big.Int)
	if MaskBig(mask, slots) != nil || mask.BitLen() != 1001 || FromMaskBig(back, mask) != nil || !slices.Equal(back, slots) {
		t.Errorf("%v has the mask %x, which gives %v", slots, mask, back)
	}
	index := number("123456789012345678901234567890123456")
	if err := Combinadic(back, index); err != nil {
		t.Fatal(err)
	}
	checkPair(t, must(NewCombination(MaxSlots, 4, Colex)), reversed(back), index)
}

func TestBadForms(t *testing.T) {
	two := make([]int, 2)
	_, wide := Mask([]int{64})
	_, repeated := Mask([]int{3, 3})
	for i, err := range []error{
		wide, repeated, FromMask(two, 7), MaskBig(new(big.Int), []int{-1}), FromMaskBig(two, big.NewInt(7)), FromMaskBig(two, nil),
		Counts(two, []int{2}), FromCounts(two, []int{1, 2}), Deltas(two, []int{1}), Deltas(two, []int{1, -1}),
		FromDeltas(two, []int{0, 1}), FromDeltas(two, []int{5, math.MaxInt}), Dual(two, []int{3}), Dual(two, []int{1, 1}),
	} {
		if !errors.Is(err, ErrVector) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	for i, err := range []error{Combinadic(two, nil), Combinadic(nil, big.NewInt(1)), Combinadic(two, number("99999999999999999999"))} {
		if !errors.Is(err, ErrIndex) {
			t.Errorf("combinadic %d: %v", i, err)
		}
	}
}
