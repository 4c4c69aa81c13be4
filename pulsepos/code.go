package pulsepos

import (
	"fmt"
	"iter"
	"math/big"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Code is a one-to-one map between a set of vectors and the indices 0 to
// Size−1. It is immutable, and safe for use by many goroutines at once. The zero
// Code has no vectors; use a constructor.
type Code struct {
	indexRange
	length int

	// One of these plain forms is set, and defines the code. They are not behind an interface,
	// because a call through one would move the caller's vector to the heap.
	combination *combination
	multiset    *multiset
	composition *composition
	multilevel  *multilevel
	repeats     *repeats
	category    *category
	signed      *signed
	pvq         *pvq
	mpvq        *mpvq
	tracks      *tracks

	fast fastPaths
}

// newCode completes a Code that has only its plain form.
func newCode(c Code, length int, size wide.Nat) (*Code, error) {
	c.length = length
	if err := c.setSize(size); err != nil {
		return nil, err
	}
	c.addFastPaths(tableBudget)
	return &c, nil
}

// Len returns the number of values in a vector.
func (c *Code) Len() int { return c.length }

// Size returns the number of vectors, as a new big.Int.
func (c *Code) Size() *big.Int { return c.size.CopyTo(new(big.Int)) }

// Bits returns the width of an index, ceil(log2(Size)).
func (c *Code) Bits() int { return c.bits }

// Rank returns the index of vector. It returns [ErrOverflow] if Bits exceeds 64.
func (c *Code) Rank(vector []int) (uint64, error) { return c.rankUint64(vector) }

// Unrank fills dst with the vector of index. It returns [ErrOverflow] if Bits
// exceeds 64.
func (c *Code) Unrank(dst []int, index uint64) error {
	if !c.hasUint64(index) {
		return c.errUint64(index)
	}
	if len(dst) != c.length {
		return errLength(len(dst), c.length)
	}
	c.unrank(dst, wide.Nat{Lo: index})
	return nil
}

// RankBig sets dst to the index of vector.
func (c *Code) RankBig(dst *big.Int, vector []int) error {
	if dst == nil {
		return errNilDst
	}
	index, err := c.rank(vector)
	if err == nil {
		index.CopyTo(dst)
	}
	return err
}

// UnrankBig fills dst with the vector of index.
func (c *Code) UnrankBig(dst []int, index *big.Int) error {
	if err := c.checkBig(index); err != nil {
		return err
	}
	if len(dst) != c.length {
		return errLength(len(dst), c.length)
	}
	c.unrank(dst, wide.FromBig(index))
	return nil
}

// Vectors returns an iterator over the vectors in order, from that of index to the
// last. It yields the same slice each time, so copy a vector to keep it.
func (c *Code) Vectors(index *big.Int) (iter.Seq[[]int], error) {
	if err := c.checkBig(index); err != nil {
		return nil, err
	}
	first := wide.FromBig(new(big.Int).Set(index))
	return func(yield func([]int) bool) {
		vector, lent := make([]int, c.length), make([]int, c.length)
		c.unrank(vector, first)
		for next := first.Add(wide.One); ; next = next.Add(wide.One) {
			copy(lent, vector)
			if !yield(lent) || !next.Less(c.size) {
				return
			}
			c.advance(vector, next)
		}
	}, nil
}

// rankPlain is the definition of rank, for a vector of the right length.
func (c *Code) rankPlain(vector []int) (wide.Nat, error) {
	switch {
	case c.combination != nil:
		return c.combination.rank(vector)
	case c.multiset != nil:
		return c.multiset.rank(vector)
	case c.composition != nil:
		return c.composition.rank(vector)
	case c.multilevel != nil:
		return c.multilevel.rank(vector)
	case c.repeats != nil:
		return c.repeats.rank(vector)
	case c.category != nil:
		return c.category.rank(vector)
	case c.signed != nil:
		return c.signed.rank(vector)
	case c.pvq != nil:
		return c.pvq.rank(vector)
	case c.mpvq != nil:
		return c.mpvq.rank(vector)
	case c.tracks != nil:
		return c.tracks.rank(vector)
	}
	return wide.Nat{}, fmt.Errorf("%w: the zero Code has no vectors", ErrVector)
}

// unrankPlain is the definition of unrank, for a dst of the right length and an index below the size.
func (c *Code) unrankPlain(dst []int, index wide.Nat) {
	switch {
	case c.combination != nil:
		c.combination.unrank(dst, index)
	case c.multiset != nil:
		c.multiset.unrank(dst, index)
	case c.composition != nil:
		c.composition.unrank(dst, index)
	case c.multilevel != nil:
		c.multilevel.unrank(dst, index)
	case c.repeats != nil:
		c.repeats.unrank(dst, index)
	case c.category != nil:
		c.category.unrank(dst, index)
	case c.signed != nil:
		c.signed.unrank(dst, index)
	case c.pvq != nil:
		c.pvq.unrank(dst, index)
	case c.mpvq != nil:
		c.mpvq.unrank(dst, index)
	case c.tracks != nil:
		c.tracks.unrank(dst, index)
	}
}
