package trellis

import (
	"math"
	"math/bits"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A WordTable is a trellis table in machine words, with two aids that unrank it
// without a search and without a branch that depends on the index.
//
// Each row has a guide, which maps the leading bits of an index, taken as a
// floating-point number, to a column. The guide is fine enough that no two of the
// row's terms share those bits, so the column is right or one short. And once up
// to four rows remain, the tail table holds their slots for every index.
//
// The mirrored forms read slot s as n−1−s, which turns colex into revlex.
type WordTable struct {
	n        int
	columns  int
	terms    []uint64 // row by row
	guided   []guidedRow
	tailRows int
	tail     []uint32 // a byte for each slot; nil for one row, whose index is its slot
}

type guidedRow struct {
	terms []uint64 // ends in the row's first term that no index reaches
	guide []uint16
	shift uint
}

func newWordTable(n, k int, terms []wide.Nat, budget int) *WordTable {
	t := &WordTable{n: n, columns: n - k + 1, terms: make([]uint64, len(terms)), tailRows: 1}
	for i, term := range terms {
		t.terms[i] = term.Lo
	}
	// At most 2^15 entries, which also keeps the tail's slots within a byte.
	maxTail := uint64(min(budget/128, 1<<15))
	for rows := 2; rows <= min(k, 4) && counting.Binomial(n-k+rows, rows).Lo <= maxTail; rows++ {
		t.tailRows = rows
	}
	if t.tailRows > 1 {
		t.tail = make([]uint32, counting.Binomial(n-k+t.tailRows, t.tailRows).Lo)
		slots := []int{0, 1, 2, 3}[:t.tailRows]
		for i := range t.tail {
			for row, slot := range slots {
				t.tail[i] |= uint32(slot) << (8 * row)
			}
			NextColex(slots)
		}
	}
	for row := t.tailRows; row < k; row++ {
		end := counting.Binomial(t.columns+row, row+1).Lo
		t.guided = append(t.guided, newGuidedRow(append(t.terms[row*t.columns:][:t.columns:t.columns], end)))
	}
	return t
}

// leadingBits rises with x, and about as its logarithm does.
func leadingBits(x uint64, shift uint) uint64 {
	const bitsOfOne = 1023 << 52
	return (math.Float64bits(float64(int64(x>>1)+1)) - bitsOfOne) >> (shift & 63)
}

func newGuidedRow(terms []uint64) guidedRow {
	r := guidedRow{terms: terms, shift: 52}
	for column := 2; column < len(terms); column++ {
		for leadingBits(terms[column], r.shift) == leadingBits(terms[column-1], r.shift) {
			r.shift--
		}
	}
	r.guide = make([]uint16, leadingBits(terms[len(terms)-1], r.shift)+1)
	column := 0
	for key := range r.guide {
		if leadingBits(terms[column+1], r.shift) < uint64(key) {
			column++
		}
		r.guide[key] = uint16(column)
	}
	return r
}

// A Ranker is a word table arranged for one order, so that an index is the sum of base
// and one entry for each slot.
type Ranker struct {
	n, stride int
	terms     []uint64
	base      uint64
}

// Ranker arranges t. Mirroring the slots turns the table end over end. Counting from
// the last index subtracts the terms, which is adding them modulo 2^64.
func (t *WordTable) Ranker(mirrored, fromLast bool, size uint64) Ranker {
	r := Ranker{n: t.n, stride: t.columns - 1, terms: t.terms}
	if mirrored {
		r.terms = slices.Clone(t.terms)
		slices.Reverse(r.terms)
	}
	if fromLast {
		r.base = size - 1
		for i, term := range r.terms {
			r.terms[i] = -term
		}
	}
	return r
}

// Rank returns the index of k slots, and whether those were distinct, ascending and in range.
func (r *Ranker) Rank(slots []int) (x uint64, ok bool) {
	x, at, previous := r.base, 0, -1
	for _, slot := range slots {
		// A slot past its row is caught at the end: the last is then past n.
		if slot <= previous || uint(at+slot) >= uint(len(r.terms)) {
			return 0, false
		}
		x += r.terms[at+slot]
		previous, at = slot, at+r.stride
	}
	return x, previous < r.n
}

// Unrank fills dst with the k ascending slots of x.
func (t *WordTable) Unrank(dst []int, x uint64) {
	guided := t.guided
	top := dst[len(dst)-len(guided):]
	for i := len(guided) - 1; i >= 0; i-- {
		var column int
		column, x = guided[i].take(x)
		top[i] = column + i + t.tailRows
	}
	if t.tail == nil {
		dst[0] = int(x)
		return
	}
	tail := t.tail[x]
	for i := range dst[:t.tailRows] {
		dst[i] = int(tail & 0xFF)
		tail >>= 8
	}
}

// UnrankMirrored is Unrank for mirrored slots.
func (t *WordTable) UnrankMirrored(dst []int, x uint64) {
	guided, last := t.guided, t.n-1
	for i := len(guided) - 1; i >= 0; i-- {
		var column int
		column, x = guided[i].take(x)
		dst[0] = t.n - len(dst) - column
		dst = dst[1:]
	}
	if t.tail == nil {
		dst[0] = last - int(x)
		return
	}
	tail := t.tail[x]
	if len(dst) == 4 {
		dst[3], dst[2], dst[1], dst[0] = last-int(tail&0xFF), last-int(tail>>8&0xFF), last-int(tail>>16&0xFF), last-int(tail>>24)
		return
	}
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] = last - int(tail&0xFF)
		tail >>= 8
	}
}

// take returns the column of the largest term up to x, and what is left of x.
func (r *guidedRow) take(x uint64) (column int, rest uint64) {
	column = int(r.guide[leadingBits(x, r.shift)])
	_, short := bits.Sub64(x, r.terms[column+1], 0)
	column += 1 - int(short)
	return column, x - r.terms[column]
}
