package pulsepos

import (
	"fmt"
	"slices"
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
	return (&Code{combination: c}).finish(k, c.size)
}

// A combination puts a trellis in any order. Mirroring the slots turns colex
// into revlex, and counting from the other end turns that into lex.
type combination struct {
	trellis
	order  Order
	direct bool   // the word table serves the slots as they are, not their dual
	ranker ranker // if direct
}

func newCombination(n, k int, order Order) (*combination, error) {
	if err := checkOrder(order, Colex, Lex, RevLex); err != nil {
		return nil, err
	}
	if err := checkDistinct(n, k); err != nil {
		return nil, err
	}
	if err := checkLogSize(logBinomial(n, k)); err != nil {
		return nil, err
	}
	t := newTrellis(n, k, tableBytes)
	c := &combination{trellis: t, order: order, direct: t.words != nil && t.rows == k}
	if c.direct {
		c.ranker = t.words.ranker(order, t.size.lo)
	}
	return c, nil
}

func checkDistinct(n, k int) error {
	if k > n {
		return fmt.Errorf("%w: %d distinct slots do not fit in N=%d", ErrShape, k, n)
	}
	return nil
}

func (c *combination) rank(slots []int) (nat, error) {
	var s scratch
	defer s.release()
	sorted, err := s.distinctSlots(slots, c.n)
	if err != nil {
		return nat{}, err
	}
	return c.rankSorted(sorted), nil
}

// rankSorted ranks valid ascending slots, which it may overwrite.
func (c *combination) rankSorted(slots []int) nat {
	c.mirror(slots)
	return c.flip(c.trellis.rank(slots))
}

func (c *combination) unrank(dst []int, x nat) {
	c.trellis.unrank(dst, c.flip(x))
	c.mirror(dst)
}

func (c *combination) mirror(slots []int) {
	if c.order == Colex {
		return
	}
	slices.Reverse(slots)
	for i, slot := range slots {
		slots[i] = c.n - 1 - slot
	}
}

func (c *combination) flip(x nat) nat {
	if c.order == Lex {
		return c.reverse(x)
	}
	return x
}

// flipWord is flip for a size that fits a word.
func (c *combination) flipWord(x uint64) uint64 {
	if c.order == Lex {
		return c.size.lo - 1 - x
	}
	return x
}

// next turns ascending slots, other than the last, into their successor.
func (c *combination) next(slots []int) {
	if c.order != Lex {
		c.mirror(slots)
		nextColex(slots)
		c.mirror(slots)
		return
	}
	i := len(slots) - 1
	for slots[i] == c.n-c.k+i {
		i--
	}
	for slots[i]++; i+1 < len(slots); i++ {
		slots[i+1] = slots[i] + 1
	}
}

// nextColex raises the lowest slot that has room, and resets those below it.
func nextColex(slots []int) {
	i := 0
	for ; i+1 < len(slots) && slots[i]+1 == slots[i+1]; i++ {
		slots[i] = i
	}
	slots[i]++
}
