package pulsepos

import "slices"

// A trellis numbers the selections of k slots out of n in colex order. With the
// slots ascending, c_1 < … < c_k, the index is (Kabal's Eq. 7)
//
//	C(c_1,1) + C(c_2,2) + … + C(c_k,k)
//
// Slot c_i has c_i−(i−1) empty slots below it, from 0 to n−k, so the terms form
// a table of k rows and n−k+1 columns. For 3 of 7:
//
//	empty slots below   0  1  2   3   4
//	c_1                 0  1  2   3   4
//	c_2                 0  1  3   6  10
//	c_3                 0  1  4  10  20
//
// Each entry is the sum of those to its left and above it. Ranking adds one entry
// of each row. Unranking takes from each row, last first, the largest entry that
// does not exceed what is left of the index. Both cost O(k) with a table of
// machine words, and at most O(n) multiplications without a table.
//
// For k > n/2 the trellis numbers the empty slots instead: their colex order is
// the reverse of the occupied ones'.
type trellis struct {
	n, k  int
	rows  int // min(k, n−k)
	size  nat
	words *wordTable // the table, where size fits a word
	terms []nat      // the table, row by row, for a larger size
}

// newTrellis prepares k of n, with a table if that fits budget bytes.
func newTrellis(n, k, budget int) trellis {
	t := trellis{n: n, k: k, rows: min(k, n-k), size: binomial(n, k)}
	columns := n - t.rows + 1
	if t.rows == 0 || !tableFits(t.rows, columns, t.size, budget) {
		return t
	}
	terms := make([]nat, t.rows*columns)
	for i := range terms {
		if column := i % columns; i < columns || column == 0 {
			terms[i] = natOfInt(column)
		} else {
			terms[i] = terms[i-1].add(terms[i-columns])
		}
	}
	if t.size.isWord() {
		t.words = newWordTable(n, t.rows, terms, budget)
	} else {
		t.terms = terms
	}
	return t
}

// reverse returns the index that is as far from the end as x is from the start.
func (t *trellis) reverse(x nat) nat { return t.size.sub(x.add(one)) }

// rank returns the index of k ascending slots.
func (t *trellis) rank(slots []int) nat {
	if t.rows == t.k {
		return t.sumTerms(slots)
	}
	var s scratch
	defer s.release()
	empty := s.ints(t.rows)
	complement(empty, slots)
	return t.reverse(t.sumTerms(empty))
}

// unrank fills dst with the k ascending slots of x < size.
func (t *trellis) unrank(dst []int, x nat) {
	if t.rows == t.k {
		t.peelTerms(dst, x)
		return
	}
	var s scratch
	defer s.release()
	empty := s.ints(t.rows)
	t.peelTerms(empty, t.reverse(x))
	complement(dst, empty)
}

func (t *trellis) sumTerms(slots []int) (x nat) {
	switch {
	case t.words != nil:
		r := t.words.ranker(Colex, 0)
		x.lo, _ = r.rank(slots)
	case t.terms != nil:
		for row, slot := range slots {
			x = x.add(t.row(row)[slot-row])
		}
	default:
		w := walker{t.n, t.rows, t.size}
		for _, slot := range slices.Backward(slots) {
			w.moveTo(slot)
			x = x.add(w.value)
			w.takeSlot()
		}
	}
	return x
}

func (t *trellis) peelTerms(dst []int, x nat) {
	switch {
	case t.words != nil:
		t.words.unrank(dst, x.lo)
	case t.terms != nil:
		column := t.n - t.rows
		for row := t.rows - 1; row >= 0; row-- {
			terms := t.row(row)
			column = weightedSearch(0, column+1, row+1, func(c int) bool { return !x.less(terms[c]) })
			x = x.sub(terms[column])
			dst[row] = column + row
		}
	default:
		w := walker{t.n, t.rows, t.size}
		for row := t.rows - 1; row >= 0; row-- {
			w.seek(x)
			x = x.sub(w.value)
			dst[row] = w.n
			w.takeSlot()
		}
	}
}

func (t *trellis) row(row int) []nat {
	columns := t.n - t.rows + 1
	return t.terms[row*columns:][:columns]
}

// complement fills dst with the slots below len(dst)+len(slots) that are not
// among the ascending slots.
func complement(dst, slots []int) {
	i := 0
	for passed, slot := range slots {
		for ; i+passed < slot; i++ {
			dst[i] = i + passed
		}
	}
	for ; i < len(dst); i++ {
		dst[i] = i + len(slots)
	}
}
