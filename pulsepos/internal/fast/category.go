package fast

import "github.com/pulsecode/pulsecode/pulsepos/internal/histogram"

// A Category is a category code with few categories. Take a vector with d different slots, whose
// multiplicities can stand in M orders. Its highest slot c adds C(c,d)·M to the index, for the vectors
// that lie wholly below c. It also adds C(c,d−1) for each order that ends in a lower multiplicity than
// that of c. The binomials come from a Trellis, and the orders from a Lattice.
// For 5 of 20 it is 9 or 10 times as fast as the plain form.
type Category struct {
	n          int
	categories []histogram.Histogram
	offsets    []uint64
	binomials  *Trellis
	orders     *Lattice
}

// maxCategoryBits leaves room in 64 bits to multiply a number of orders by a count, which is at most 50.
const maxCategoryBits = 58

// NewCategory takes the categories of n slots. It returns nil if its tables would take more
// than budget bytes, or the shape is past one of the limits.
func NewCategory(n int, catalog *histogram.Catalog, budget int) *Category {
	// The first category has the most different slots.
	most := catalog.Histograms[0].Total()
	if catalog.Size.BitLen() > maxCategoryBits || len(catalog.Histograms) > maxGroups {
		return nil
	}
	c := &Category{n: n, categories: catalog.Histograms, binomials: newUntailedTrellis(n, 1, most, budget/2)}
	if c.binomials == nil {
		return nil
	}
	c.orders = NewLattice(catalog.Histograms, budget/2)
	if c.orders == nil {
		return nil
	}
	for _, offset := range catalog.Offsets {
		c.offsets = append(c.offsets, offset.Lo)
	}
	return c
}

// binomial returns C(slot,d), for slot ≥ d−1.
func (c *Category) binomial(slot, d int) uint64 {
	if d == 0 {
		return 1
	}
	return c.binomials.entries[(d-1)*c.binomials.stride+slot]
}

// Rank returns the index of slots, if those are ascending and in range.
func (c *Category) Rank(slots []int) (index uint64, known bool) {
	node, d, runStart := start, 0, 0
	for i, slot := range slots {
		if i+1 < len(slots) && slots[i+1] <= slot {
			if slots[i+1] < slot {
				return 0, false
			}
			continue
		}
		var endingLower uint64
		node, endingLower = c.orders.step(node, i+1-runStart)
		if node == deadEnd || uint(slot) >= uint(c.n) {
			return 0, false
		}
		index += c.binomial(slot, d+1)*c.orders.words(node) + c.binomial(slot, d)*endingLower
		d++
		runStart = i + 1
	}
	// Ascending slots in range always have one of the categories.
	return c.offsets[c.orders.goalAt(node)] + index, true
}

// Unrank fills dst with the ascending slots of index.
func (c *Category) Unrank(dst []int, index uint64) {
	place := floor(c.offsets, index)
	index -= c.offsets[place]
	h, orders := &c.categories[place], c.orders.goals[place].words
	var left [maxFan]uint8
	for level, count := range h.Counts {
		left[level] = uint8(count)
	}
	for d := h.Total(); d > 0; d-- {
		r, quotient := &c.binomials.rows[d-1], index/orders
		column, _ := r.take(r.guess(quotient), quotient)
		slot := column + d - 1
		index -= r.entries[column] * orders
		// If all slots that are left have one multiplicity, there is nothing to decide.
		level := 0
		for below := c.binomial(slot, d-1); int(left[level]) != d; level++ {
			ending := orders * uint64(left[level]) / uint64(d)
			if index < ending*below {
				orders = ending
				break
			}
			index -= ending * below
		}
		left[level]--
		for range h.Values[level] {
			dst[len(dst)-1] = slot
			dst = dst[:len(dst)-1]
		}
	}
}
