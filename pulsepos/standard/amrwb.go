package standard

import (
	"fmt"
	"math/bits"
)

// amrWB lists the formats of 3GPP TS 26.190, which is also ITU-T G.722.2.
func amrWB() (list []*Format) {
	// These two pulses have minus bits, so the plus bits of singles will not do.
	twelve := &Format{name: "amr-wb-12", slots: 64, layouts: only(interleave(64, halving(5), 1, 1)...)}
	list = append(list, wired(twelve, []span{{0, 0, 6}, {1, 0, 6}}))

	widths := [...]int{1: 5, 9, 13, 16, 20, 22}
	for _, mode := range []struct{ pulses, lows []int }{
		{[]int{1, 1, 1, 1}, nil}, {[]int{2, 2, 2, 2}, nil}, {[]int{3, 3, 2, 2}, nil}, {[]int{3, 3, 3, 3}, nil},
		{[]int{4, 4, 4, 4}, []int{14, 14, 14, 14}}, {[]int{5, 5, 4, 4}, []int{10, 10, 14, 14}}, {[]int{6, 6, 6, 6}, []int{11, 11, 11, 11}},
	} {
		highs := make([]int, len(mode.pulses))
		for t, k := range mode.pulses {
			highs[t] = widths[k]
			if mode.lows != nil {
				highs[t] -= mode.lows[t]
			}
		}
		f := wired(&Format{slots: 64, layouts: only(interleave(64, halving(4), mode.pulses...)...)}, cut(highs, mode.lows)...)
		f.name = fmt.Sprint("amr-wb-", f.Bits())
		list = append(list, f)
	}
	for k := 1; k < len(widths); k++ {
		f := &Format{name: fmt.Sprint("amr-wb-track-", k), slots: 16, layouts: only(interleave(16, halving(4), k)...)}
		list = append(list, wired(f, []span{{0, 0, widths[k]}}))
	}
	for _, f := range list {
		if f.layouts[0].tracks[0].pulses == 6 {
			f.warmUp = listHalves
		}
	}
	return list
}

// halving is AMR-WB's rule for up to six pulses on a block of 2^n positions. It codes
// some of them on a half of the block, where each takes a bit less.
func halving(n int) rule {
	return rule{func(u units, k int) uint64 { return writeBlock(u, k, n) }, func(index uint64, k int) units { return readBlock(index, k, n) }}
}

// half returns the half of its block that the first pulse is in.
func (u units) half(n int) uint64 { return field(u.position(), n-1, 1) }

// lower counts those of k pulses that are in the lower half of their block.
func (u units) lower(k, n int) int {
	return k - bits.OnesCount64(uint64(u.first(k))&(everyUnit<<((n-1)&63)))
}

// into moves k pulses into a half of a block.
func (u units) into(half uint64, k, n int) units {
	return u | units(half*everyUnit<<((n-1)&63)).first(k)
}

// writeBlock looks at the first k pulses only, and at the low n bits of their positions.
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
		// Three pulses of the fuller half come first, and the others as a pair.
		lower := u.lower(5, n)
		if lower >= 3 {
			return writeBlock(u, 3, n-1)<<(2*n+1) | writePair(u.from(3), n)
		}
		return 1<<(5*n-1) | writeBlock(u.from(lower), 3, n-1)<<(2*n+1) | writePair(u.first(lower).then(lower, u.from(lower+3)), n)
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
		return readBlock(index>>(2*n+1), 3, n-1).into(field(index, 5*n-1, 1), 3, n).then(3, readPair(index, n))
	}
	return readSix(index, n)
}

// writeWithPair takes a pair that shares a half from the first three pulses. It writes
// the one or two others on the whole block, then that half, then the pair.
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

// halfWidth returns the bits of one, two or three pulses on a half of a block.
func halfWidth(k, n int) int { return k*(n-1) + 1 }

// writeHalves writes the pulses of the lower half, then those of the upper.
func writeHalves(u units, lower, upper, n int) uint64 {
	return writeBlock(u, lower, n-1)<<halfWidth(upper, n) | writeBlock(u.from(lower), upper, n-1)
}

func readHalves(index uint64, lower, upper, n int) units {
	return readBlock(index>>halfWidth(upper, n), lower, n-1).then(lower, readBlock(index, upper, n-1).into(1, upper, n))
}

// writeFour starts with the number of pulses in the lower half, mod 4.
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

// writeSix serves only the whole track. It starts with the number of pulses in the emptier half
// and, unless that is three, says which half is the fuller. Then come up to five pulses of that
// half, and the others.
func writeSix(u units) uint64 {
	const n = 4
	lower := u.lower(6, n)
	emptier := min(lower, 6-lower)
	if emptier == 3 {
		return 3<<(6*n-4) | writeHalf(u, 3)<<halfWidth(3, n) | writeHalf(u.from(3), 3)
	}
	if lower < 3 {
		u = u.from(lower).first(6-lower).then(6-lower, u)
	}
	others := max(emptier, 1)
	head := uint64(emptier)<<1 | u.half(n)
	return head<<(6*n-5) | writeHalf(u, 6-others)<<halfWidth(others, n) | writeHalf(u.from(6-others), others)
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
