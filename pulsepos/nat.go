package pulsepos

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// A nat is an immutable natural number. It lives in two machine words while it
// fits and moves to a big.Int when it does not. So each code is written once for
// the uint64 and the math/big calls, and allocates only for a size past 128 bits.
type nat struct {
	lo, hi uint64
	big    *big.Int // nil below 2^128
}

var one = nat{lo: 1}

// natOf wraps z, which must not be negative and must not change afterwards.
func natOf(z *big.Int) (x nat) {
	words := z.Bits()
	if len(words)*bits.UintSize > 128 {
		return nat{big: z}
	}
	for i, word := range words {
		if at := i * bits.UintSize; at < 64 {
			x.lo |= uint64(word) << at
		} else {
			x.hi |= uint64(word) << (at - 64)
		}
	}
	return x
}

func natOfInt(n int) nat { return nat{lo: uint64(n)} }

// toBig returns x as a big.Int that the caller must not change.
func (x nat) toBig() *big.Int {
	if x.big != nil {
		return x.big
	}
	return x.copyTo(new(big.Int))
}

func (x nat) copyTo(dst *big.Int) *big.Int {
	switch {
	case x.big != nil:
		return dst.Set(x.big)
	case x.hi == 0:
		return dst.SetUint64(x.lo)
	}
	var bytes [16]byte
	binary.BigEndian.PutUint64(bytes[:], x.hi)
	binary.BigEndian.PutUint64(bytes[8:], x.lo)
	return dst.SetBytes(bytes[:])
}

func (x nat) isZero() bool { return x == nat{} }

// isWord reports whether x is just x.lo.
func (x nat) isWord() bool { return x.hi == 0 && x.big == nil }

func (x nat) less(y nat) bool {
	if x.big == nil {
		return y.big != nil || x.hi < y.hi || x.hi == y.hi && x.lo < y.lo
	}
	return y.big != nil && x.big.Cmp(y.big) < 0
}

func (x nat) add(y nat) nat {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	if hi, carry := bits.Add64(x.hi, y.hi, carry); x.big == nil && y.big == nil && carry == 0 {
		return nat{lo: lo, hi: hi}
	}
	return nat{big: new(big.Int).Add(x.toBig(), y.toBig())}
}

// sub returns x−y, for y ≤ x.
func (x nat) sub(y nat) nat {
	if x.big == nil {
		lo, borrow := bits.Sub64(x.lo, y.lo, 0)
		return nat{lo: lo, hi: x.hi - y.hi - borrow}
	}
	return natOf(new(big.Int).Sub(x.big, y.toBig()))
}

// timesWord returns the three words of x·a, for x below 2^128.
func (x nat) timesWord(a uint64) (top, hi, lo uint64) {
	carried, lo := bits.Mul64(x.lo, a)
	top, hi = bits.Mul64(x.hi, a)
	hi, carry := bits.Add64(hi, carried, 0)
	return top + carry, hi, lo
}

func (x nat) mul(y nat) nat {
	if x.isWord() {
		x, y = y, x
	}
	if top, hi, lo := x.timesWord(y.lo); x.big == nil && y.isWord() && top == 0 {
		return nat{lo: lo, hi: hi}
	}
	return natOf(new(big.Int).Mul(x.toBig(), y.toBig()))
}

func (x nat) divMod(y nat) (quotient, remainder nat) {
	switch {
	case x.less(y):
		return nat{}, x
	case x.big != nil:
		q, r := new(big.Int).QuoRem(x.big, y.toBig(), new(big.Int))
		return natOf(q), natOf(r)
	case y.hi == 0:
		quotient.hi, remainder.lo = x.hi/y.lo, x.hi%y.lo
		quotient.lo, remainder.lo = bits.Div64(remainder.lo, x.lo, y.lo)
		return quotient, remainder
	}
	// Dividing by the top 64 bits of y gives the quotient, or one more.
	shift := bits.Len64(y.hi)
	q, _ := bits.Div64(x.hi>>shift, x.hi<<(64-shift)|x.lo>>shift, y.hi<<(64-shift)|y.lo>>shift)
	quotient.lo = q - 1
	if remainder = x.sub(y.mul(quotient)); !remainder.less(y) {
		return nat{lo: q}, remainder.sub(y)
	}
	return quotient, remainder
}

// mulDiv returns floor(x·a/b). The product has a word to spare, so only a result
// past 128 bits allocates.
func (x nat) mulDiv(a, b uint64) (q nat) {
	if top, hi, lo := x.timesWord(a); x.big == nil && top < b {
		if top != 0 || hi >= b {
			q.hi, hi = bits.Div64(top, hi, b)
		}
		q.lo, _ = bits.Div64(hi, lo, b)
		return q
	}
	var factor big.Int
	z := new(big.Int).Mul(x.toBig(), factor.SetUint64(a))
	return natOf(z.Quo(z, factor.SetUint64(b)))
}

// scale is mulDiv for factors that are ints.
func (x nat) scale(a, b int) nat { return x.mulDiv(uint64(a), uint64(b)) }

func power(base, exponent int) nat {
	if base == 2 && exponent < 64 {
		return nat{lo: 1 << exponent}
	}
	result, square := one, natOfInt(base)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 != 0 {
			result = result.mul(square)
		}
		if exponent > 1 {
			square = square.mul(square)
		}
	}
	return result
}

func (x nat) bitLen() int {
	switch {
	case x.big != nil:
		return x.big.BitLen()
	case x.hi != 0:
		return 64 + bits.Len64(x.hi)
	}
	return bits.Len64(x.lo)
}

// log returns the natural logarithm of x.
func (x nat) log() float64 {
	if x.big == nil {
		return math.Log(float64(x.hi)*(1<<64) + float64(x.lo))
	}
	shift := x.big.BitLen() - 64
	top := new(big.Int).Rsh(x.big, uint(shift))
	return math.Log(float64(top.Uint64())) + float64(shift)*math.Ln2
}
