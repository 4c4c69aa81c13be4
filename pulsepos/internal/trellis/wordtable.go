package trellis

import (
	"math/bits"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A WordTable is a trellis table in machine words, with aids that unrank it without a
// search. Each Row has a guide. Once up to four rows remain, the tail table holds their slots
// for every index. If the other rows have few selections too, the heads list those, and
// unranking is two look-ups.
//
// The mirrored forms read slot s as n−1−s, which turns colex into revlex.
type WordTable struct {
	n        int
	columns  int
	terms    []uint64 // row by row
	guided   []Row
	tailRows int
	tail     []uint32 // a byte for each slot; nil for one row, whose index is its slot

	heads     []head   // nil if there would be too many
	headGuide []uint16 // for an index less its headShift low bits, its head or an earlier one
	headShift int
}

func newWordTable(n, k int, terms []wide.Nat, budget int, rows *rowSet) *WordTable {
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
	maxHeads := uint64(min(budget/256, 1<<12))
	if t.tail != nil && k <= 8 && n <= 256 && counting.Binomial(n-t.tailRows, k-t.tailRows).Lo <= maxHeads {
		t.listHeads(k)
		return t
	}
	if k > t.tailRows {
		t.guided = rows.between(t.tailRows, k)
	}
	return t
}

func (t *WordTable) bytes() int {
	n := 8*len(t.terms) + 4*len(t.tail) + 16*cap(t.heads) + 2*len(t.headGuide)
	for _, r := range t.guided {
		n += 8*cap(r.terms) + 2*len(r.guide)
	}
	return n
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
	if t.heads != nil {
		unpack(dst, t.lookUp(x))
		return
	}
	guided := t.guided
	top := dst[len(dst)-len(guided):]
	for i := len(guided) - 1; i >= 0; i-- {
		var column int
		column, x = guided[i].Take(guided[i].Guess(x), x)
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
	if t.heads != nil {
		const everyByte = 0x0101010101010101
		unpack(dst, bits.ReverseBytes64(uint64(last)*everyByte-t.lookUp(x))>>((64-8*len(dst))&63))
		return
	}
	for i := len(guided) - 1; i >= 0; i-- {
		var column int
		column, x = guided[i].Take(guided[i].Guess(x), x)
		dst[0] = t.n - len(dst) - column
		dst = dst[1:]
	}
	if t.tail == nil {
		dst[0] = last - int(x)
		return
	}
	tail := t.tail[x]
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] = last - int(tail&0xFF)
		tail >>= 8
	}
}
