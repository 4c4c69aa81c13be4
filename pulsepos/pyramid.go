package pulsepos

import (
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A pyramid counts the vectors whose sizes sum to k, for the codes that go through them
// slot by slot. It rests on the Delannoy number D(m,k), which counts the vectors of m
// values whose sizes sum to at most k:
//
//	D(m,k) = D(m−1,k) + D(m,k−1) + D(m−1,k−1)      k = 0  1   2   3
//	                                           m = 0   1  1   1   1
//	                                           m = 1   1  3   5   7
//	                                           m = 2   1  5  13  25
type pyramid struct {
	n, k  int
	table []uint64          // for each slot in turn, with m values after it, D(m,j) for j = −1 … k
	pairs []pair            // the same, for a size of up to 128 bits
	start counting.Delannoy // in place of a table
}

func newPyramid(n, k int) (p pyramid, size wide.Nat, err error) {
	if size, err = stackedSize(n, k); err != nil {
		return p, size, err
	}
	p.n, p.k, p.start = n, k, counting.NewDelannoy(n, k, size)
	if size.Big == nil && trellis.Fits(n, k+2, size, trellis.Budget) {
		p.fillTable(size)
	}
	return p, size, nil
}

func (p *pyramid) fillTable(size wide.Nat) {
	width := p.k + 2
	terms := make([]wide.Nat, p.n*width)
	for slot := p.n - 1; slot >= 0; slot-- {
		row := terms[slot*width:]
		for j := 1; j < width; j++ {
			if row[j] = wide.One; slot < p.n-1 {
				row[j] = row[j-1].Add(row[width+j]).Add(row[width+j-1])
			}
		}
	}
	for _, term := range terms {
		if size.IsWord() {
			p.table = append(p.table, term.Lo)
		} else {
			p.pairs = append(p.pairs, pair{term.Lo, term.Hi})
		}
	}
}

// A pair is a number in two words. Unlike those of a wide.Nat, its methods are inlined.
type pair struct{ lo, hi uint64 }

func (x pair) plus(y pair, mask uint64) pair {
	lo, carry := bits.Add64(x.lo, y.lo&mask, 0)
	hi, _ := bits.Add64(x.hi, y.hi&mask, carry)
	return pair{lo, hi}
}

func (x pair) minus(y pair) (_ pair, below bool) {
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	hi, borrow := bits.Sub64(x.hi, y.hi, borrow)
	return pair{lo, hi}, borrow != 0
}
