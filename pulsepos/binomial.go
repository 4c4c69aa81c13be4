package pulsepos

import (
	"math"
	"math/big"
)

// binomial returns C(n,k), which is 0 for k < 0 and for k > n.
func binomial(n, k int) nat {
	if k < 0 || k > n {
		return nat{}
	}
	k = min(k, n-k)
	return one.scaleRun(n-k+1, 1, k, 1)
}

// scaleRun multiplies x by count ratios: a/b, (a+step)/(b+step) and so on. Each
// partial product must be a whole number.
func (x nat) scaleRun(a, b, count, step int) nat {
	// A long run on a big number is cheaper as two product trees and one division.
	const longRun = 16
	for i := 0; i < count; i++ {
		if x.big != nil && count-i >= longRun {
			span := func(first int) *big.Int {
				from, to := int64(first+i*step), int64(first+(count-1)*step)
				return new(big.Int).MulRange(min(from, to), max(from, to))
			}
			z := new(big.Int).Mul(x.big, span(a))
			return natOf(z.Quo(z, span(b)))
		}
		x = x.scale(a+i*step, b+i*step)
	}
	return x
}

// multinomial returns the number of words with counts[s] of each symbol s.
func multinomial(counts []int) nat {
	size, length := one, 0
	for _, count := range counts {
		length += count
		size = size.mul(binomial(length, count))
	}
	return size
}

// logBinomial estimates ln C(n,k), for 0 ≤ k ≤ n.
func logBinomial(n, k int) float64 {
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

// logMultinomial estimates ln multinomial(counts).
func logMultinomial(counts []int) float64 {
	sum, length := 0.0, 0
	for _, count := range counts {
		length += count
		sum += logBinomial(length, count)
	}
	return sum
}

// bisect returns the last value in [low, high) for which holds is true. It must
// be true of low and, once false, stay so.
func bisect(low, high int, holds func(int) bool) int {
	for high-low > 1 {
		if middle := low + (high-low)/2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// weightedSearch is bisect for the highest of k slots that remain in [low,
// high). That slot is expected near the top, so Ormrod's search first comes down
// in strides of a k-th of the range. All k slots cost O(k·log(n/k)) probes.
func weightedSearch(low, high, k int, holds func(int) bool) int {
	stride := (high-low)/k + 1
	for ; high-stride > low; high -= stride {
		if holds(high - stride) {
			return bisect(high-stride, high, holds)
		}
	}
	return bisect(low, high, holds)
}
