package fast

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// LongWords is the multilevel coder for an index of over 128 bits. It also serves a trellis, as a word of two symbols.
// For 5000 of 10,000 it is about 20 times as fast as the plain form, which divides a long number at each symbol.
//
// It follows the fraction f = index / words. In the plain form's terms, one more symbol makes that
//
//	(lower + count·f) / length
//
// A run of such steps has the same form, and a short run's three numbers fit 64 bits. So the long numbers
// are touched once for a run. They are never divided, because f is kept as a numerator and a denominator.
// Both lose their low bits as they grow, but keep 64 bits more than the index needs. All cuts together then
// change the index by far less than ½, so rounding gives it exactly.
type LongWords struct {
	Counts []int // of each symbol
	Words  *big.Int
}

// A run is several steps in one. It turns f into (lower + count·f) / length.
type run struct{ lower, count, length uint64 }

// hasRoom reports whether the run's length can take one more factor, and stay below 2^62.
func (r run) hasRoom(factor int) bool {
	overflow, _ := bits.Mul64(r.length, 4*uint64(factor))
	return overflow == 0
}

// A fraction is f, with the working space of one call.
type fraction struct {
	top, bottom, x, y, factor big.Int
	spare                     float64 // about bottom / (2^64·words)
	counts                    []int
}

var fractions = sync.Pool{New: func() any { return new(fraction) }}

func (f *fraction) times(dst, x *big.Int, factor uint64) *big.Int {
	return dst.Mul(x, f.factor.SetUint64(factor))
}

// cut notes that the ratio of bottom to the number of words has grown by factor. It drops the low bits once 256 are spare.
func (f *fraction) cut(factor uint64) {
	f.spare *= float64(factor)
	if f.spare >= 0x1p256 {
		f.top.Rsh(&f.top, 256)
		f.bottom.Rsh(&f.bottom, 256)
		f.spare /= 0x1p256
	}
}

// Rank returns the index of a word of the right length, if it has the counts.
func (l *LongWords) Rank(word []int) (index wide.Nat, known bool) {
	f := fractions.Get().(*fraction)
	defer fractions.Put(f)
	f.top.SetUint64(0)
	f.bottom.Lsh(f.x.SetUint64(1), 64)
	f.spare, f.counts = 1, append(f.counts[:0], make([]int, len(l.Counts))...)
	for n, counts := 0, f.counts; n < len(word); {
		r := run{0, 1, 1}
		for ; n < len(word) && r.hasRoom(n+1); n++ {
			symbol := word[n]
			if symbol < 0 || symbol >= len(counts) {
				return index, false
			}
			counts[symbol]++
			lower, count := uint64(counting.Sum(counts[:symbol])), uint64(counts[symbol])
			r = run{lower*r.length + count*r.lower, count * r.count, uint64(n+1) * r.length}
		}
		f.top.Add(f.times(&f.x, &f.bottom, r.lower), f.times(&f.y, &f.top, r.count))
		f.times(&f.bottom, &f.bottom, r.length)
		f.cut(r.count)
	}
	f.x.Add(f.x.Mul(&f.top, l.Words), f.y.Rsh(&f.bottom, 1))
	rounded, _ := new(big.Int).QuoRem(&f.x, &f.bottom, &f.y)
	return wide.FromBig(rounded), slices.Equal(f.counts, l.Counts)
}

// Unrank fills dst with the word of an index. It starts from index + ½, which no cut can move to another index.
func (l *LongWords) Unrank(dst []int, index wide.Nat) {
	f := fractions.Get().(*fraction)
	defer fractions.Put(f)
	f.top.SetBit(f.top.Lsh(index.ToBig(), 64), 63, 1)
	f.bottom.Lsh(l.Words, 64)
	f.spare, f.counts = 1, append(f.counts[:0], l.Counts...)
	for end := len(dst); end > 0; {
		r, start := run{length: 1}, end
		for ; start > 0 && r.hasRoom(start); start-- {
			r.length *= uint64(start)
		}
		// The run's symbols follow from the whole part of f·length. The leading bits give that, or slightly more.
		shift := uint(f.bottom.BitLen() - 63)
		high, low := bits.Mul64(f.x.Rsh(&f.top, shift).Uint64()+1, r.length)
		part, _ := bits.Div64(high, low, f.y.Rsh(&f.bottom, shift).Uint64())
		r.read(dst[:end], start, f.counts, min(part, r.length-1))
		f.times(&f.x, &f.top, r.length)
		for f.top.Sub(&f.x, f.times(&f.y, &f.bottom, r.lower)).Sign() < 0 { // the estimate was too high
			for _, symbol := range dst[start:end] {
				f.counts[symbol]++
			}
			r.read(dst[:end], start, f.counts, r.lower-1)
		}
		f.times(&f.bottom, &f.bottom, r.count)
		f.cut(r.length)
		end = start
	}
}

// read fills word from its end down to start, as the plain form would for the index part among r.length
// words. It sets r.lower and r.count to the first and the number of the indices that end in those symbols.
func (r *run) read(word []int, start int, counts []int, part uint64) {
	rest, words := part, r.length
	for n := len(word); n > start; n-- {
		each, symbol := words/uint64(n), 0
		for words = each * uint64(counts[0]); rest >= words; words = each * uint64(counts[symbol]) {
			rest -= words
			symbol++
		}
		word[n-1] = symbol
		counts[symbol]--
	}
	r.lower, r.count = part-rest, words
}
