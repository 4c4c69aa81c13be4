package cases

import (
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
)

const (
	// A code gets at most maxBorders borders of one kind, and fewer where its rows are long:
	// together they have at most about maxWeight values and bits.
	maxBorders, maxWeight = 10_000, 1 << 20

	trellisEntries = "entries of the trellis"
	coderTerms     = "terms of the multilevel coder"
)

// Indices returns the chosen indices of a code, ascending, and says what they cover.
func Indices(code codespec.Code) (indices []*big.Int, covers []string) {
	c := newChooser()
	limit := min(maxWeight/(code.Len()+code.Bits()+1), maxBorders)
	indices = c.ofCode(code, limit)
	for exponent := range c.sample("powers of two", big.NewInt(int64(code.Bits())), limit) {
		indices = withBorder(indices, new(big.Int).Lsh(big.NewInt(1), uint(exponent.Int64())))
	}
	return sorted(indices), append([]string{"the first and the last index"}, c.covers()...)
}

// ofCode returns both ends of a code, and the indices at up to about limit borders of each kind.
func (c *chooser) ofCode(code codespec.Code, limit int) (indices []*big.Int) {
	size := code.Plain.Size()
	switch values := code.Values(); {
	case !code.OnTrellis():
		indices = c.ofPyramid(code, limit)
	case code.Tracks != nil:
		indices = c.ofTracks(code.Tracks, limit)
	case values == codespec.SignedValues || values == codespec.GroupedSlots:
		indices = c.ofGroups(code, limit)
	case values == codespec.Symbols && code.Order == pulsepos.Split:
		indices = c.ofSplit(code.Plain.Trellises(), limit)
	case values == codespec.Symbols:
		indices = c.ofWords(slices.DeleteFunc(slices.Clone(code.Lists[0]), func(count int) bool { return count == 0 }), limit)
	default:
		t := code.Plain.Trellises()[0]
		indices = c.ofTrellis(trellisEntries, t.Slots(), t.Rows(), limit)
		// A composition's colex order is the lex order of its bars.
		if code.Order == pulsepos.Lex || values == codespec.Counts && code.Order == pulsepos.Colex {
			for _, index := range indices {
				index.Sub(anatomy.Plus(size, -1), index)
			}
		}
	}
	return sorted(append(indices, new(big.Int), anatomy.Plus(size, -1)))
}

// ofTrellis returns the colex indices of k of n at the border of each entry.
func (c *chooser) ofTrellis(kind string, n, k, limit int) []*big.Int {
	indices := []*big.Int{anatomy.Plus(anatomy.Binomial(n, k), -1)}
	for entry := range c.sample(kind, product(k, n-k+1), limit) {
		column := anatomy.TakeDigit(entry, n-k+1)
		row := int(entry.Int64())
		// The first selection with that entry has the rows above it in the same column, and those below in
		// column 0. Their entries sum to this.
		first := anatomy.Binomial(column+k, k)
		indices = withBorder(indices, first.Sub(first, anatomy.Binomial(column+row, row)))
	}
	return sorted(indices)
}

// ofSplit returns the indices of a multilevel code in split order, in which each trellis gives a digit.
func (c *chooser) ofSplit(trellises []pulsepos.Trellis, limit int) []*big.Int {
	var digits []digit
	for _, t := range slices.Backward(trellises) {
		digits = append(digits, digit{anatomy.Binomial(t.Slots(), t.Rows()), c.ofTrellis(trellisEntries, t.Slots(), t.Rows(), limit/len(trellises))})
	}
	return join(digits...)
}

// ofTracks returns indices in which each track takes the cases of its own code, and those at each carry.
func (c *chooser) ofTracks(tracks []pulsepos.Track, limit int) []*big.Int {
	var digits []digit
	known := map[[2]int]digit{}
	for _, track := range tracks {
		known[[2]int{len(track.Slots), track.Pulses}] = digit{}
	}
	for _, track := range tracks {
		shape := [2]int{len(track.Slots), track.Pulses}
		if known[shape].radix == nil {
			code := anatomy.TrackCode(track)
			known[shape] = digit{code.Plain.Size(), c.ofCode(code, limit/len(known))}
		}
		digits = append(digits, known[shape])
	}
	indices := join(digits...)
	for place := range c.sample("carries from one track to the next", big.NewInt(int64(len(digits)-1)), limit) {
		weight := big.NewInt(1)
		for _, d := range digits[place.Int64()+1:] {
			weight.Mul(weight, d.radix)
		}
		if slices.ContainsFunc(digits[:place.Int64()+1], func(d digit) bool { return d.radix.BitLen() > 1 }) {
			indices = withBorder(indices, weight)
		}
	}
	return indices
}

// ofWords returns the colex indices of the words that have counts of each symbol, at the border of each term. A term
// belongs to a symbol, and to the counts of the symbols before it.
func (c *chooser) ofWords(counts []int, limit int) []*big.Int {
	code := anatomy.Words(counts)
	indices := []*big.Int{anatomy.Plus(code.Size(), -1)}
	// Before a symbol there are from 0 to all of each other symbol, and up to one fewer of itself.
	for symbol := 1; symbol < len(counts) && symbol <= max(limit, 2); symbol++ {
		radices := make([]int, len(counts))
		for other, count := range counts {
			radices[other] = count + 1
		}
		radices[symbol]--
		for term := range c.sample(coderTerms, product(radices...), limit/len(counts)) {
			before, after := make([]int, len(counts)), slices.Clone(counts)
			for other, radix := range radices {
				before[other] = anatomy.TakeDigit(term, radix)
				after[other] -= before[other]
			}
			after[symbol]--
			indices = withBorder(indices, anatomy.Rank(code, slices.Concat(falling(before), []int{symbol}, falling(after))))
		}
	}
	if len(counts)-1 > max(limit, 2) {
		c.count(coderTerms, 0, nil)
	}
	return sorted(indices)
}

// falling returns the first word in colex order that has the counts.
func falling(counts []int) (word []int) {
	for symbol, count := range slices.Backward(counts) {
		word = append(word, slices.Repeat([]int{symbol}, count)...)
	}
	return word
}

// ofPyramid returns the indices of pvq or mpvq at the border of each Delannoy number. There is
// one such number for each slot and each count of the units that are left after that slot.
func (c *chooser) ofPyramid(code codespec.Code, limit int) (indices []*big.Int) {
	n, k := code.N, code.K
	// add takes the vector that has a value in a slot, and some rest after it. The first slot has the other units.
	add := func(slot, value int, rest []int) {
		vector := make([]int, slot+1, n)
		vector[0] = k - max(value, -value)
		for _, later := range rest {
			vector[0] -= max(later, -later)
		}
		vector[slot] += value
		index := new(big.Int)
		if err := code.Plain.RankBig(index, append(vector, rest...)); err == nil {
			indices = withBorder(indices, index)
		}
	}
	for entry := range c.sample("entries of the table of Delannoy numbers", product(n, k+1), limit/4) {
		left := anatomy.TakeDigit(entry, k+1)
		slot := int(entry.Int64())
		if slot == n-1 {
			add(slot, -left, nil)
			continue
		}
		first, last := make([]int, n-1-slot), make([]int, n-1-slot)
		first[0] = left
		for unit := range left {
			last[min(unit, len(last)-1)]--
		}
		for _, value := range []int{0, 1, -1, left - k} {
			add(slot, value, first)
			// In pvq order, the last rest comes just before another's first. In mpvq, signs lie between.
			if code.SignBits() {
				add(slot, value, last)
			}
		}
	}
	return indices
}
