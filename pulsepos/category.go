package pulsepos

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewCategory returns a code of k slots out of n with repeats allowed, of size
// C(n+k−1,k). The index is the number of vectors in all earlier [Categories],
// plus the index that [NewRepeats] gives within the vector's own.
func NewCategory(n, k int) (*Code, error) {
	if err := checkCategories(n, k); err != nil {
		return nil, err
	}
	c := &category{n: n}
	for h := range partitions(k) {
		if size := (&repeats{n, h}).size(); !size.IsZero() {
			c.Add(h, size)
		}
	}
	c.tabled = newTabledRepeats(n, c.Histograms, c.Size)
	return (&Code{category: c}).finish(k, c.Size)
}

// A Category is the selections whose slots repeat in the same way.
type Category struct {
	// Multiplicities says how often each distinct slot occurs, ascending.
	Multiplicities []int
	// Size is the number of selections, 0 if they need more slots than there are.
	Size *big.Int
}

// Categories lists the categories of k slots out of n in the order of Kabal's
// Table 1: by their highest multiplicity, then by their next highest, and so on.
func Categories(n, k int) ([]Category, error) {
	if err := checkCategories(n, k); err != nil {
		return nil, err
	}
	var list []Category
	for h := range partitions(k) {
		list = append(list, Category{h.Word(), (&repeats{n, h}).size().CopyTo(new(big.Int))})
	}
	return list, nil
}

func checkCategories(n, k int) error {
	if k > MaxCategoryPulses {
		return fmt.Errorf("%w: K=%d has too many categories, and the limit is K=%d", ErrLimit, k, MaxCategoryPulses)
	}
	return checkRepeating(n, k, k)
}

// partitions yields the ways to write k as a sum, in the order of histogram.compare.
func partitions(k int) iter.Seq[histogram.Histogram] {
	return func(yield func(histogram.Histogram) bool) {
		parts, space := make([]int, 0, k), make([]int, 2*k)
		var extend func(left, largest int) bool
		extend = func(left, largest int) bool {
			if left == 0 {
				h := histogram.Of(space, parts)
				return yield(histogram.Histogram{Values: slices.Clone(h.Values), Counts: slices.Clone(h.Counts)})
			}
			for part := 1; part <= min(left, largest); part++ {
				parts = append(parts, part)
				if !extend(left-part, part) {
					return false
				}
				parts = parts[:len(parts)-1]
			}
			return true
		}
		extend(k, k)
	}
}

type category struct {
	n int
	histogram.Catalog
	tabled *tabledRepeats // nil if the shape is too large for it
}

func (c *category) rank(slots []int) (wide.Nat, error) {
	if c.tabled != nil {
		if x, ok := c.tabled.rank(slots); ok {
			return wide.Nat{Lo: x}, nil
		}
	}
	return c.rankPlain(slots)
}

func (c *category) rankPlain(slots []int) (wide.Nat, error) {
	var s scratch.Space
	defer s.Release()
	sorted, err := sortedSlots(&s, slots, c.n)
	if err != nil {
		return wide.Nat{}, err
	}
	var space [2 * MaxCategoryPulses]int
	h := multiplicitiesOf(space[:], sorted)
	offset, _ := c.Offset(h)
	return offset.Add(rankRepeats(sorted, h)), nil
}

func (c *category) unrank(dst []int, x wide.Nat) {
	if c.tabled != nil {
		c.tabled.unrank(dst, x.Lo)
		return
	}
	h, within := c.Find(x)
	unrankRepeats(dst, within, c.n, h)
}
