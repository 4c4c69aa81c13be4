// Package trellis numbers the selections of K slots out of N, through a table of
// binomials where one fits. Most codes rest on it.
package trellis

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Trellis numbers the selections of k slots out of n in colex order. With the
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
type Trellis struct {
	N, K  int
	rows  int // min(k, n−k)
	Size  wide.Nat
	Words *WordTable // the table, where size fits a word
	terms []wide.Nat // the table, row by row, for a larger size
	lower *Trellis   // if not nil, one with a word table that can unrank the lowest rows
}

// New prepares k of n, with a table if that fits budget bytes.
func New(n, k, budget int) Trellis { return build(n, k, budget, &rowSet{n: n, fewest: min(k, n-k)}) }

// NewRange prepares fewest to most of n, within budget bytes together. A row's terms do not
// depend on k, so they share their guides, which then stay in the processor's cache.
func NewRange(n, fewest, most, budget int) []Trellis {
	all, shared := make([]Trellis, most-fewest+1), &rowSet{n: n, fewest: min(fewest, n-most)}
	var lower *Trellis
	for i := range all {
		t := &all[i]
		if *t = build(n, fewest+i, budget/len(all), shared); t.rows < t.K {
			continue
		}
		if t.lower = lower; t.Words != nil {
			lower = t
		}
	}
	return all
}

func build(n, k, budget int, rows *rowSet) Trellis {
	t := Trellis{N: n, K: k, rows: min(k, n-k), Size: counting.Binomial(n, k)}
	columns := n - t.rows + 1
	if t.rows == 0 || !Fits(t.rows, columns, t.Size, budget) {
		return t
	}
	terms := make([]wide.Nat, t.rows*columns)
	for i := range terms {
		if column := i % columns; i < columns || column == 0 {
			terms[i] = wide.FromInt(column)
		} else {
			terms[i] = terms[i-1].Add(terms[i-columns])
		}
	}
	if t.Size.IsWord() {
		t.Words = newWordTable(n, t.rows, terms, budget, rows)
	} else {
		t.terms = terms
	}
	return t
}

// Reverse returns the index that is as far from the end as x is from the start.
func (t *Trellis) Reverse(x wide.Nat) wide.Nat { return t.Size.Sub(x.Add(wide.One)) }

// Bytes returns about the size of the tables.
func (t *Trellis) Bytes() int {
	if t.Words != nil {
		return t.Words.bytes()
	}
	if t.Size.Big == nil {
		return len(t.terms) * 24
	}
	return len(t.terms) * cellBytes(t.Size)
}

// Rank returns the index of k ascending slots.
func (t *Trellis) Rank(slots []int) wide.Nat {
	if t.rows == t.K {
		return t.sumTerms(slots)
	}
	return t.rankDual(slots)
}

func (t *Trellis) rankDual(slots []int) wide.Nat {
	var s scratch.Space
	defer s.Release()
	empty := s.Ints(t.rows)
	Complement(empty, slots)
	return t.Reverse(t.sumTerms(empty))
}

// Unrank fills dst with the k ascending slots of x < size.
func (t *Trellis) Unrank(dst []int, x wide.Nat) {
	if t.rows == t.K {
		t.peelTerms(dst, x)
	} else {
		t.unrankDual(dst, x)
	}
}

func (t *Trellis) unrankDual(dst []int, x wide.Nat) {
	var s scratch.Space
	defer s.Release()
	empty := s.Ints(t.rows)
	t.peelTerms(empty, t.Reverse(x))
	Complement(dst, empty)
}

func (t *Trellis) sumTerms(slots []int) (x wide.Nat) {
	switch {
	case t.Words != nil:
		terms, at := t.Words.terms, 0
		for _, slot := range slots {
			x.Lo, at = x.Lo+terms[at+slot], at+t.Words.columns-1
		}
	case t.terms != nil:
		for row, slot := range slots {
			x = x.Add(t.row(row)[slot-row])
		}
	default:
		w := counting.Walker{N: t.N, K: t.rows, Value: t.Size}
		for _, slot := range slices.Backward(slots) {
			w.MoveTo(slot)
			x = x.Add(w.Value)
			w.TakeSlot()
		}
	}
	return x
}

func (t *Trellis) peelTerms(dst []int, x wide.Nat) {
	switch {
	case t.Words != nil:
		t.Words.Unrank(dst, x.Lo)
	case t.terms != nil:
		column := t.N - t.rows
		for row := t.rows - 1; row >= 0; row-- {
			if t.lower != nil && t.lower.K == row+1 {
				t.lower.Words.Unrank(dst[:row+1], x.Lo)
				return
			}
			terms := t.row(row)
			if column > counting.Sparse*(row+1) {
				column = counting.WeightedSearch(0, column+1, row+1, func(c int) bool { return !x.Less(terms[c]) })
			}
			for x.Less(terms[column]) {
				column--
			}
			x = x.Sub(terms[column])
			dst[row] = column + row
		}
	default:
		w := counting.Walker{N: t.N, K: t.rows, Value: t.Size}
		for row := t.rows - 1; row >= 0; row-- {
			w.Seek(x)
			x = x.Sub(w.Value)
			dst[row] = w.N
			w.TakeSlot()
		}
	}
}

func (t *Trellis) row(row int) []wide.Nat {
	columns := t.N - t.rows + 1
	return t.terms[row*columns:][:columns]
}

// Complement fills dst with the slots below len(dst)+len(slots) that are not
// among the ascending slots.
func Complement(dst, slots []int) {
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

// NextColex raises the lowest slot that has room, and resets those below it.
func NextColex(slots []int) {
	i := 0
	for ; i+1 < len(slots) && slots[i]+1 == slots[i+1]; i++ {
		slots[i] = i
	}
	slots[i]++
}
