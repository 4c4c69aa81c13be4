package histogram

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Catalog lays the vectors of several histograms end to end.
type Catalog struct {
	Histograms []Histogram // in the order of Compare
	offsets    []wide.Nat  // of each histogram's first vector
	Size       wide.Nat
}

// Add appends a histogram that follows all others and has size vectors.
func (c *Catalog) Add(h Histogram, size wide.Nat) {
	c.Histograms, c.offsets = append(c.Histograms, h), append(c.offsets, c.Size)
	c.Size = c.Size.Add(size)
}

// Offset returns the index of the first vector of h, if c lists h.
func (c *Catalog) Offset(h Histogram) (offset wide.Nat, found bool) {
	i := counting.Bisect(0, len(c.Histograms), func(i int) bool { return c.Histograms[i].Compare(h) <= 0 })
	return c.offsets[i], c.Histograms[i].Compare(h) == 0
}

// Find returns the histogram that x belongs to, and the index within it.
func (c *Catalog) Find(x wide.Nat) (Histogram, wide.Nat) {
	i := counting.Bisect(0, len(c.offsets), func(i int) bool { return !x.Less(c.offsets[i]) })
	return c.Histograms[i], x.Sub(c.offsets[i])
}
