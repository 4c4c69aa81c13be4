// Package histogram says how often each value occurs in a word, and finds a histogram's
// place among others: in a Catalog that lists them, or in a Set that is too large to list.
package histogram

import (
	"cmp"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// A Histogram lists the distinct values of a word, ascending, and how often each
// occurs. The values are symbols, amplitudes or multiplicities.
type Histogram struct {
	Values, Counts []int
}

// emptyHistogram returns a histogram that can grow to len(space)/2 values.
func emptyHistogram(space []int) Histogram {
	half := len(space) / 2
	return Histogram{space[:0:half], space[half:half]}
}

// Of returns the histogram of word. It builds it in space, which must hold 2·len(word) values.
func Of(space, word []int) Histogram {
	h := emptyHistogram(space)
	sorted := h.Values[:len(word)]
	copy(sorted, word)
	slices.Sort(sorted)
	for len(sorted) > 0 {
		run := RunLength(sorted)
		h = h.With(sorted[0], run)
		sorted = sorted[run:]
	}
	return h
}

// RunLength returns how many values at the start of sorted are the same.
func RunLength(sorted []int) int {
	run := 1
	for run < len(sorted) && sorted[run] == sorted[0] {
		run++
	}
	return run
}

// With returns h with value added count times. The value must be above all that h has.
func (h Histogram) With(value, count int) Histogram {
	if count == 0 {
		return h
	}
	return Histogram{append(h.Values, value), append(h.Counts, count)}
}

// Clone returns a copy of h, in one piece of memory.
func (h Histogram) Clone() Histogram {
	both, half := slices.Concat(h.Values, h.Counts), len(h.Values)
	return Histogram{both[:half:half], both[half:]}
}

// Total returns the length of the word.
func (h Histogram) Total() int { return counting.Sum(h.Counts) }

// Level returns the place of value in h.Values, and whether it is there. It must not be inlined: in
// another package, the generic call would move the histogram to the heap.
//
//go:noinline
func (h Histogram) Level(value int) (int, bool) { return slices.BinarySearch(h.Values, value) }

// Compare orders histograms by their words, sorted with the highest value first.
// For the partitions of a number this is the order of Kabal's Table 1.
func (h Histogram) Compare(other Histogram) int {
	i, j := len(h.Values)-1, len(other.Values)-1
	for ; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if c := cmp.Or(cmp.Compare(h.Values[i], other.Values[j]), cmp.Compare(h.Counts[i], other.Counts[j])); c != 0 {
			return c
		}
	}
	return cmp.Compare(i, j)
}

// Word returns the lowest word that has the histogram.
func (h Histogram) Word() []int {
	word := make([]int, 0, h.Total())
	for level, count := range h.Counts {
		for range count {
			word = append(word, h.Values[level])
		}
	}
	return word
}
