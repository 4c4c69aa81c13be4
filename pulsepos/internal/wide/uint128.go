package wide

import "math/bits"

// A Uint128 is a number for the fast paths. Unlike those of a Nat, its methods are inlined.
type Uint128 struct{ Lo, Hi uint64 }

// Uint128 converts an x below 2^128.
func (x Nat) Uint128() Uint128 { return Uint128{x.Lo, x.Hi} }

// Nat converts x.
func (x Uint128) Nat() Nat { return Nat{Lo: x.Lo, Hi: x.Hi} }

// Add returns x+y, modulo 2^128.
func (x Uint128) Add(y Uint128) Uint128 {
	lo, carry := bits.Add64(x.Lo, y.Lo, 0)
	hi, _ := bits.Add64(x.Hi, y.Hi, carry)
	return Uint128{lo, hi}
}

// Sub returns x−y, for y ≤ x.
func (x Uint128) Sub(y Uint128) Uint128 {
	lo, borrow := bits.Sub64(x.Lo, y.Lo, 0)
	hi, _ := bits.Sub64(x.Hi, y.Hi, borrow)
	return Uint128{lo, hi}
}

// Less reports whether x < y.
func (x Uint128) Less(y Uint128) bool {
	_, borrow := bits.Sub64(x.Lo, y.Lo, 0)
	_, borrow = bits.Sub64(x.Hi, y.Hi, borrow)
	return borrow != 0
}
