package standard

import (
	"fmt"
	"math/bits"
)

// amrWB lists the formats of 3GPP TS 26.190, which is also ITU-T G.722.2.
func amrWB() (list []*Format) {
	// amr-wb-12 has one pulse on each track. It cannot use singles, whose sign bits are 1 for plus.
	twelve := &Format{name: "amr-wb-12", slots: 64, layouts: only(interleave(64, halving(5), 1, 1)...)}
	list = append(list, wired(twelve, []span{{0, 0, 6}, {1, 0, 6}}))

	// The modes from 64 bits on cut each track's index in two, and lows has the bits of the low parts.
	for _, mode := range []struct{ pulses, lows []int }{
		{[]int{1, 1, 1, 1}, nil}, {[]int{2, 2, 2, 2}, nil}, {[]int{3, 3, 2, 2}, nil}, {[]int{3, 3, 3, 3}, nil},
		{[]int{4, 4, 4, 4}, []int{14, 14, 14, 14}}, {[]int{5, 5, 4, 4}, []int{10, 10, 14, 14}}, {[]int{6, 6, 6, 6}, []int{11, 11, 11, 11}},
	} {
		highs := make([]int, len(mode.pulses))
		for t, k := range mode.pulses {
			highs[t] = blockWidth(k, 4)
			if mode.lows != nil {
				highs[t] -= mode.lows[t]
			}
		}
		f := wired(&Format{slots: 64, layouts: only(interleave(64, halving(4), mode.pulses...)...)}, cut(highs, mode.lows)...)
		f.name = fmt.Sprint("amr-wb-", f.Bits())
		list = append(list, f)
	}
	for k := 1; k <= 6; k++ {
		f := &Format{name: fmt.Sprint("amr-wb-track-", k), slots: 16, layouts: only(interleave(16, halving(4), k)...)}
		list = append(list, wired(f, []span{{0, 0, blockWidth(k, 4)}}))
	}
	for _, f := range list {
		if tracks := f.layouts[0].tracks; tracks[0].pulses == 6 {
			f.warmUp = func() {
				for t := range tracks {
					tracks[t].rule.write, tracks[t].rule.read = sixes().write, sixes().read
				}
			}
		}
	}
	return list
}

// halving returns AMR-WB's rule for up to six pulses on a block of 2^n positions.
//
// Of any three pulses, two must lie in the same half of the block. One bit says which half, and those
// two then need a bit less each, so a bit is saved. The rules for more pulses take that idea further:
// they say how the pulses divide between the halves, and code each half as a smaller block.
//
// In the drawings, P1 to P5 stand for the index of one to five pulses, and P2 is the ordered pair. An index
// is on the whole block, unless a half is named. The bit h names a half: 0 the lower, and 1 the upper.
func halving(n int) rule {
	return rule{
		func(u units, k int) uint64 { return writeBlock(u, k, n) },
		func(index uint64, k int) units { return readBlock(index, k, n) },
		explainBlock(n),
	}
}

// blockWidth returns the bits of the index of k pulses on a block of 2^n positions.
func blockWidth(k, n int) int { return k*n + [...]int{1: 1, 1, 1, 0, 0, -2}[k] }

// half returns which half of a block of 2^n positions the first pulse is in.
func (u units) half(n int) uint64 { return field(u.position(), n-1, 1) }

// lower returns how many of the first k pulses are in the lower half of a block of 2^n positions.
func (u units) lower(k, n int) int {
	return k - bits.OnesCount64(uint64(u.first(k))&(everyUnit<<((n-1)&63)))
}

// into takes k pulses whose positions count from the start of a half, and makes them count from the
// start of the block of 2^n positions.
func (u units) into(half uint64, k, n int) units {
	return u | units(half*everyUnit<<((n-1)&63)).first(k)
}

// writeBlock returns the index of the first k pulses of u on a block of 2^n positions. It looks only at
// the low n bits of each position, so a half is coded by passing n−1.
func writeBlock(u units, k, n int) uint64 {
	switch k {
	case 1:
		return writeOne(u, n)
	case 2:
		return writePair(u, n)
	case 3:
		return writeWithPair(u, 1, n)
	case 4:
		return writeFour(u, n)
	case 5:
		return writeFive(u, n)
	}
	return writeSix(u)
}

func readBlock(index uint64, k, n int) units {
	switch k {
	case 1:
		return readOne(index, n)
	case 2:
		return readPair(index, n)
	case 3:
		return readWithPair(index, 1, n)
	case 4:
		return readFour(index, n)
	case 5:
		return readFive(index, n)
	}
	return readSix(index, n)
}

