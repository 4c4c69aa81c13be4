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

	// One of these is set. They are not behind an interface, because a call
	// through one would move the caller's vector to the heap.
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
}

// finish gives c its vector length and size.
func (c *Code) finish(length int, size wide.Nat) (*Code, error) {
	c.length = length
	if err := c.setSize(size); err != nil {
		return nil, err
	}
	return c, nil
}

// Len returns the number of values in a vector.
func (c *Code) Len() int { return c.length }

// Size returns the number of vectors, as a new big.Int.
func (c *Code) Size() *big.Int { return c.size.CopyTo(new(big.Int)) }

// Bits returns the width of an index, ceil(log2(Size)).
func (c *Code) Bits() int { return c.bits }

// Rank returns the index of vector. It returns [ErrOverflow] if Bits exceeds 64.
func (c *Code) Rank(vector []int) (uint64, error) {
	if comb := c.combination; comb != nil && comb.direct && len(vector) == c.length {
		if x, ok := comb.ranker.Rank(vector); ok {
			return x, nil
		}
	}
	if c.bits > 64 {
		return 0, c.errOverflow()
	}
	x, err := c.rank(vector)
	return x.Lo, err
}

// Unrank fills dst with the vector of index. It returns [ErrOverflow] if Bits
// exceeds 64.
func (c *Code) Unrank(dst []int, index uint64) error {
	if comb := c.combination; comb != nil && comb.direct && len(dst) == c.length && index < c.size.Lo {
		if comb.order == Colex {
			comb.Words.Unrank(dst, index)
		} else {
			comb.Words.UnrankMirrored(dst, comb.flipWord(index))
		}
		return nil
	}
	if s := c.signed; s != nil && s.tabled != nil && len(dst) == c.length && c.bits <= 64 && index < c.size.Lo {
		s.tabled.unrank(dst, wide.Nat{Lo: index})
		return nil
	}
	if err := c.checkWord(index); err != nil {
		return err
	}
	return c.unrank(dst, wide.Nat{Lo: index})
}

// RankBig sets dst to the index of vector.
func (c *Code) RankBig(dst *big.Int, vector []int) error {
	if dst == nil {
		return errNilDst
	}
	x, err := c.rank(vector)
	if err == nil {
		x.CopyTo(dst)
	}
	return err
}

// UnrankBig fills dst with the vector of index.
func (c *Code) UnrankBig(dst []int, index *big.Int) error {
	if err := c.checkBig(index); err != nil {
		return err
	}
	return c.unrank(dst, wide.FromBig(index))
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
		for x := first; x.Less(c.size); x = x.Add(wide.One) {
			if c.combination != nil && x != first {
				c.combination.next(vector)
			} else {
				_ = c.unrank(vector, x) // the length is right
			}
			copy(lent, vector)
			if !yield(lent) {
				return
			}
		}
	}, nil
}

func (c *Code) rank(vector []int) (wide.Nat, error) {
	switch {
	case len(vector) != c.length:
		return wide.Nat{}, errLength(len(vector), c.length)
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

// unrank takes an index below the size.
func (c *Code) unrank(dst []int, x wide.Nat) error {
	switch {
	case len(dst) != c.length:
		return errLength(len(dst), c.length)
	case c.combination != nil:
		c.combination.unrank(dst, x)
	case c.multiset != nil:
		c.multiset.unrank(dst, x)
	case c.composition != nil:
		c.composition.unrank(dst, x)
	case c.multilevel != nil:
		c.multilevel.unrank(dst, x)
	case c.repeats != nil:
		c.repeats.unrank(dst, x)
	case c.category != nil:
		c.category.unrank(dst, x)
	case c.signed != nil:
		c.signed.unrank(dst, x)
	case c.pvq != nil:
		c.pvq.unrank(dst, x)
	case c.mpvq != nil:
		c.mpvq.unrank(dst, x)
	case c.tracks != nil:
		c.tracks.unrank(dst, x)
	}
	return nil
}
