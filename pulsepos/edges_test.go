package pulsepos

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func second(_ *Code, err error) error { return err }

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
		"slot 7 is outside 0 to 6":               shape(NewTracks(7, Track{[]int{7}, 1})),
		"an index of about 150179 bits":          second(NewRepeats(120_000, slices.Repeat([]int{1, 2}, 20_000))),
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

func TestLengthsUpToTheirLimits(t *testing.T) {
	for i, build := range []func(over int) error{
		func(over int) error { return second(NewPlainMultilevel([]int{1, MaxLen - 1 + over}, Colex)) },
		func(over int) error { return second(NewRepeats(2, []int{1, MaxLen - 1 + over})) },
		func(over int) error { return second(NewComposition(1+over, MaxSlots, Lex)) },
	} {
		if at, past := build(0), build(1); at != nil || !errors.Is(past, ErrLimit) || i < 2 && !strings.Contains(past.Error(), "sum to more") {
			t.Errorf("code %d: at the limit %v, and past it %v", i, at, past)
		}
	}
}

func TestExactly64BitsFitAUint64(t *testing.T) {
	radix, _ := NewRadix(big.NewInt(1<<32), big.NewInt(1<<32))
	if x, err := radix.Join([]uint64{1<<32 - 1, 1<<32 - 1}); x != 1<<64-1 || err != nil {
		t.Errorf("Join gives %d, %v", x, err)
	}
	book, _ := NewPulses(64, 64, 1)
	pulses, _ := book.UnrankSparse(nil, 1<<64-1)
	if x, err := book.RankSparse(pulses); x != 1<<64-1 || err != nil {
		t.Errorf("RankSparse gives %d, %v", x, err)
	}
}

// A long vector's pulses are coded as a list, and never spread out.
func TestListsOfALongVector(t *testing.T) {
	book, _ := NewStacked(1000, 4)
	summed, vector := []Pulse{{7, 1}, {500, -2}, {999, 1}}, make([]int, 1000)
	vector[7], vector[500], vector[999] = 1, -2, 1
	index, _ := book.Rank(vector)
	if got, err := book.UnrankSparse(nil, index); err != nil || !slices.Equal(got, summed) {
		t.Errorf("UnrankSparse gives %v, %v", got, err)
	}
	for _, list := range [][]Pulse{summed, {{999, 1}, {500, -2}, {7, 1}}, {{7, 1}, {500, -1}, {500, -1}, {999, 1}}, {{7, 1}, {8, 0}, {500, -2}, {999, 1}}} {
		if got, err := book.RankSparse(list); got != index || err != nil {
			t.Errorf("RankSparse(%v) = %d, %v; want %d", list, got, err, index)
		}
	}
}

func TestNamesOfOrders(t *testing.T) {
	if got := fmt.Sprint(Order(-1), Colex, Lex, RevLex, Split, Split+1); got != "Order(-1) colex lex revlex split Order(4)" {
		t.Error(got)
	}
}
