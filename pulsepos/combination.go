package pulsepos

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewCombination returns the code of k distinct slots out of n, of size C(n,k).
//
// With [Colex], the index of c_1 < … < c_k is C(c_1,1) + … + C(c_k,k). [Lex] is
// the order of G.723.1 and of gonum's stat/combin, and [RevLex] is Ormrod's.
func NewCombination(n, k int, order Order) (*Code, error) {
	if err := checkShape(n, k, k); err != nil {
		return nil, err
	}
	c, err := newCombination(n, k, order)
	if err != nil {
		return nil, err
	}
	return newCode(Code{combination: c}, k, c.trellis.size)
}

// A combination is the trellis in any order. The trellis itself is in colex order. Mirroring
// the slots, s to n−1−s, turns that into revlex, and counting from the other end turns revlex
// into lex.
type combination struct {
	trellis trellis
	order   Order
}

func newCombination(n, k int, order Order) (*combination, error) {
	if err := checkOrder(order, Colex, Lex, RevLex); err != nil {
		return nil, err
	}
	if err := checkDistinct(n, k); err != nil {
		return nil, err
	}
	if err := checkLogSize(counting.LogBinomial(n, k)); err != nil {
		return nil, err
	}
	return &combination{newTrellis(n, k), order}, nil
}

func (c *combination) rank(slots []int) (wide.Nat, error) {
	var space scratch.Space
	defer space.Release()
	sorted, err := distinctSlots(&space, slots, c.trellis.n)
	if err != nil {
		return wide.Nat{}, err
	}
	return c.rankSorted(sorted), nil
}

// rankSorted ranks valid ascending slots, which it may overwrite.
func (c *combination) rankSorted(slots []int) wide.Nat {
	if c.order != Colex {
		c.mirror(slots)
	}
	index := c.trellis.rank(slots)
	if c.order == Lex {
		return c.trellis.fromEnd(index)
	}
	return index
}

func (c *combination) unrank(dst []int, index wide.Nat) {
	if c.order == Lex {
		index = c.trellis.fromEnd(index)
	}
	c.trellis.unrank(dst, index)
	if c.order != Colex {
		c.mirror(dst)
	}
}

// mirror turns each slot s into n−1−s, and keeps them ascending.
func (c *combination) mirror(slots []int) {
	slices.Reverse(slots)
	for i, slot := range slots {
		slots[i] = c.trellis.n - 1 - slot
	}
}
