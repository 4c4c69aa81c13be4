package standard

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// This file has the rules that several standards share. In the drawings the highest bit is on the left,
// and each field has its width below it. A minus bit is 1 for a negative pulse, and a plus bit is
// 1 for a positive one.

// writeOne codes one pulse as its sign and its position, which has n bits.
//
//	| minus | position |
//	    1        n
func writeOne(u units, n int) uint64    { return u.minus()<<(n&63) | field(u.position(), 0, n) }
func readOne(index uint64, n int) units { return unit(field(index, 0, n), field(index, n, 1)) }

// writePair codes two pulses with only one sign bit. The order of their positions stands for the
// other sign, which is why this is called an ordered pair.
//
//	| minus | p | q |
//	    1     n   n
//
// The minus bit is that of the pulse at p. The pulse at q has the same sign if q ≥ p, and the
// opposite sign if q < p. With n = 4, +1 +2 is 0 0001 0010, and +1 −2 is 1 0010 0001.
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

// pair returns the rule of an ordered pair whose positions have n bits.
func pair(n int) rule {
	return rule{
		func(u units, _ int) uint64 { return writePair(u, n) },
		func(index uint64, _ int) units { return readPair(index, n) },
		explainBlock(n),
	}
}

// singles returns a format of n slots in which each track has one pulse. A layout is given as the
// slots of each track, whose number must be a power of two. The index of a track is:
//
//	| plus | position |
func singles(name string, n int, layouts ...[][]int) *Format {
	f := &Format{name: name, slots: n, layouts: make([]layout, len(layouts))}
	for i, lists := range layouts {
		for _, slots := range lists {
			width := bits.Len(uint(len(slots) - 1))
			f.layouts[i].tracks = append(f.layouts[i].tracks, newTrack(slots, 1, rule{
				func(u units, _ int) uint64 { return writeOne(u^1<<minusBit, width) },
				func(index uint64, _ int) units { return readOne(index, width) ^ 1<<minusBit },
				explainSingle,
			}))
		}
	}
	return f
}

// narrow returns one of the small codebooks of AMR and G.729. They have 40 slots and one pulse on each
// track, and send all positions in one parameter and all signs in another. For three tracks:
//
//	parameter 0: | layout | position 2 | position 1 | position 0 |
//	parameter 1: | plus 2 | plus 1 | plus 0 |
//
// The layout has one bit if there are two layouts, and none if there is one.
func narrow(name string, layouts ...[][]int) *Format {
	positions, signs := []span{{layoutDigit, 0, len(layouts) - 1}}, []span{}
	for t, slots := range slices.Backward(layouts[0]) {
		width := bits.Len(uint(len(slots) - 1))
		positions, signs = append(positions, span{t, 0, width}), append(signs, span{t, width, 1})
	}
	return wired(singles(name, 40, layouts...), positions, signs)
}

// fifths returns the slots of the given tracks of AMR and G.729, whose track t is the slots t, t+5, … t+35.
func fifths(tracks ...int) []int { return grid(40, 5, tracks...) }

// renumber returns slots in a new order, in which slots[p] has the position code(p). A standard
// that sends a Gray code of each position so needs no rule of its own.
func renumber(slots []int, code func(position int) int) []int {
	moved := make([]int, len(slots))
	for position, slot := range slots {
		moved[code(position)] = slot
	}
	return moved
}

// stackedCounts[n][k] is V(n,k), the number of vectors of n signed values whose sizes sum to k.
var stackedCounts = func() (v [maxSlots + 1][9]uint64) {
	for n := range v {
		v[n][0] = 1
		for k := 1; n > 0 && k < len(v[n]); k++ {
			v[n][k] = v[n-1][k] + v[n][k-1] + v[n-1][k-1]
		}
	}
	return v
}()

// selections returns a function that gives a list of codes, in which code k selects k slots of n, for k
// from 0 to most. The function makes the codes at its first call.
func selections(n, most int, order pulsepos.Order) func() []*pulsepos.Code {
	return sync.OnceValue(func() []*pulsepos.Code {
		codes := make([]*pulsepos.Code, most+1)
		for k := range codes {
			codes[k], _ = pulsepos.NewCombination(n, k, order) // a valid shape
		}
		return codes
	})
}
