package fast

import "math/bits"

// A row is a row of a Trellis with a guide, which finds the largest entry that does not exceed a
// number without a search. The guide maps the number's leading bits to a column. It looks at so
// many bits that no two entries share them, so that column is the right one or the one before.
type row struct {
	entries  []uint64
	guide    []uint16
	mantissa uint // how many bits it looks at, after the leading one
}

// leadingBits is x as a floating-point number with a mantissa of so many bits. It rises with
// x, about as the logarithm does.
func leadingBits(x uint64, mantissa uint) uint64 {
	exponent := uint(bits.Len64(x>>(mantissa&63)|1)) - 1
	return x>>(exponent&63) + uint64(exponent)<<(mantissa&63)
}

// newRow takes rising entries that start with 0, and end in one that no number reaches.
func newRow(entries []uint64) row {
	r := row{entries: entries}
	for column := 2; column < len(entries); column++ {
		for leadingBits(entries[column], r.mantissa) == leadingBits(entries[column-1], r.mantissa) {
			r.mantissa++
		}
	}
	// Each column has the keys above its own entry's, up to the next entry's.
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

// take corrects a guess, and returns what that column's entry leaves of x. The two steps are
// apart so that the compiler inlines them.
func (r *row) take(guess int, x uint64) (column int, rest uint64) {
	two := r.entries[guess : guess+2]
	rest, tooLarge := bits.Sub64(x, two[1], 0)
	return guess + 1 - int(tooLarge), rest + (two[1]-two[0])&-tooLarge
}