// writeWithPair codes three pulses, or four if others is 2. Among the first three it finds two that share
// a half, and codes those as a pair in that half. The others are coded on the whole block.
//
//	| P1 or P2 of the others | h | P2 in half h |
//	       n+1 or 2n+1         1       2n−1
func writeWithPair(u units, others, n int) uint64 {
	two, rest := u, u.from(2)
	if u.half(n) != u.rest().half(n) {
		two, rest = u.rest(), u.first(1).then(1, u.from(3))
	}
	return writeBlock(rest, others, n)<<(2*n) | two.half(n)<<(2*n-1) | writePair(two, n-1)
}

func readWithPair(index uint64, others, n int) units {
	return readPair(index, n-1).into(field(index, 2*n-1, 1), 2, n).then(2, readBlock(index>>(2*n), others, n))
}

// halfWidth is blockWidth(k, n−1) for up to three pulses.
func halfWidth(k, n int) int { return k*(n-1) + 1 }

// writeHalves codes each half by itself. The arguments lower and upper are their numbers of pulses, up to three.
//
//	| the pulses in the lower half | the pulses in the upper half |
func writeHalves(u units, lower, upper, n int) uint64 {
	return writeBlock(u, lower, n-1)<<halfWidth(upper, n) | writeBlock(u.from(lower), upper, n-1)
}

func readHalves(index uint64, lower, upper, n int) units {
	return readBlock(index>>halfWidth(upper, n), lower, n-1).then(lower, readBlock(index, upper, n-1).into(1, upper, n))
}

// writeFour codes four pulses in 4n bits. It starts with c, the number of pulses in the lower half, mod 4.
// So c is 0 if they are all in one half, and then h says which.
//
//	| c=0 | h | writeWithPair of all four, in half h        |
//	| c=1 | P1 in the lower half | P3 in the upper half     |
//	| c=2 | P2 in the lower half   | P2 in the upper half   |
//	| c=3 | P3 in the lower half     | P1 in the upper half |
//	   2                      4n−2
func writeFour(u units, n int) uint64 {
	if lower := u.lower(4, n); lower%4 != 0 {
		return uint64(lower)<<(4*n-2) | writeHalves(u, lower, 4-lower, n)
	}
	return u.half(n)<<(4*n-3) | writeWithPair(u, 2, n-1)
}

func readFour(index uint64, n int) units {
	if lower := int(field(index, 4*n-2, 2)); lower != 0 {
		return readHalves(index, lower, 4-lower, n)
	}
	return readWithPair(index, 2, n-1).into(field(index, 4*n-3, 1), 4, n)
}

// writeFive codes five pulses. One half has at least three of them. Its first three are coded in that
// half, and the two other pulses on the whole block.
//
//	| h | P3 in half h | P2 |
//	  1       3n−2      2n+1
func writeFive(u units, n int) uint64 {
	lower := u.lower(5, n)
	if lower >= 3 {
		return writeBlock(u, 3, n-1)<<(2*n+1) | writePair(u.from(3), n)
	}
	others := u.first(lower).then(lower, u.from(lower+3))
	return 1<<(5*n-1) | writeBlock(u.from(lower), 3, n-1)<<(2*n+1) | writePair(others, n)
}

func readFive(index uint64, n int) units {
	three := readBlock(index>>(2*n+1), 3, n-1).into(field(index, 5*n-1, 1), 3, n)
	return three.then(3, readPair(index, n))
}

// writeSix codes six pulses on the whole track, in 22 bits. It starts with c, the number of pulses in
// the emptier half. Unless the halves have three each, h then names the fuller half.
//
//	| c=0 | h | P5 in half h        | P1 in half h         |
//	| c=1 | h | P5 in half h        | P1 in the other half |
//	| c=2 | h | P4 in half h    | P2 in the other half     |
//	| c=3 | P3 in the lower half | P3 in the upper half    |
//	   2                       20
func writeSix(u units) uint64 {
	const n = 4
	lower := u.lower(6, n)
	emptier := min(lower, 6-lower)
	if emptier == 3 {
		return 3<<(6*n-4) | writeHalves(u, 3, 3, n)
	}
	if lower < 3 {
		u = u.from(lower).first(6-lower).then(6-lower, u) // the fuller half comes first
	}
	others := max(emptier, 1)
	head := uint64(emptier)<<1 | u.half(n)
	return head<<(6*n-5) | writeHalves(u, 6-others, others, n)
}

func readSix(index uint64, n int) units {
	emptier, fuller := int(field(index, 6*n-4, 2)), field(index, 6*n-5, 1)
	if emptier == 3 {
		return readHalves(index, 3, 3, n)
	}
	others := max(emptier, 1)
	most := readBlock(index>>halfWidth(others, n), 6-others, n-1).into(fuller, 6-others, n)
	return most.then(6-others, readBlock(index, others, n-1).into(fuller^bit(emptier > 0), others, n))
}
