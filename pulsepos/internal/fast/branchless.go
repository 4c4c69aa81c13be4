package fast

import "math/bits"

// signMask returns all ones for a negative value, and otherwise 0.
func signMask(value int) int { return value >> (bits.UintSize - 1) }

// withSign negates value if mask is all ones. So withSign(v, signMask(v)) is the size of v.
func withSign(value, mask int) int { return value ^ mask - mask }

// atMost returns 1 if term ≤ x, and otherwise 0.
func atMost(term, x uint64) int {
	_, above := bits.Sub64(x, term, 0)
	return 1 - int(above)
}

// floor returns the place of the last of some ascending terms that does not exceed x. The
// first must not.
func floor(terms []uint64, x uint64) (at int) {
	for n := len(terms); n > 1; n -= n / 2 {
		at += n / 2 & -atMost(terms[at+n/2], x)
	}
	return at
}

// occupied returns a bit for each of up to 64 values that is not zero, the first lowest.
func occupied(values []int) (mask uint64) {
	shiftIn := func(mask uint64, value int) uint64 {
		_, nonzero := bits.Sub64(0, uint64(value), 0)
		mask, _ = bits.Add64(mask, mask, nonzero)
		return mask
	}
	for ; len(values) >= 8; values = values[:len(values)-8] {
		v := (*[8]int)(values[len(values)-8:])
		mask = shiftIn(shiftIn(shiftIn(shiftIn(mask, v[7]), v[6]), v[5]), v[4])
		mask = shiftIn(shiftIn(shiftIn(shiftIn(mask, v[3]), v[2]), v[1]), v[0])
	}
	for i := len(values) - 1; i >= 0; i-- {
		mask = shiftIn(mask, values[i])
	}
	return mask
}
