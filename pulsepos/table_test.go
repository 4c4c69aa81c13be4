package pulsepos_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
)

func ExampleCode_Trellises() {
	code, _ := pulsepos.NewCombination(7, 3, pulsepos.Colex)
	trellis := code.Trellises()[0]
	for row := range trellis.Rows() {
		var entries []*big.Int
		for column := range trellis.Columns() {
			entries = append(entries, trellis.Entry(row, column))
		}
		fmt.Println(entries)
	}
	// Output:
	// [0 1 2 3 4]
	// [0 1 3 6 10]
	// [0 1 4 10 20]
}

func TestTrellisesOfEachCode(t *testing.T) {
	code := func(c *pulsepos.Code, _ error) *pulsepos.Code { return c }
	book := func(b *pulsepos.Codebook, _ error) *pulsepos.Code { return &b.Code }
	for i, c := range []struct {
		code *pulsepos.Code
		want string // rows of slots
	}{
		{code(pulsepos.NewCombination(9, 4, pulsepos.Lex)), "4/9 "},
		{code(pulsepos.NewMultiset(9, 4)), "4/12 "},
		{code(pulsepos.NewComposition(3, 5, pulsepos.Lex)), "2/7 "},
		{code(pulsepos.NewMultilevel([]int{2, 1}, pulsepos.Colex)), ""},
		{code(pulsepos.NewMultilevel([]int{2, 0, 1}, pulsepos.Split)), "2/3 1/1 "},
		{code(pulsepos.NewRepeats(9, []int{1, 2, 2})), "3/9 "},
		{code(pulsepos.NewCategory(2, 3)), "1/2 2/2 "},
		{book(pulsepos.NewStacked(9, 3)), "1/9 2/9 3/9 "},
		{book(pulsepos.NewPulses(9, 3, 2)), "3/9 "},
		{book(pulsepos.NewCodebook(9, pulsepos.Histogram{1: 3}, pulsepos.Histogram{4: 1}, pulsepos.Histogram{2: 3})), "1/9 3/9 "},
		{book(pulsepos.NewTracks(7, pulsepos.Track{Slots: []int{0, 1, 2}, Pulses: 1}, pulsepos.Track{Slots: []int{3, 4}, Pulses: 2}, pulsepos.Track{Slots: []int{5, 6}, Pulses: 1})), "1/2 2/2 1/3 "},
		{book(pulsepos.NewPVQ(9, 3)), ""},
	} {
		got := ""
		for _, trellis := range c.code.Trellises() {
			got += fmt.Sprintf("%d/%d ", trellis.Rows(), trellis.Slots())
			for _, outside := range [][2]int{{-1, 0}, {0, -1}, {trellis.Rows(), 0}, {0, trellis.Columns()}} {
				if entry := trellis.Entry(outside[0], outside[1]); entry != nil {
					t.Errorf("code %d has the entry %v at %v", i, entry, outside)
				}
			}
		}
		if got != c.want {
			t.Errorf("code %d has the trellises %q, want %q", i, got, c.want)
		}
	}
}

// At the limits, N−K+1 and its like do not fit an int of 32 bits. So this test matters most on 386.
func TestCodesAtTheMostSlots(t *testing.T) {
	const n = pulsepos.MaxSlots
	check := func(code *pulsepos.Code, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		for _, trellis := range code.Trellises() {
			rows, columns := trellis.Rows(), trellis.Columns()
			if want := min(int64(trellis.Slots())-int64(rows)+1, math.MaxInt); int64(columns) != want {
				t.Errorf("%d of %d has %d columns, want %d", rows, trellis.Slots(), columns, want)
			}
			if rows == 0 {
				continue
			}
			want := new(big.Int).Binomial(int64(trellis.Slots()-1), int64(rows))
			if got := trellis.Entry(rows-1, columns-1); got == nil || got.Cmp(want) != 0 {
				t.Errorf("%d of %d has the last entry %v, want %v", rows, trellis.Slots(), got, want)
			}
		}
		last := new(big.Int).Sub(code.Size(), big.NewInt(1))
		for _, index := range []*big.Int{new(big.Int), new(big.Int).Rsh(last, 1), last} {
			vector, back := make([]int, code.Len()), new(big.Int)
			err := errors.Join(code.UnrankBig(vector, index), code.RankBig(back, vector))
			if err != nil || back.Cmp(index) != 0 {
				t.Errorf("the index %v gives %v, and then %v, %v", index, vector, back, err)
			}
		}
	}
	for k := range 4 {
		for _, order := range []pulsepos.Order{pulsepos.Colex, pulsepos.Lex, pulsepos.RevLex} {
			check(pulsepos.NewCombination(n, k, order))
			check(pulsepos.NewComposition(k+1, n-k, order))
		}
		repeating := n - max(k-1, 0)
		check(pulsepos.NewMultiset(repeating, k))
		check(pulsepos.NewCategory(repeating, k))
		check(pulsepos.NewRepeats(n, []int{1, 2, 2}[:k]))
		book, err := pulsepos.NewPulses(4, k, n)
		if err != nil {
			t.Fatal(err)
		}
		check(&book.Code, nil)
	}
}
