package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A tabledRepeats is the fast twin of rankRepeats and unrankRepeats, for a list of categories
// whose vectors number less than 2^57. It takes the multiplicities through a lattice, and the
// binomials from a table.
type tabledRepeats struct {
	n          int
	categories []histogram.Histogram
	offsets    []uint64
	deals      *histogram.Lattice
	binomials  []uint64      // C(slot,d) at d·n + slot
	rows       []trellis.Row // the same for each d from 1, from the slot d−1 on
}

// newTabledRepeats returns nil if the tables would be too large.
func newTabledRepeats(n int, categories []histogram.Histogram, size wide.Nat) *tabledRepeats {
	const maxBinomials = 1 << 14
	most := 0
	for _, h := range categories {
		most = max(most, h.Total())
	}
	// A product of a count and a multiplicity must fit a word, and so must the binomials in the middle of a row.
	if size.BitLen() > 57 || len(categories) > maxGroups || most >= maxTabledPulses || n > maxBinomials/(most+1) || !counting.Binomial(n, min(most, n/2)).IsWord() {
		return nil
	}
	t := &tabledRepeats{n: n, categories: categories, deals: histogram.NewLattice(categories, trellis.Budget-128*maxBinomials)}
	if t.deals == nil {
		return nil
	}
	t.binomials = make([]uint64, (most+1)*n)
	for i := range t.binomials {
		if i < n {
			t.binomials[i] = 1
		} else if i%n > 0 {
			t.binomials[i] = t.binomials[i-1] + t.binomials[i-1-n]
		}
	}
	t.rows = trellis.Rows(n, most)
	var offset uint64
	for i, h := range categories {
		t.offsets = append(t.offsets, offset)
		offset += counting.Binomial(n, h.Total()).Lo * t.deals.Ends[i].Words
	}
	return t
}

// rank reports whether the slots are ascending, and a vector of the code.
func (t *tabledRepeats) rank(slots []int) (x uint64, ok bool) {
	node, row, first := histogram.Start, 0, 0
	for i, slot := range slots {
		if i+1 < len(slots) && slots[i+1] <= slot {
			if slots[i+1] < slot {
				return 0, false
			}
			continue
		}
		var lower uint64
		if node, lower = t.deals.Step(node, i+1-first); t.deals.Words(node) == 0 || uint(slot) >= uint(t.n) {
			return 0, false
		}
		x += t.binomials[row+slot]*lower + t.binomials[row+t.n+slot]*t.deals.Words(node)
		row, first = row+t.n, i+1
	}
	end := t.deals.End(node)
	return x + t.offsets[max(end, 0)], end >= 0
}

func (t *tabledRepeats) unrank(dst []int, x uint64) {
	end := counting.Floor(t.offsets, x)
	h, deals := &t.categories[end], t.deals.Ends[end].Words
	x -= t.offsets[end]
	var left [maxTabledPulses]uint8
	for level, count := range h.Counts {
		left[level] = uint8(count)
	}
	for d := h.Total(); d > 0; d-- {
		row, quotient := &t.rows[d-1], x/deals
		column, _ := row.Take(row.Guess(quotient), quotient)
		slot := column + d - 1
		x -= t.binomials[d*t.n+slot] * deals
		// Where all the slots that are left have one multiplicity, there is nothing to decide.
		level := 0
		for below := t.binomials[(d-1)*t.n+slot]; int(left[level]) != d; level++ {
			ending := deals * uint64(left[level]) / uint64(d)
			if x < ending*below {
				deals = ending
				break
			}
			x -= ending * below
		}
		left[level]--
		for range h.Values[level] {
			dst[len(dst)-1], dst = slot, dst[:len(dst)-1]
		}
	}
}
