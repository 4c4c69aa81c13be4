package trellis

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// Budget is the most that a code spends on tables of precomputed terms.
const Budget = 4 << 20

// Fits reports whether a table of so many numbers, none above largest,
// stays within budget bytes.
func Fits(rows, columns int, largest wide.Nat, budget int) bool {
	return float64(rows)*float64(columns)*float64(cellBytes(largest)) <= float64(budget)
}

// cellBytes bounds what a number takes. A word brings its share of a guide, and a big number its headers.
func cellBytes(largest wide.Nat) int { return 112 + largest.BitLen()/8 }
