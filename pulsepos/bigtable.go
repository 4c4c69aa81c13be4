package pulsepos

import "math/big"

// A bigTable is a trellis table whose size does not fit a word.
type bigTable struct {
	columns int
	terms   []big.Int // row by row
}

func newBigTable(columns int, terms []nat) *bigTable {
	t := &bigTable{columns, make([]big.Int, len(terms))}
	for i, term := range terms {
		term.copyTo(&t.terms[i])
	}
	return t
}

func (t *bigTable) rank(slots []int) nat {
	x := new(big.Int)
	for row, slot := range slots {
		x.Add(x, &t.terms[row*t.columns+slot-row])
	}
	return natOf(x)
}

func (t *bigTable) unrank(dst []int, index nat) {
	x, column := index.copyTo(new(big.Int)), t.columns-1
	for row := len(dst) - 1; row >= 0; row-- {
		terms := t.terms[row*t.columns:]
		column = weightedSearch(0, column+1, row+1, func(c int) bool { return x.CmpAbs(&terms[c]) >= 0 })
		x.Sub(x, &terms[column])
		dst[row] = column + row
	}
}
