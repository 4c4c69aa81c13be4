package pulsepos

import (
	"cmp"
	"slices"
)

// A histogram lists the distinct values of a word, ascending, and how often each
// occurs. The values are symbols, amplitudes or multiplicities.
type histogram struct {
	values, counts []int
}

// emptyHistogram returns a histogram that can grow to len(space)/2 values.
func emptyHistogram(space []int) histogram {
	half := len(space) / 2
	return histogram{space[:0:half], space[half:half]}
}

// histogramOf returns the histogram of word, in space of twice its length.
func histogramOf(space, word []int) histogram {
	h := emptyHistogram(space)
	sorted := h.values[:len(word)]
	copy(sorted, word)
	slices.Sort(sorted)
	for len(sorted) > 0 {
		run := runLength(sorted)
		h = h.with(sorted[0], run)
		sorted = sorted[run:]
	}
	return h
}

// runLength returns how many values at the start of sorted are the same.
func runLength(sorted []int) int {
	run := 1
	for run < len(sorted) && sorted[run] == sorted[0] {
		run++
	}
	return run
}

// with returns h with count of a value above all others, unless count is 0.
func (h histogram) with(value, count int) histogram {
	if count == 0 {
		return h
	}
	return histogram{append(h.values, value), append(h.counts, count)}
}

// total returns the length of the word.
func (h histogram) total() int { return sum(h.counts) }

// level returns the place of value among the distinct values.
func (h histogram) level(value int) (int, bool) { return slices.BinarySearch(h.values, value) }

// compare orders histograms by their words, sorted with the highest value first.
// For the partitions of a number this is the order of Kabal's Table 1.
func (h histogram) compare(other histogram) int {
	i, j := len(h.values)-1, len(other.values)-1
	for ; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if c := cmp.Or(cmp.Compare(h.values[i], other.values[j]), cmp.Compare(h.counts[i], other.counts[j])); c != 0 {
			return c
		}
	}
	return cmp.Compare(i, j)
}

// word returns the lowest word that has the histogram.
func (h histogram) word() []int {
	word := make([]int, 0, h.total())
	for level, count := range h.counts {
		for range count {
			word = append(word, h.values[level])
		}
	}
	return word
}

func sum(values []int) int {
	total := 0
	for _, value := range values {
		total += value
	}
	return total
}

// A catalog lays the vectors of several histograms end to end.
type catalog struct {
	histograms []histogram // in the order of compare
	offsets    []nat       // of each histogram's first vector
	size       nat
}

// add appends a histogram that follows all others and has size vectors.
func (c *catalog) add(h histogram, size nat) {
	c.histograms, c.offsets = append(c.histograms, h), append(c.offsets, c.size)
	c.size = c.size.add(size)
}

func (c *catalog) offset(h histogram) (offset nat, found bool) {
	i := bisect(0, len(c.histograms), func(i int) bool { return c.histograms[i].compare(h) <= 0 })
	return c.offsets[i], c.histograms[i].compare(h) == 0
}

// find returns the histogram that x belongs to, and the index within it.
func (c *catalog) find(x nat) (histogram, nat) {
	i := bisect(0, len(c.offsets), func(i int) bool { return !x.less(c.offsets[i]) })
	return c.histograms[i], x.sub(c.offsets[i])
}
