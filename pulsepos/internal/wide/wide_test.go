package wide

import (
	"math/big"
	"math/rand"
	"testing"
)

func TestNatAgainstBig(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	// Numbers beside a power of two find the carries; random ones the rest.
	draw := func(maxBits int) *big.Int {
		z := new(big.Int).Lsh(big.NewInt(1), uint(2+rng.Intn(maxBits-1)))
		if rng.Intn(2) == 0 {
			z.Rand(rng, z)
			return z.SetBit(z, 0, 1)
		}
		return z.Add(z, big.NewInt(int64(rng.Intn(4)-2)))
	}
	for range 50000 {
		x, y, a, b := draw(140), draw(140), draw(63), draw(63)
		check := func(op string, got Nat, want *big.Int) {
			if got.ToBig().Cmp(want) != 0 || got.BitLen() != want.BitLen() || (got.Big != nil) != (want.BitLen() > 128) {
				t.Fatalf("%s of %v and %v (%v/%v) = %v, want %v", op, x, y, a, b, got.ToBig(), want)
			}
		}
		m, n, z := FromBig(x), FromBig(y), new(big.Int)
		q, r := m.DivMod(n)
		check("add", m.Add(n), z.Add(x, y))
		check("sub", m.Add(n).Sub(n), x)
		check("mul", m.Mul(n), z.Mul(x, y))
		check("div", q, z.Quo(x, y))
		check("mod", r, z.Rem(x, y))
		check("mulDiv", m.MulDiv(a.Uint64(), b.Uint64()), z.Quo(z.Mul(x, a), b))
		if x.Cmp(y) < 0 {
			// Beside the start of a part is where an estimate goes wrong.
			parts := big.NewInt(1 + rng.Int63n(1<<rng.Intn(31)))
			start := new(big.Int).Rand(rng, parts)
			start.Quo(start.Mul(start, y), parts)
			for _, x := range []*big.Int{x, start, new(big.Int).Add(start, big.NewInt(1))} {
				if x.Cmp(y) < 0 {
					check("part", FromInt(FromBig(x).Part(int(parts.Int64()), n)), z.Quo(z.Mul(x, parts), y))
				}
			}
		}
		if sum := m.Add(n); sum.Big == nil {
			a, b := m.Uint128(), n.Uint128()
			if a.Add(b).Nat() != sum || a.Add(b).Sub(b) != a || a.Less(b) != m.Less(n) {
				t.Fatalf("as Uint128, %v and %v go wrong", x, y)
			}
		}
		if m.Less(n) != (x.Cmp(y) < 0) {
			t.Fatalf("less(%v, %v) is wrong", x, y)
		}
	}
}

// A base beside a power of two brings a power close to 2^64 or 2^128, where the arithmetic changes.
func TestPowerAgainstBig(t *testing.T) {
	for shift := range 31 {
		for _, base := range []int{1<<shift - 1, 1 << shift, 1<<shift + 1} {
			for exponent := range 131 {
				want := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
				if got := Power(base, exponent).ToBig(); got.Cmp(want) != 0 {
					t.Fatalf("%d^%d = %v, want %v", base, exponent, got, want)
				}
			}
		}
	}
}
