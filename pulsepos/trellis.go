package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/fast"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A trellis numbers the selections of k slots out of n in colex order. With the
// slots ascending, c_1 < … < c_k, the index is (Kabal's Eq. 7)
//
//	C(c_1,1) + C(c_2,2) + … + C(c_k,k)
//
// because C(c_i,i) counts the selections that agree in the slots above c_i, and have all the
// others below it. Slot c_i has from 0 to n−k empty slots below it, so the terms form a table
// of k rows and n−k+1 columns. For 3 of 7:
//
//	empty slots below   0  1  2   3   4
//	c_1                 0  1  2   3   4
//	c_2                 0  1  3   6  10
//	c_3                 0  1  4  10  20
//
// Ranking adds one entry of each row: the slots 1, 3, 6 give 1 + 3 + 20 = 24. Unranking takes
// from each row, last first, the largest entry that does not exceed what is left of the index.
type trellis struct {
	n, k int
	size wide.Nat // C(n,k)

	// For the fast paths; see fastpaths.go.
	table *fast.Trellis
	long  *fast.LongWords
	dual  bool
}

func newTrellis(n, k int) trellis { return trellis{n: n, k: k, size: counting.Binomial(n, k)} }

// rankPlain returns the index of k ascending slots.
func (t *trellis) rankPlain(slots []int) (index wide.Nat) {
	pascal := counting.NewPascal(t.n, t.k, t.size)
	for row := t.k - 1; row >= 0; row-- {
		index = index.Add(pascal.Binomial(slots[row], row+1))
	}
	return index
}

// unrankPlain fills dst with the k ascending slots of index.
func (t *trellis) unrankPlain(dst []int, index wide.Nat) {
	pascal := counting.NewPascal(t.n, t.k, t.size)
	for row := t.k - 1; row >= 0; row-- {
		slot, term := pascal.Largest(row+1, index)
		dst[row] = slot
		index = index.Sub(term)
	}
}

// fromEnd returns the index that is as far from the end as index is from the start.
func (t *trellis) fromEnd(index wide.Nat) wide.Nat { return t.size.Sub(index.Add(wide.One)) }
