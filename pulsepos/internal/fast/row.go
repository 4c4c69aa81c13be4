package fast

import "math/bits"

// A row is a row of a Trellis with a guide. The guide finds the largest entry that does not exceed a
// number, without a search: it maps the number's leading bits to a column. It uses enough bits to tell
// all entries apart, so that column is the right one or the one before.
type row struct {
	entries  []uint64
	guide    []uint16
	mantissa uint // how many bits the guide uses, after the leading 1
}

// leadingBits returns x as a floating-point number that keeps mantissa bits after the leading 1. It
// rises with x, about as the logarithm does.
func leadingBits(x uint64, mantissa uint) uint64 {
	exponent := uint(bits.Len64(x>>(mantissa&63)|1)) - 1
	return x>>(exponent&63) + uint64(exponent)<<(mantissa&63)
}

// newRow takes rising entries. The first must be 0, and the last above every number that will be looked up.
func newRow(entries []uint64) row {
	r := row{entries: entries}
	for column := 2; column < len(entries); column++ {
		for leadingBits(entries[column], r.mantissa) == leadingBits(entries[column-1], r.mantissa) {
			r.mantissa++
		}
	}
	// A key is a number's leading bits. A column gets the keys above that of its entry, up to that of the next entry.
	r.guide = make([]uint16, leadingBits(entries[len(entries)-1], r.mantissa)+1)
	key := uint64(0)
	for column, next := range entries[1:] {
		for last := leadingBits(next, r.mantissa); key <= last; key++ {
			r.guide[key] = uint16(column)
		}
	}
	return r
}

// guess returns the column of the largest entry up to x, or the one before.
func (r *row) guess(x uint64) int { return int(r.guide[leadingBits(x, r.mantissa)]) }

// take corrects a guess, and returns the right column and x minus that column's entry. The two
// steps are separate functions so that the compiler inlines them.
func (r *row) take(guess int, x uint64) (column int, rest uint64) {
	two := r.entries[guess : guess+2]
	rest, tooLarge := bits.Sub64(x, two[1], 0)
	return guess + 1 - int(tooLarge), rest + (two[1]-two[0])&-tooLarge
}
