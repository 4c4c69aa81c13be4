package fast

import (
	"math/big"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// These tests hold the parts to their formulas. Those of package pulsepos hold each fast path
// as a whole to its plain form.

const budget = 4 << 20

func lowest(k int) []int {
	slots := make([]int, k)
	for i := range slots {
		slots[i] = i
	}
	return slots
}

// besideEveryEntry calls check with the first and the last selection that has each slot in each
// row, and with their colex index. That is where a guide goes wrong.
func besideEveryEntry(n, k int, check func(slots []int, index wide.Nat)) {
	for r := range k {
		for slot := r; slot < n-(k-1-r); slot++ {
			first, last := lowest(k), make([]int, k)
			for i := range k {
				last[i] = slot + i - r
			}
			copy(first[r:], last[r:])
			for _, slots := range [][]int{first, last} {
				var index wide.Nat
				for i, s := range slots {
					index = index.Add(counting.Binomial(s, i+1))
				}
				check(slots, index)
			}
		}
	}
}

func TestATrellisServesEachKOfItsRange(t *testing.T) {
	for _, shape := range [][3]int{
		{1, 1, 1}, {9, 0, 9}, {14, 6, 6}, {33, 6, 6}, {256, 1, 2}, {257, 1, 3}, {67, 33, 33}, {80, 20, 23}, {70, 2, 68}, {300, 12, 12}, {5000, 2, 2},
	} {
		n, fewest, most := shape[0], shape[1], shape[2]
		trellis := NewTrellis(n, fewest, most, budget)
		for _, k := range slices.Compact([]int{fewest, (fewest + most) / 2, most}) {
			got := make([]int, k)
			besideEveryEntry(n, k, func(slots []int, index wide.Nat) {
				trellis.Unrank(got, index)
				if ranked := trellis.Rank(slots); ranked != index || !slices.Equal(got, slots) {
					t.Fatalf("%v: %v gives %v, and %v gives %v", shape, slots, ranked, index, got)
				}
			})
		}
	}
}

func TestATrellisOfBigNumbers(t *testing.T) {
	const n, k = 200, 100
	trellis, got := NewTrellis(n, k, k, budget), make([]int, k)
	last := new(big.Int).Binomial(n, k)
	trellis.Unrank(got, wide.FromBig(last.Sub(last, big.NewInt(1))))
	if got[0] != n-k || trellis.Rank(got).ToBig().Cmp(last) != 0 {
		t.Errorf("the last selection is %v", got)
	}
}

func TestACombinationInEachOrder(t *testing.T) {
	for _, shape := range [][2]int{{2, 1}, {256, 1}, {9, 3}, {9, 4}, {30, 5}, {30, 6}, {23, 8}, {24, 8}, {18, 9}, {256, 3}, {257, 2}, {67, 33}} {
		n, k := shape[0], shape[1]
		for _, order := range [][2]bool{{false, false}, {true, false}, {true, true}} {
			c, got := NewCombination(NewTrellis(n, k, k, budget), order[0], order[1]), make([]int, k)
			besideEveryEntry(n, k, func(slots []int, colex wide.Nat) {
				index := colex.Lo
				if order[0] {
					slices.Reverse(slots)
					for i := range slots {
						slots[i] = n - 1 - slots[i]
					}
				}
				if order[1] {
					index = counting.Binomial(n, k).Lo - 1 - index
				}
				c.Unrank(got, index)
				if ranked, known := c.Rank(slots); !known || ranked != index || !slices.Equal(got, slots) {
					t.Fatalf("%v, %v: %v gives %d, and %d gives %v", shape, order, slots, ranked, index, got)
				}
			})
			// The last slot is repeated, or one too high, or far too high.
			for _, last := range []int{k - 2, n, n + 1, 2 * n} {
				if _, known := c.Rank(append(lowest(k-1), last)); known {
					t.Errorf("%v, %v: it knows the last slot %d", shape, order, last)
				}
			}
		}
	}
}

func TestSuccessorsStepThroughTheirOrders(t *testing.T) {
	const n, k, size = 9, 4, 126
	trellis := NewTrellis(n, k, k, budget)
	inColex, inLex := NewCombination(trellis, false, false), NewCombination(trellis, true, true)
	colex, lex := lowest(k), lowest(k)
	for index := uint64(1); index < size; index++ {
		NextColex(colex)
		NextLex(lex, n)
		a, _ := inColex.Rank(colex)
		b, _ := inLex.Rank(lex)
		if a != index || b != index {
			t.Fatalf("step %d leads to %v and %v", index, colex, lex)
		}
	}
}
