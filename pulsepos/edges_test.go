package pulsepos

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func TestErrorsHaveTheRightNumbers(t *testing.T) {
	rank := func(c *Code, vector ...int) error { return c.RankBig(new(big.Int), vector) }
	shape := func(_ *Codebook, err error) error { return err }
	power := func(bits uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), bits) }
	small, dst := must(NewCombination(5, 2, Lex)), make([]int, 2)
	for want, err := range map[string]error{
		"the counts sum to 3, want 4":            rank(must(NewComposition(3, 4, Lex)), 1, 1, 1),
		"the sizes sum to 1, want 3":             rank(mustBook(NewPVQ(3, 3)), 0, -1, 0),
		"slot 5 is outside 0 to 4":               rank(small, 0, 5),
		"2 has 2 pulses, with 1 slots left":      shape(NewCodebook(5, Histogram{1: 4, 2: 2})),
		"10 is outside 0 to 9":                   small.Unrank(dst, 10),
		power(255).String():                      small.UnrankBig(dst, power(255)),
		"a number of 257 bits":                   small.UnrankBig(dst, power(256)),
		"18446744073709551615 is outside":        must(NewCombination(67, 33, Lex)).Unrank(make([]int, 33), 1<<64-1),
		"an index of about 178121 bits":          shape(NewPulses(100_000, 30_000, 4)),
		"an index of about 173543 bits":          shape(NewStacked(50_000, 100_000)),
		"an index of about 239983 bits":          shape(NewCodebook(120_000, Histogram{1: 30_000, 2: 30_000})),
		"an index of 131073 bits, and the limit": shape(NewPulses(MaxBits+1, MaxBits+1, 1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v; want %q", err, want)
		}
	}
	if all, some := abridgeList(make([]int, 24)), abridgeList(make([]int, 26)); strings.Contains(all, "more") || !strings.HasSuffix(some, "] and 2 more") {
		t.Errorf("24 values are %s, and 26 are %s", all, some)
	}
}

func TestTheLimitsThemselvesAreAllowed(t *testing.T) {
	if c := mustBook(NewPulses(MaxBits, MaxBits, 1)); c.Bits() != MaxBits {
		t.Errorf("%d bits", c.Bits())
	}
	checkList(t, mustBook(NewCodebook(1, Histogram{3: 1})), [][]int{{3}, {-3}})

	// An index of MaxBits is no error in itself, but two digits cannot hold it.
	widest := new(big.Int).Lsh(big.NewInt(1), MaxBits-1)
	if err := Combinadic(make([]int, 2), widest); !errors.Is(err, ErrIndex) || !strings.Contains(err.Error(), "no 2 digits") {
		t.Error(err)
	}
	digit := make([]int, 1)
	if err := Combinadic(digit, big.NewInt(MaxSlots-1)); err != nil || digit[0] != MaxSlots-1 || Combinadic(digit, big.NewInt(MaxSlots)) == nil {
		t.Errorf("the last digit: %v, %v", digit, err)
	}
}

func TestFormsAtTheirEnds(t *testing.T) {
	slots := make([]int, 3)
	if err := FromDeltas(slots, []int{5, 0, MaxSlots - 5}); err != nil || !slices.Equal(slots, []int{4, 4, MaxSlots - 1}) {
		t.Errorf("up to the last slot: %v, %v", slots, err)
	}
	if err := FromDeltas(slots, []int{5, 0, MaxSlots - 4}); !errors.Is(err, ErrVector) {
		t.Errorf("past the last slot: %v", err)
	}
	mask := big.NewInt(7)
	if err := errors.Join(MaskBig(mask, nil), FromMaskBig(nil, mask)); err != nil || mask.Sign() != 0 {
		t.Errorf("no slots have the mask %v: %v", mask, err)
	}
	if err := MaskBig(mask, []int{6400}); err != nil || cap(mask.Bits()) > 6400/8 {
		t.Errorf("one slot takes %d words: %v", cap(mask.Bits()), err)
	}
}
