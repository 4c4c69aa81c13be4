// Package counting has the numbers that count vectors: binomials, multinomials and
// Delannoy numbers, their logarithms, and ways to step from one such number to the next without a table.
package counting

import (
	"math"
	"math/big"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// Binomial returns C(n,k), which is 0 for k < 0 and for k > n.
func Binomial(n, k int) wide.Nat {
	if k < 0 || k > n {
		return wide.Nat{}
	}
	k = min(k, n-k)
	if k >= sieveFrom {
		return wide.FromBig(sievedBinomial(n, k))
	}
	return scaleRun(wide.One, n-k+1, 1, k, 1)
}

// scaleRun multiplies x by count ratios: a/b, (a+step)/(b+step) and so on. Each
// partial product must be a whole number.
func scaleRun(x wide.Nat, a, b, count, step int) wide.Nat {
	// A long run on a big number is cheaper as two product trees and one division.
	const longRun = 16
	for i := 0; i < count; i++ {
		if x.Big != nil && count-i >= longRun {
			span := func(first int) *big.Int {
				from, to := int64(first+i*step), int64(first+(count-1)*step)
				return new(big.Int).MulRange(min(from, to), max(from, to))
			}
			z := new(big.Int).Mul(x.Big, span(a))
			return wide.FromBig(z.Quo(z, span(b)))
		}
		x = x.Scale(a+i*step, b+i*step)
	}
	return x
}

// Signed returns C(n,d)·2^d: the number of ways to choose d of n slots, and a sign for each.
func Signed(n, d int) wide.Nat { return Binomial(n, d).Mul(wide.Power(2, d)) }

// Multinomial returns the number of words with counts[s] of each symbol s.
func Multinomial(counts []int) wide.Nat {
	size, length := wide.One, 0
	for _, count := range counts {
		length += count
		size = size.Mul(Binomial(length, count))
	}
	return size
}

// LogBinomial estimates ln C(n,k), for 0 ≤ k ≤ n.
func LogBinomial(n, k int) float64 {
	k = min(k, n-k)
	if n < 1<<12 {
		return logFactorial(n) - logFactorial(n-k) - logFactorial(k)
	}
	// Stirling's series for n!/(n−k)!, arranged so that nothing large cancels.
	x, y := float64(n), float64(k)
	falling := y*math.Log(x) - (x-y+0.5)*math.Log1p(-y/x) - y + (1/x-1/(x-y))/12
	return falling - logFactorial(k)
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n) + 1)
	return value
}

// LogMultinomial estimates ln multinomial(counts).
func LogMultinomial(counts []int) float64 {
	sum, length := 0.0, 0
	for _, count := range counts {
		length += count
		sum += LogBinomial(length, count)
	}
	return sum
}

// Sum adds values up.
func Sum(values []int) (total int) {
	for _, value := range values {
		total += value
	}
	return total
}
