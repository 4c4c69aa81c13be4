package fast

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// The pyramid codes look their Delannoy numbers up in a table with a row for each slot. If m slots
// follow that slot, its row holds D(m,−1) = 0, D(m,0), …, D(m,k). So entry j of the row counts the ways
// to fill the following slots with fewer than j unit pulses, and entry j+1 the ways with at most j.

// delannoyTable returns that table, or nil if it would take more than budget bytes.
func delannoyTable(n, k, budget int) []wide.Uint128 {
	width := k + 2
	if n > budget/16/width {
		return nil
	}
	table := make([]wide.Uint128, n*width)
	last := table[(n-1)*width:]
	for j := 1; j < width; j++ {
		last[j].Lo = 1
	}
	for slot := n - 2; slot >= 0; slot-- {
		this, next := table[slot*width:], table[(slot+1)*width:]
		for j := 1; j < width; j++ {
			this[j] = this[j-1].Add(next[j]).Add(next[j-1])
		}
	}
	return table
}

// lowHalves converts a table whose entries all fit 64 bits.
func lowHalves(table []wide.Uint128) []uint64 {
	low := make([]uint64, len(table))
	for i, entry := range table {
		low[i] = entry.Lo
	}
	return low
}
