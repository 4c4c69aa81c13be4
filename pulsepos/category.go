package pulsepos

import (
	"fmt"
	"iter"
	"math/big"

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
	count := 0 // so that the list, of up to 10 MB, is made once
	for range partitions(k) {
		count++
	}
	possible := make([]histogram.Histogram, 0, count)
	for h := range partitions(k) {
		if h.Total() <= n {
			possible = append(possible, h.Clone())
		}
	}
	c := &category{n, histogram.NewCatalog(possible, func(h histogram.Histogram) wide.Nat {
		return (&repeats{n, h}).size()
	})}
	return newCode(Code{category: c}, k, c.catalog.Size)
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

// partitions yields the ways to write k as a sum, in the order of Histogram.Compare.
// Each is valid until the next.
func partitions(k int) iter.Seq[histogram.Histogram] {
	return func(yield func(histogram.Histogram) bool) {
		parts, space := make([]int, 0, k), make([]int, 2*k)
		var extend func(left, largest int) bool
		extend = func(left, largest int) bool {
			if left == 0 {
				return yield(histogram.Of(space, parts))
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

// A category lays the codes of [NewRepeats] end to end, one for each partition of k.
type category struct {
	n       int
	catalog *histogram.Catalog
}

func (c *category) rank(slots []int) (wide.Nat, error) {
	var space scratch.Space
	defer space.Release()
	sorted, err := sortedSlots(&space, slots, c.n)
	if err != nil {
		return wide.Nat{}, err
	}
	var histogramSpace [2 * MaxCategoryPulses]int
	own := repeats{c.n, multiplicitiesOf(histogramSpace[:], sorted)}
	offset, _ := c.catalog.Offset(own.multiplicities)
	return offset.Add(own.rankSorted(sorted)), nil
}

func (c *category) unrank(dst []int, index wide.Nat) {
	multiplicities, within := c.catalog.Find(index)
	own := repeats{c.n, multiplicities}
	own.unrank(dst, within)
}
