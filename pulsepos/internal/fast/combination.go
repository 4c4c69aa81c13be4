package fast

import (
	"math/bits"
	"slices"
)

// A Combination is a Trellis of one k and up to 64 bits, arranged for one order. It checks
// and ranks in one pass, with no copy of the slots.
// For 6 of 30 it is 35 to 45 times as fast as the plain form.
type Combination struct {
	trellis           *Trellis
	tops              *topList // nil for a larger shape
	mirrored, fromEnd bool

	// An index is base plus one term for each slot. The terms are laid out like the trellis's entries.
	base      uint64
	terms     []uint64
	n, stride int
}

// NewCombination returns the Combination of t. If mirrored is set, it reads slot s as n−1−s. If fromEnd
// is set too, it counts down from the last index. The flag fromEnd must not be set alone.
func NewCombination(t *Trellis, mirrored, fromEnd bool) *Combination {
	c := &Combination{trellis: t, tops: newTopList(t), mirrored: mirrored, fromEnd: fromEnd, terms: t.entries, n: t.n, stride: t.stride}
	last := len(t.entries) - 1 // that entry is the size, and belongs to no slot
	if mirrored {
		c.terms = slices.Clone(t.entries[:last])
		slices.Reverse(c.terms)
	}
	if fromEnd {
		// To subtract a term is to add its negative, modulo 2^64.
		c.base = t.entries[last] - 1
		for i, term := range c.terms {
			c.terms[i] = -term
		}
	}
	return c
}

// Rank returns the index of k slots, if those are distinct, ascending and in range.
func (c *Combination) Rank(slots []int) (index uint64, known bool) {
	index = c.base
	start, previous := 0, -1
	for _, slot := range slots {
		// A slot past the end of its row pushes the last slot past n, which is checked below.
		if slot <= previous || uint(start+slot) >= uint(len(c.terms)) {
			return 0, false
		}
		index += c.terms[start+slot]
		start += c.stride
		previous = slot
	}
	return index, previous < c.n
}

// Unrank fills dst with the ascending slots of index.
func (c *Combination) Unrank(dst []int, index uint64) {
	if c.fromEnd {
		index = c.base - index
	}
	if c.tops == nil {
		if c.mirrored {
			c.trellis.unrankMirrored(dst, index)
		} else {
			c.trellis.unrank64(dst, index)
		}
		return
	}
	packed := c.tops.slots(index)
	if c.mirrored {
		const everyByte = 0x0101010101010101
		packed = bits.ReverseBytes64(uint64(c.n-1)*everyByte-packed) >> ((64 - 8*len(dst)) & 63)
	}
	if len(dst) < 4 {
		for i := range dst {
			dst[i] = int(byte(packed >> (8 * i & 63)))
		}
		return
	}
	// The first four slots and the last four may overlap.
	unpackFour((*[4]int)(dst), packed)
	unpackFour((*[4]int)(dst[len(dst)-4:]), packed>>(8*(len(dst)-4)&63))
}

func unpackFour(dst *[4]int, packed uint64) {
	dst[0] = int(byte(packed))
	dst[1] = int(byte(packed >> 8))
	dst[2] = int(byte(packed >> 16))
	dst[3] = int(byte(packed >> 24))
}
