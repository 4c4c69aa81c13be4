package histogram

import (
	"sort"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Catalog numbers the vectors of several histograms: all those of the first, then those of the second, and so on.
type Catalog struct {
	Histograms []Histogram // in the order of Compare
	Offsets    []wide.Nat  // the index of each one's first vector
	Size       wide.Nat    // the number of all vectors
}

// NewCatalog takes histograms in the order of Compare, and a function that counts the vectors of one.
func NewCatalog(histograms []Histogram, vectors func(Histogram) wide.Nat) *Catalog {
	c := &Catalog{Histograms: histograms, Offsets: make([]wide.Nat, len(histograms))}
	for i, h := range histograms {
		c.Offsets[i] = c.Size
		c.Size = c.Size.Add(vectors(h))
	}
	return c
}

// Offset returns the index of the first vector of h, if c lists h.
func (c *Catalog) Offset(h Histogram) (offset wide.Nat, found bool) {
	i, found := sort.Find(len(c.Histograms), func(i int) int { return h.Compare(c.Histograms[i]) })
	return c.Offsets[min(i, len(c.Offsets)-1)], found
}

// Find returns the histogram that index belongs to, and the index within it.
func (c *Catalog) Find(index wide.Nat) (Histogram, wide.Nat) {
	i := sort.Search(len(c.Offsets), func(i int) bool { return index.Less(c.Offsets[i]) }) - 1
	return c.Histograms[i], index.Sub(c.Offsets[i])
}
