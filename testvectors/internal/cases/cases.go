// Package cases chooses the test cases that are most likely to find a fault in an implementation.
//
// A wrong table entry shows when a ranker adds it. An unranker only compares the index with the entry.
// There the fault shows only at the entry's border: at the first index that has the entry, or at the
// index before that. So most cases come in such pairs.
package cases

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
)

// A chooser collects the cases of one code, and keeps count of what they cover.
type chooser struct {
	rng *rand.Rand
	// kinds names what it has tried to cover, in that order.
	kinds   []string
	tallies map[string]*tally
}

type tally struct {
	covered int
	all     *big.Int // nil if there are too many to count
}

func newChooser() *chooser { return &chooser{rng: NewRandom(0), tallies: map[string]*tally{}} }

// count notes that the cases cover another covered things of a kind, out of another all. A nil all means too many to count.
func (c *chooser) count(kind string, covered int, all *big.Int) {
	if c.tallies[kind] == nil {
		c.kinds = append(c.kinds, kind)
		c.tallies[kind] = &tally{all: new(big.Int)}
	}
	t := c.tallies[kind]
	t.covered += covered
	if all == nil || t.all == nil {
		t.all = nil
	} else {
		t.all.Add(t.all, all)
	}
}

// covers says in words what is covered.
func (c *chooser) covers() (lines []string) {
	for _, kind := range c.kinds {
		switch t := c.tallies[kind]; {
		case t.all == nil || t.all.BitLen() > 64:
			lines = append(lines, fmt.Sprintf("only %d of the %s, which are too many", t.covered, kind))
		case t.all.Cmp(big.NewInt(int64(t.covered))) > 0:
			lines = append(lines, fmt.Sprintf("only %d of the %d %s", t.covered, t.all, kind))
		case t.covered > 0:
			lines = append(lines, fmt.Sprintf("all %s (%d)", kind, t.covered))
		}
	}
	return lines
}

// sample yields the numbers from 0 to all−1. If there are more than limit, it yields limit of them,
// evenly spread from the first to the last. It counts them as covered things of a kind.
func (c *chooser) sample(kind string, all *big.Int, limit int) iter.Seq[*big.Int] {
	n := max(limit, 2)
	if all.Cmp(big.NewInt(int64(n))) < 0 {
		n = int(all.Int64())
	}
	c.count(kind, n, all)
	return func(yield func(*big.Int) bool) {
		for i := range n {
			at := new(big.Int).Mul(big.NewInt(int64(i)), anatomy.Plus(all, -1))
			at.Quo(at, big.NewInt(int64(max(n-1, 1))))
			if !yield(at) {
				return
			}
		}
	}
}

func product(factors ...int) *big.Int {
	p := big.NewInt(1)
	for _, factor := range factors {
		p.Mul(p, big.NewInt(int64(factor)))
	}
	return p
}

// withBorder appends an index and the one before it.
func withBorder(indices []*big.Int, first *big.Int) []*big.Int {
	if first.Sign() > 0 {
		indices = append(indices, anatomy.Plus(first, -1))
	}
	return append(indices, first)
}

// sorted sorts indices, and drops those that are repeated.
func sorted(indices []*big.Int) []*big.Int {
	slices.SortFunc(indices, (*big.Int).Cmp)
	return slices.CompactFunc(indices, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// A digit is one part of an index in mixed radix, and the values that it must take.
type digit struct {
	radix  *big.Int
	values []*big.Int
}

// join returns indices in which each digit takes all its values. The first digit is the most
// significant. All digits change at once, so there are only as many indices as the longest list has values.
func join(digits ...digit) (indices []*big.Int) {
	longest := 0
	for _, d := range digits {
		longest = max(longest, len(d.values))
	}
	for i := range longest {
		index := new(big.Int)
		for place, d := range digits {
			// Each digit starts at another place, or equal digits could be swapped unnoticed.
			index = anatomy.Join(index, d.radix, d.values[(i+place)%len(d.values)])
		}
		indices = append(indices, index)
	}
	return indices
}

// NewRandom returns random numbers that are the same on every machine.
func NewRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Below returns a random number below size. That of math/big depends on the processor's word.
func Below(rng *rand.Rand, size *big.Int) *big.Int {
	bytes := make([]byte, size.BitLen()/8+9)
	for i := range bytes {
		bytes[i] = byte(rng.Uint64())
	}
	x := new(big.Int).SetBytes(bytes)
	return x.Mod(x, size)
}
