// Package wide has natural numbers of any size that stay off the heap below 2^128.
package wide

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// A Nat is an immutable natural number. It lives in two uint64s while it
// fits and moves to a big.Int when it does not. So each code is written once for
// the uint64 and the math/big calls, and allocates only for a size past 128 bits.
type Nat struct {
	Lo, Hi uint64
	Big    *big.Int // nil below 2^128
}

// One is 1.
var One = Nat{Lo: 1}

// FromBig wraps z, which must not be negative and must not change afterwards.
func FromBig(z *big.Int) (x Nat) {
	words := z.Bits()
	if len(words)*bits.UintSize > 128 {
		return Nat{Big: z}
	}
	for i, word := range words {
		if at := i * bits.UintSize; at < 64 {
			x.Lo |= uint64(word) << at
		} else {
			x.Hi |= uint64(word) << (at - 64)
		}
	}
	return x
}

// FromInt converts n, which must not be negative.
func FromInt(n int) Nat { return Nat{Lo: uint64(n)} }

// ToBig returns x as a big.Int that the caller must not change.
func (x Nat) ToBig() *big.Int {
	if x.Big != nil {
		return x.Big
	}
	return x.CopyTo(new(big.Int))
}

// CopyTo sets dst to x, and returns it.
func (x Nat) CopyTo(dst *big.Int) *big.Int {
	switch {
	case x.Big != nil:
		return dst.Set(x.Big)
	case x.Hi == 0:
		return dst.SetUint64(x.Lo)
	}
	var bytes [16]byte
	binary.BigEndian.PutUint64(bytes[:], x.Hi)
	binary.BigEndian.PutUint64(bytes[8:], x.Lo)
	return dst.SetBytes(bytes[:])
}

// IsZero reports whether x is 0.
func (x Nat) IsZero() bool { return x == Nat{} }

// IsUint64 reports whether x is just x.Lo.
func (x Nat) IsUint64() bool { return x.Hi == 0 && x.Big == nil }

// Less reports whether x < y.
func (x Nat) Less(y Nat) bool {
	if x.Big == nil {
		return y.Big != nil || x.Hi < y.Hi || x.Hi == y.Hi && x.Lo < y.Lo
	}
	return y.Big != nil && x.Big.Cmp(y.Big) < 0
}

// Add returns x+y.
func (x Nat) Add(y Nat) Nat {
	lo, carry := bits.Add64(x.Lo, y.Lo, 0)
	hi, carry := bits.Add64(x.Hi, y.Hi, carry)
	if x.Big == nil && y.Big == nil && carry == 0 {
		return Nat{Lo: lo, Hi: hi}
	}
	return Nat{Big: new(big.Int).Add(x.ToBig(), y.ToBig())}
}

// Sub returns x−y, for y ≤ x.
func (x Nat) Sub(y Nat) Nat {
	if x.Big == nil {
		lo, borrow := bits.Sub64(x.Lo, y.Lo, 0)
		return Nat{Lo: lo, Hi: x.Hi - y.Hi - borrow}
	}
	return FromBig(new(big.Int).Sub(x.Big, y.ToBig()))
}

// timesUint64 returns the 192 bits of x·a, for x below 2^128.
func (x Nat) timesUint64(a uint64) (top, hi, lo uint64) {
	carried, lo := bits.Mul64(x.Lo, a)
	top, hi = bits.Mul64(x.Hi, a)
	hi, carry := bits.Add64(hi, carried, 0)
	return top + carry, hi, lo
}

// Mul returns x·y.
func (x Nat) Mul(y Nat) Nat {
	if x.IsUint64() {
		x, y = y, x
	}
	top, hi, lo := x.timesUint64(y.Lo)
	if x.Big == nil && y.IsUint64() && top == 0 {
		return Nat{Lo: lo, Hi: hi}
	}
	return FromBig(new(big.Int).Mul(x.ToBig(), y.ToBig()))
}

