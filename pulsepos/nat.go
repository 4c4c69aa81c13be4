package pulsepos

import (
	"math"
	"math/big"
	"math/bits"
)

// A nat is an immutable natural number. It lives in a machine word while it
// fits and moves to a big.Int when it does not, so that each code is written
// once for the uint64 and the math/big calls, and the former never allocate.
type nat struct {
	word uint64
	big  *big.Int // nil below 2^64
}

var one = nat{word: 1}

// natOf wraps z, which must not be negative and must not change afterwards.
func natOf(z *big.Int) nat {
	if z.IsUint64() {
		return nat{word: z.Uint64()}
	}
	return nat{big: z}
}

func natOfInt(n int) nat { return nat{word: uint64(n)} }

// toBig returns x as a big.Int that the caller must not change.
func (x nat) toBig() *big.Int {
	if x.big != nil {
		return x.big
	}
	return new(big.Int).SetUint64(x.word)
}

func (x nat) copyTo(dst *big.Int) *big.Int {
	if x.big != nil {
		return dst.Set(x.big)
	}
	return dst.SetUint64(x.word)
}

func (x nat) isZero() bool { return x == nat{} }

func (x nat) less(y nat) bool {
	if x.big == nil {
		return y.big != nil || x.word < y.word
	}
	return y.big != nil && x.big.Cmp(y.big) < 0
}

func (x nat) add(y nat) nat {
	if sum := x.word + y.word; x.big == nil && y.big == nil && sum >= x.word {
		return nat{word: sum}
	}
	return nat{big: new(big.Int).Add(x.toBig(), y.toBig())}
}

// sub returns x−y, for y ≤ x.
func (x nat) sub(y nat) nat {
	if x.big == nil {
		return nat{word: x.word - y.word}
	}
	return natOf(new(big.Int).Sub(x.big, y.toBig()))
}

func (x nat) mul(y nat) nat {
	if hi, lo := bits.Mul64(x.word, y.word); x.big == nil && y.big == nil && hi == 0 {
		return nat{word: lo}
	}
	return natOf(new(big.Int).Mul(x.toBig(), y.toBig()))
}

func (x nat) divMod(y nat) (quotient, remainder nat) {
	if x.big == nil {
		if y.big != nil {
			return nat{}, x
		}
		return nat{word: x.word / y.word}, nat{word: x.word % y.word}
	}
	q, r := new(big.Int).QuoRem(x.big, y.toBig(), new(big.Int))
	return natOf(q), natOf(r)
}

// mulDiv returns floor(x·a/b). The product has 128 bits, so only a result past
// 64 bits leaves the machine word.
func (x nat) mulDiv(a, b uint64) nat {
	if hi, lo := bits.Mul64(x.word, a); x.big == nil && hi < b {
		q, _ := bits.Div64(hi, lo, b)
		return nat{word: q}
	}
	var factor big.Int
	z := new(big.Int).Mul(x.toBig(), factor.SetUint64(a))
	return natOf(z.Quo(z, factor.SetUint64(b)))
}

// scale is mulDiv for factors that are ints.
func (x nat) scale(a, b int) nat { return x.mulDiv(uint64(a), uint64(b)) }

func power(base, exponent int) nat {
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
	if x.big != nil {
		return x.big.BitLen()
	}
	return bits.Len64(x.word)
}

// log returns the natural logarithm of x.
func (x nat) log() float64 {
	if x.big == nil {
		return math.Log(float64(x.word))
	}
	shift := x.big.BitLen() - 64
	top := new(big.Int).Rsh(x.big, uint(shift))
	return math.Log(float64(top.Uint64())) + float64(shift)*math.Ln2
}
