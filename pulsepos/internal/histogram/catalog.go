package histogram

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Catalog lays the vectors of several histograms end to end.
type Catalog struct {
	Histograms []Histogram // in the order of Compare
	Offsets    []wide.Nat  // the index of each one's first vector
	Size       wide.Nat    // the number of all vectors
}

// NewCatalog takes histograms in the order of Compare, and a count of the vectors of each.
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
	i := counting.Bisect(0, len(c.Histograms), func(i int) bool { return c.Histograms[i].Compare(h) <= 0 })
	return c.Offsets[i], c.Histograms[i].Compare(h) == 0
}

// Find returns the histogram that index belongs to, and the index within it.
func (c *Catalog) Find(index wide.Nat) (Histogram, wide.Nat) {
	i := counting.Bisect(0, len(c.Offsets), func(i int) bool { return !index.Less(c.Offsets[i]) })
	return c.Histograms[i], index.Sub(c.Offsets[i])
}
