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

// floor returns the place of the last term that does not exceed x. The terms must ascend, and the
// first must not exceed x.
func floor(terms []uint64, x uint64) (at int) {
	for n := len(terms); n > 1; n -= n / 2 {
		at += n / 2 & -atMost(terms[at+n/2], x)
	}
	return at
}
