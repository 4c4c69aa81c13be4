package pulsepos

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewComposition returns the code of n counts that sum to k, of size C(n+k−1,k),
// in the order [Lex], [RevLex] or [Colex] (Mascella, Pelusi and Tallini).
func NewComposition(n, k int, order Order) (*Code, error) {
	if err := checkRepeating(n, k, n); err != nil {
		return nil, err
	}
	c := &composition{sum: k, backward: order == Colex}
	if c.backward {
		order = Lex
	}
	var err error
	if c.bars, err = newCombination(n-1+k, n-1, order); err != nil {
		return nil, err
	}
	return newCode(Code{composition: c}, n, c.bars.trellis.size)
}

// A composition is written as stars and bars: the counts 2, 0, 3 are **||***. The places of
// the n−1 bars are a combination, whose lex order is that of the counts. Colex is lex on the
// counts read backward.
type composition struct {
	sum      int
	backward bool
	bars     *combination
}

func (c *composition) rank(counts []int) (wide.Nat, error) {
	if err := checkSum(counts, c.sum); err != nil {
		return wide.Nat{}, err
	}
	var space scratch.Space
	defer space.Release()
	bars := space.Clone(counts)
	if c.backward {
		slices.Reverse(bars)
	}
	bars = bars[:len(bars)-1]
	for i := 1; i < len(bars); i++ {
		bars[i] += bars[i-1] + 1
	}
	return c.bars.rankSorted(bars), nil
}

func (c *composition) unrank(dst []int, index wide.Nat) {
	last := len(dst) - 1
	c.bars.unrank(dst[:last], index)
	dst[last] = c.bars.trellis.n
	for i := last; i > 0; i-- {
		dst[i] -= dst[i-1] + 1
	}
	if c.backward {
		slices.Reverse(dst)
	}
}
