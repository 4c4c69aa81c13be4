package pulsepos

import (
	"fmt"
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
	return (&Code{composition: c}).finish(n, c.bars.Size)
}

// A composition is a row of k units cut by n−1 bars, and the bars' places are a
// combination in the same lex order. Colex is lex on the counts read backward.
type composition struct {
	sum      int
	backward bool
	bars     *combination
}

func (c *composition) rank(counts []int) (wide.Nat, error) {
	if err := checkSum(counts, c.sum); err != nil {
		return wide.Nat{}, err
	}
	var s scratch.Space
	defer s.Release()
	bars := s.Clone(counts)
	if c.backward {
		slices.Reverse(bars)
	}
	bars = bars[:len(bars)-1]
	for i := 1; i < len(bars); i++ {
		bars[i] += bars[i-1] + 1
	}
	return c.bars.rankSorted(bars), nil
}

func (c *composition) unrank(dst []int, x wide.Nat) {
	last := len(dst) - 1
	c.bars.unrank(dst[:last], x)
	dst[last] = c.bars.N
	for i := last; i > 0; i-- {
		dst[i] -= dst[i-1] + 1
	}
	if c.backward {
		slices.Reverse(dst)
	}
}

// checkSum checks that counts are not negative and sum to want.
func checkSum(counts []int, want int) error {
	left := want
	for i, count := range counts {
		if count < 0 {
			return errNegativeCount(count, i)
		}
		if count > left {
			return fmt.Errorf("%w: the counts sum to more than %d", ErrVector, want)
		}
		left -= count
	}
	if left != 0 {
		return fmt.Errorf("%w: the counts sum to %d, want %d", ErrVector, want-left, want)
	}
	return nil
}