// DivMod divides x by y, which must not be 0.
func (x Nat) DivMod(y Nat) (quotient, remainder Nat) {
	switch {
	case x.Less(y):
		return Nat{}, x
	case x.Big != nil:
		q, r := new(big.Int).QuoRem(x.Big, y.ToBig(), new(big.Int))
		return FromBig(q), FromBig(r)
	case y.Hi == 0:
		quotient.Hi, remainder.Lo = x.Hi/y.Lo, x.Hi%y.Lo
		quotient.Lo, remainder.Lo = bits.Div64(remainder.Lo, x.Lo, y.Lo)
		return quotient, remainder
	}
	// Dividing by the top 64 bits of y gives the quotient, or one more.
	shift := bits.Len64(y.Hi)
	q, _ := bits.Div64(x.Hi>>shift, x.Hi<<(64-shift)|x.Lo>>shift, y.Hi<<(64-shift)|y.Lo>>shift)
	quotient.Lo = q - 1
	remainder = x.Sub(y.Mul(quotient))
	if !remainder.Less(y) {
		return Nat{Lo: q}, remainder.Sub(y)
	}
	return quotient, remainder
}

// MulDiv returns floor(x·a/b). The product has 192 bits, so only a result
// past 128 bits allocates.
func (x Nat) MulDiv(a, b uint64) (q Nat) {
	top, hi, lo := x.timesUint64(a)
	if x.Big == nil && top < b {
		if top != 0 || hi >= b {
			q.Hi, hi = bits.Div64(top, hi, b)
		}
		q.Lo, _ = bits.Div64(hi, lo, b)
		return q
	}
	var factor big.Int
	z := new(big.Int).Mul(x.ToBig(), factor.SetUint64(a))
	return FromBig(z.Quo(z, factor.SetUint64(b)))
}

// Scale is MulDiv for factors that are ints.
func (x Nat) Scale(a, b int) Nat { return x.MulDiv(uint64(a), uint64(b)) }

// Part cuts whole into n equal parts, and returns the one that x lies in:
// floor(x·n/whole), for x < whole. It allocates only for a whole past 128 bits.
func (x Nat) Part(n int, whole Nat) int {
	if whole.IsUint64() {
		return int(x.MulDiv(uint64(n), whole.Lo).Lo)
	}
	if whole.Big != nil {
		part, _ := x.Scale(n, 1).DivMod(whole)
		return int(part.Lo)
	}
	// Here x·n may not fit 128 bits. Floats are off by far less than the margin, so
	// the right part is the estimate or, seldom, the one before.
	const margin = 0.001
	part := min(int(x.float()/whole.float()*float64(n)+margin), n-1)
	top, hi, lo := x.timesUint64(uint64(n))
	startTop, startHi, startLo := whole.timesUint64(uint64(part))
	if top < startTop || top == startTop && (Nat{Lo: lo, Hi: hi}).Less(Nat{Lo: startLo, Hi: startHi}) {
		return part - 1
	}
	return part
}

// float rounds an x below 2^128. Lo is converted in halves, because the conversion of a uint64
// branches on its top bit, which the processor cannot predict.
func (x Nat) float() float64 {
	lo := float64(uint32(x.Lo>>32))*(1<<32) + float64(uint32(x.Lo))
	return float64(x.Hi)*(1<<64) + lo
}

// Power returns base^exponent.
func Power(base, exponent int) Nat {
	if base == 2 && exponent < 64 {
		return Nat{Lo: 1 << exponent}
	}
	// Where no product can overflow, a uint64 will do. That saves about a tenth
	// of the time for a code of 6 pulses with 100 amplitudes.
	if exponent <= 64 && exponent*bits.Len(uint(base)) <= 64 {
		power := uint64(1)
		for range exponent {
			power *= uint64(base)
		}
		return Nat{Lo: power}
	}
	result, square := One, FromInt(base)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 != 0 {
			result = result.Mul(square)
		}
		if exponent > 1 {
			square = square.Mul(square)
		}
	}
	return result
}

// BitLen returns the number of binary digits of x.
func (x Nat) BitLen() int {
	switch {
	case x.Big != nil:
		return x.Big.BitLen()
	case x.Hi != 0:
		return 64 + bits.Len64(x.Hi)
	}
	return bits.Len64(x.Lo)
}

// Log returns the natural logarithm of x.
func (x Nat) Log() float64 {
	if x.Big == nil {
		return math.Log(x.float())
	}
	shift := x.Big.BitLen() - 64
	top := new(big.Int).Rsh(x.Big, uint(shift))
	return math.Log(float64(top.Uint64())) + float64(shift)*math.Ln2
}
