package pulsepos

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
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
	return (&Code{combination: c}).finish(k, c.Size)
}

// A combination puts a trellis in any order. Mirroring the slots turns colex
// into revlex, and counting from the other end turns that into lex.
type combination struct {
	trellis.Trellis
	order  Order
	direct bool           // the word table serves the slots as they are, not their dual
	ranker trellis.Ranker // if direct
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
	t := trellis.New(n, k, trellis.Budget)
	c := &combination{Trellis: t, order: order, direct: t.Words != nil && 2*k <= n}
	if c.direct {
		c.ranker = t.Words.Ranker(order != Colex, order == Lex, t.Size.Lo)
	}
	return c, nil
}

func checkDistinct(n, k int) error {
	if k > n {
		return fmt.Errorf("%w: %d distinct slots do not fit in N=%d", ErrShape, k, n)
	}
	return nil
}

func (c *combination) rank(slots []int) (wide.Nat, error) {
	var s scratch.Space
	defer s.Release()
	sorted, err := distinctSlots(&s, slots, c.N)
	if err != nil {
		return wide.Nat{}, err
	}
	return c.rankSorted(sorted), nil
}

// rankSorted ranks valid ascending slots, which it may overwrite.
func (c *combination) rankSorted(slots []int) wide.Nat {
	c.mirror(slots)
	return c.flip(c.Rank(slots))
}

func (c *combination) unrank(dst []int, x wide.Nat) {
	c.Unrank(dst, c.flip(x))
	c.mirror(dst)
}

func (c *combination) mirror(slots []int) {
	if c.order == Colex {
		return
	}
	slices.Reverse(slots)
	for i, slot := range slots {
		slots[i] = c.N - 1 - slot
	}
}

func (c *combination) flip(x wide.Nat) wide.Nat {
	if c.order == Lex {
		return c.Reverse(x)
	}
	return x
}

// flipWord is flip for a size that fits a word.
func (c *combination) flipWord(x uint64) uint64 {
	if c.order == Lex {
		return c.Size.Lo - 1 - x
	}
	return x
}

// next turns ascending slots, other than the last, into their successor.
func (c *combination) next(slots []int) {
	if c.order != Lex {
		c.mirror(slots)
		trellis.NextColex(slots)
		c.mirror(slots)
		return
	}
	i := len(slots) - 1
	for slots[i] == c.N-c.K+i {
		i--
	}
	for slots[i]++; i+1 < len(slots); i++ {
		slots[i+1] = slots[i] + 1
	}
}
