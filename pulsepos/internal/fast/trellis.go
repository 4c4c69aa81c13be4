package fast

import (
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Trellis holds the entries of a trellis in memory. An entry does not depend on k, so one table serves
// a range of k. Each k uses the lowest k rows.
//
// Ranking is one look-up for each row. Unranking comes down through up to three kinds of row:
//
//   - those whose entries need more than 64 bits are searched;
//   - the next have a guide each, which finds the entry at once;
//   - the lowest few are the tail, which lists their slots for every index that can remain.
//
// For 100 of 200 it is 4 to 8 times as fast as the plain form, and for a multiset of 5 of 20 it is 5 to 25.
type Trellis struct {
	n, fewest int
	// The entry C(slot,row+1) is at row·stride + slot. Each row has one entry past its
	// last slot, which exceeds every index that reaches the row.
	stride  int
	entries []uint64   // of the lowest rows, as long as they fit
	wide    []wide.Nat // of the other rows; subtract len(entries) from an entry's place
	rows    []row      // the guides of the lowest rows

	tail     []uint32 // a byte for each slot, the lowest first
	tailRows int

	wideBytes int
}

const (
	// entryBytes bounds what an entry takes, with its share of a guide or the headers of a big.Int.
	entryBytes = 112
	// A tail of up to four rows and 2^15 entries stays in the processor's cache.
	maxTailRows, maxTail = 4, 1 << 15
)

// NewTrellis returns the table for fewest to most slots of n, or nil if that would take more
// than budget bytes.
func NewTrellis(n, fewest, most, budget int) *Trellis {
	t := newUntailedTrellis(n, fewest, most, budget)
	if t != nil {
		t.listTail(min(budget/128, maxTail))
	}
	return t
}

func newUntailedTrellis(n, fewest, most, budget int) *Trellis {
	if most == 0 {
		return nil
	}
	logLargest := counting.LogBinomial(n, min(max(n/2, fewest), most))
	size := entryBytes + int(logLargest/math.Ln2)/8
	if n-fewest >= budget/size/most {
		return nil
	}
	width := n - fewest + 2
	t := &Trellis{n: n, fewest: fewest, stride: width - 1, tail: []uint32{0}}
	// Each entry is the sum of the one before it and the one in the row before.
	sums := slices.Repeat([]wide.Nat{wide.One}, width)
	sums[0] = wide.Nat{}
	// If every k has wide rows, those take most of the time, and guides would only delay the first call.
	guided := counting.Binomial(n, fewest).IsUint64()
	for r := range most {
		last := t.columns(r)
		for column := 1; column <= last; column++ {
			sums[column] = sums[column].Add(sums[column-1])
		}
		guided = guided && sums[last].IsUint64()
		if !guided {
			t.wide = append(slices.Grow(t.wide, (most-r)*width), sums...)
			continue
		}
		t.entries = slices.Grow(t.entries, (most-r)*width)
		for _, sum := range sums {
			t.entries = append(t.entries, sum.Lo)
		}
		t.rows = append(t.rows, newRow(t.entries[r*width:][:last+1]))
	}
	t.wideBytes = len(t.wide) * size
	return t
}

// columns returns the number of slots that the pulse of row r can take.
func (t *Trellis) columns(r int) int { return t.n - max(t.fewest, r+1) + 1 }

// listTail makes the tail. It takes in rows from the lowest up, as long as they have at most limit
// selections together, and their slots fit a byte.
func (t *Trellis) listTail(limit int) {
	for r := range min(len(t.rows), maxTailRows) {
		entries := t.rows[r].entries
		size := entries[len(entries)-1]
		if size > uint64(limit) || t.columns(r)+r > 256 {
			return
		}
		// In colex order, each slot of this row comes with all selections that lie below it.
		longer := make([]uint32, size)
		for column := range t.columns(r) {
			run, slot := longer[entries[column]:entries[column+1]], uint32(column+r)<<(8*r)
			for i, below := range t.tail[:len(run)] {
				run[i] = below | slot
			}
		}
		t.tail, t.tailRows = longer, r+1
	}
}

// Bytes returns about the size of the tables.
func (t *Trellis) Bytes() int {
	bytes := 8*cap(t.entries) + t.wideBytes + 4*len(t.tail)
	for _, r := range t.rows {
		bytes += 2 * len(r.guide)
	}
	return bytes
}

// Rank returns the index of valid ascending slots.
func (t *Trellis) Rank(slots []int) wide.Nat {
	narrow := min(len(slots), len(t.rows))
	index := wide.Nat{Lo: t.rank64(slots[:narrow])}
	for r := narrow; r < len(slots); r++ {
		index = index.Add(t.wideEntry(r, slots[r]))
	}
	return index
}

func (t *Trellis) rank64(slots []int) (index uint64) {
	start := 0
	for _, slot := range slots {
		index += t.entries[start+slot]
		start += t.stride
	}
	return index
}

func (t *Trellis) wideEntry(r, slot int) wide.Nat { return t.wide[r*t.stride+slot-len(t.entries)] }

// Unrank fills dst with the ascending slots of index.
func (t *Trellis) Unrank(dst []int, index wide.Nat) {
	slot := t.n
	for r := len(dst) - 1; r >= len(t.rows); r-- {
		slot--
		if slot > counting.Sparse*(r+1) {
			slot = counting.WeightedSearch(r, slot+1, r+1, func(s int) bool { return !index.Less(t.wideEntry(r, s)) })
		}
		for index.Less(t.wideEntry(r, slot)) {
			slot--
		}
		dst[r] = slot
		index = index.Sub(t.wideEntry(r, slot))
	}
	t.unrank64(dst[:min(len(dst), len(t.rows))], index.Lo)
}

func (t *Trellis) unrank64(dst []int, index uint64) {
	listed := t.tailRows
	if len(dst) < listed {
		listed = 0
	}
	rows := t.rows[:len(dst)]
	for r := len(dst) - 1; r >= listed; r-- {
		var column int
		column, index = rows[r].take(rows[r].guess(index), index)
		dst[r] = column + r
	}
	packed := t.tail[index]
	for r := range dst[:listed] {
		dst[r] = int(byte(packed))
		packed >>= 8
	}
}

// unrankMirrored is unrank64 for a dst of all rows, with slot s read as n−1−s. It saves a
// second pass over dst, which would add a sixth for 10 of 200.
func (t *Trellis) unrankMirrored(dst []int, index uint64) {
	rows, last := t.rows[:len(dst)], t.n-1
	for r := len(dst) - 1; r >= t.tailRows; r-- {
		var column int
		column, index = rows[r].take(rows[r].guess(index), index)
		dst[0], dst = last-column-r, dst[1:]
	}
	packed := t.tail[index]
	for i := len(dst) - 1; i >= 0; i-- {
		dst[i] = last - int(byte(packed))
		packed >>= 8
	}
}
