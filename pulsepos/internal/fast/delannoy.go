package fast

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// The pyramid codes look their Delannoy numbers up. The table has a row for each slot. With m
// slots after that one, the row holds D(m,−1) = 0, D(m,0), …, D(m,k). So with j units left, its entry j
// counts the rests with fewer than j units, and entry j+1 those with at most j.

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

// lowHalves returns a table whose entries fit 64 bits.
func lowHalves(table []wide.Uint128) []uint64 {
	low := make([]uint64, len(table))
	for i, entry := range table {
		low[i] = entry.Lo
	}
	return low
}
