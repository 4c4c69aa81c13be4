package counting

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// This file is a fast path of Binomial. A sparse selection, such as 6600 of 2^31−1, needs a
// large binomial afresh for each slot. Cancelling k! prime by prime takes the place of a long
// division, which would be most of the time.

// From k = sieveFrom on, C(n,k) has more than 128 bits, and the sieve is quicker than dividing.
const sieveFrom = 70

// A sieve holds the working space of one binomial.
type sieve struct {
	primes  []prime
	factors []uint32
	words   []big.Word
	halves  [24][2]big.Int // for each level of the product's tree
}

// A prime comes with its inverse modulo 2^32. Multiplying by the inverse divides a multiple of p by p.
type prime struct{ p, inverse uint32 }

var sieves = sync.Pool{New: func() any { return &sieve{primes: []prime{{p: 2}}} }}

// sievedBinomial returns C(n,k) = (n−k+1)·…·n / k! without dividing large numbers. For each
// power q of a prime, k! has k/q factors of that prime, and the numerator has at least as many
// multiples of q to cancel them against.
func sievedBinomial(n, k int) *big.Int {
	s := sieves.Get().(*sieve)
	defer sieves.Put(s)
	s.findPrimes(uint32(k))
	first, count := uint32(n-k+1), uint32(k)
	factors := slices.Grow(s.factors[:0], k)[:k]
	for i := range factors {
		factors[i] = first + uint32(i)
	}
	for _, p := range s.primes {
		for q, multiples := uint32(1), count/p.p; multiples > 0; multiples /= p.p {
			q *= p.p
			start := q - 1 - (first-1)%q
			for i := start; i < start+multiples*q; i += q {
				if p.p == 2 {
					factors[i] /= 2
				} else {
					factors[i] *= p.inverse
				}
			}
		}
	}

	// What is left of the factors is multiplied together, first into as few big.Words as hold it.
	words, word := s.words[:0], uint(1)
	for _, factor := range factors {
		high, low := bits.Mul(word, uint(factor))
		if high != 0 {
			words, low = append(words, big.Word(word)), uint(factor)
		}
		word = low
	}
	words = append(words, big.Word(word))
	s.factors, s.words = factors, words
	return s.product(new(big.Int), s.words, 0)
}

// findPrimes extends s.primes until its last prime is at least limit.
func (s *sieve) findPrimes(limit uint32) {
	for n := s.primes[len(s.primes)-1].p + 1 | 1; s.primes[len(s.primes)-1].p < limit; n += 2 {
		first := slices.IndexFunc(s.primes, func(p prime) bool { return n%p.p == 0 || p.p*p.p > n })
		if n%s.primes[first].p == 0 {
			continue
		}
		// An odd number is its own inverse to 3 bits, and each of Newton's steps doubles the correct bits.
		inverse := n
		for range 4 {
			inverse *= 2 - n*inverse
		}
		s.primes = append(s.primes, prime{n, inverse})
	}
}

// product sets dst to the product of words. It multiplies each half first, because math/big is fastest
// on factors of equal size. The argument level is the depth of that recursion.
func (s *sieve) product(dst *big.Int, words []big.Word, level int) *big.Int {
	const leaf = 12
	if half := len(words) / 2; len(words) > leaf {
		return dst.Mul(s.product(&s.halves[level][0], words[:half], level+1), s.product(&s.halves[level][1], words[half:], level+1))
	}
	digits := dst.Bits()[:0]
	digits = append(digits, 1)
	for _, word := range words {
		var carry uint
		for i, digit := range digits {
			high, low := bits.Mul(uint(digit), uint(word))
			low, more := bits.Add(low, carry, 0)
			digits[i], carry = big.Word(low), high+more
		}
		if carry != 0 {
			digits = append(digits, big.Word(carry))
		}
	}
	return dst.SetBits(digits)
}
