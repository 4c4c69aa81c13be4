package standard

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// The rules that several standards share. A position has n bits.

// writeOne is a minus bit and the position.
func writeOne(u units, n int) uint64    { return u.minus()<<(n&63) | field(u.position(), 0, n) }
func readOne(index uint64, n int) units { return unit(field(index, 0, n), field(index, n, 1)) }

// writePair is the ordered pair: a minus bit s and two positions p and q. The pulse at p
// has the sign s. That at q has the same if q ≥ p, and otherwise the other.
func writePair(u units, n int) uint64 {
	p, q := u, u.rest()
	if p.minus() != q.minus() {
		p, q = q, p
	}
	return writeOne(p, n)<<(n&63) | field(q.position(), 0, n)
}

func readPair(index uint64, n int) units {
	p, q := readOne(index>>(n&63), n), field(index, 0, n)
	return p.then(1, unit(q, p.minus()^bit(q < p.position())))
}

// pair is the rule of an ordered pair.
func pair(n int) rule {
	return rule{func(u units, _ int) uint64 { return writePair(u, n) }, func(index uint64, _ int) units { return readPair(index, n) }}
}

// singles returns a format with one pulse on each list of slots, whose length is a power of
// two. A track's index is the position, with a plus bit on top.
func singles(name string, n int, layouts ...[][]int) *Format {
	f := &Format{name: name, slots: n, layouts: make([]layout, len(layouts))}
	for i, lists := range layouts {
		for _, slots := range lists {
			width := bits.Len(uint(len(slots) - 1))
			f.layouts[i].tracks = append(f.layouts[i].tracks, newTrack(slots, 1, rule{
				func(u units, _ int) uint64 { return writeOne(u^1<<minusBit, width) },
				func(index uint64, _ int) units { return readOne(index, width) ^ 1<<minusBit },
			}))
		}
	}
	return f
}

// narrow returns singles on 40 slots with two parameters: the layout and the positions,
// and then the plus bits. In both the first pulse is the least significant.
func narrow(name string, layouts ...[][]int) *Format {
	positions, signs := []span{{layoutDigit, 0, len(layouts) - 1}}, []span{}
	for t, slots := range slices.Backward(layouts[0]) {
		width := bits.Len(uint(len(slots) - 1))
		positions, signs = append(positions, span{t, 0, width}), append(signs, span{t, width, 1})
	}
	return wired(singles(name, 40, layouts...), positions, signs)
}

// fifths returns the slots of some of the five tracks that AMR and G.729 have.
func fifths(tracks ...int) []int { return grid(40, 5, tracks...) }

// renumber moves the slot at each position to the position that code gives it.
func renumber(slots []int, code func(position int) int) []int {
	moved := make([]int, len(slots))
	for position, slot := range slots {
		moved[code(position)] = slot
	}
	return moved
}

// stackedCounts[n][k] is the number of vectors of n values whose sizes sum to k.
var stackedCounts = func() (v [maxSlots + 1][9]uint64) {
	for n := range v {
		v[n][0] = 1
		for k := 1; n > 0 && k < len(v[n]); k++ {
			v[n][k] = v[n-1][k] + v[n][k-1] + v[n-1][k-1]
		}
	}
	return v
}()

// selections returns a function that gives the codes of 0 to most distinct slots of n. It makes them once.
func selections(n, most int, order pulsepos.Order) func() []*pulsepos.Code {
	return sync.OnceValue(func() []*pulsepos.Code {
		codes := make([]*pulsepos.Code, most+1)
		for k := range codes {
			codes[k], _ = pulsepos.NewCombination(n, k, order) // a valid shape
		}
		return codes
	})
}
