package trellis

import "math/bits"

// A Row finds the largest of some rising terms that does not exceed a number, without a search
// and without a branch. Its guide maps the number's leading bits to a column. The guide is fine
// enough that no two terms share those bits, so the column is right or one short.
type Row struct {
	terms    []uint64
	guide    []uint16
	mantissa uint
}

// leadingBits rises with x, and about as its logarithm does: it is x as a floating-point
// number with a mantissa of so many bits.
func leadingBits(x uint64, mantissa uint) uint64 {
	exponent := uint(bits.Len64(x>>(mantissa&63)|1)) - 1
	return x>>(exponent&63) + uint64(exponent)<<(mantissa&63)
}

// newRow takes terms that start with 0, and end in one that no number reaches.
func newRow(terms []uint64) Row {
	r := Row{terms: terms}
	for column := 2; column < len(terms); column++ {
		for leadingBits(terms[column], r.mantissa) == leadingBits(terms[column-1], r.mantissa) {
			r.mantissa++
		}
	}
	r.guide = make([]uint16, leadingBits(terms[len(terms)-1], r.mantissa)+1)
	column := 0
	for key := range r.guide {
		if leadingBits(terms[column+1], r.mantissa) < uint64(key) {
			column++
		}
		r.guide[key] = uint16(column)
	}
	return r
}

// Guess returns the column of the largest term up to x, or the one before.
func (r *Row) Guess(x uint64) int { return int(r.guide[leadingBits(x, r.mantissa)]) }

// Take returns the right column for a guess, and what its term leaves of x. The two are
// apart so that the compiler inlines them.
func (r *Row) Take(column int, x uint64) (right int, rest uint64) {
	two := r.terms[column : column+2]
	rest, short := bits.Sub64(x, two[1], 0)
	return column + 1 - int(short), rest + (two[1]-two[0])&-short
}

// Rows returns the lowest so many rows of n slots, each with all its columns. Their terms must fit a word.
func Rows(n, count int) []Row { return (&rowSet{n: n}).between(0, count) }

// A rowSet has the Rows of the trellises of n slots and at least so many rows.
type rowSet struct {
	n, fewest int
	rows      []Row
}

// between returns the rows from one up to another, and makes those that are still missing.
func (s *rowSet) between(from, to int) []Row {
	s.rows = append(s.rows, make([]Row, max(to-len(s.rows), 0))...)
	for row := from; row < to; row++ {
		if s.rows[row].terms != nil {
			continue
		}
		terms := make([]uint64, s.n-max(s.fewest, row+1)+2)
		terms[1] = 1
		for column := 2; column < len(terms); column++ {
			high, low := bits.Mul64(terms[column-1], uint64(column+row))
			terms[column], _ = bits.Div64(high, low, uint64(column-1))
		}
		s.rows[row] = newRow(terms)
	}
	return s.rows[from:to:to]
}
