package pulsepos

import (
	"fmt"

	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewMultiset returns the code of k slots out of n with repeats allowed, of size
// C(n+k−1,k), in colex order (Kabal's Eq. 18).
func NewMultiset(n, k int) (*Code, error) {
	if err := checkRepeating(n, k, k); err != nil {
		return nil, err
	}
	spread, err := newCombination(n-1+k, k, Colex)
	if err != nil {
		return nil, err
	}
	return (&Code{multiset: &multiset{n, spread}}).finish(k, spread.Size)
}

// checkRepeating checks the shape of k pulses on n slots that may repeat.
func checkRepeating(n, k, length int) error {
	if err := checkShape(n, k, length); err != nil {
		return err
	}
	if n == 0 {
		return fmt.Errorf("%w: N must be at least 1", ErrShape)
	}
	if k > MaxSlots-(n-1) {
		return fmt.Errorf("%w: N+K-1 must be at most %d", ErrLimit, MaxSlots)
	}
	return nil
}

// A multiset is a combination of n+k−1 slots, once its i-th slot is raised by i.
type multiset struct {
	n      int
	spread *combination
}

func (m *multiset) rank(slots []int) (wide.Nat, error) {
	var s scratch.Space
	defer s.Release()
	sorted, err := sortedSlots(&s, slots, m.n)
	if err != nil {
		return wide.Nat{}, err
	}
	for i := range sorted {
		sorted[i] += i
	}
	return m.spread.rankSorted(sorted), nil
}

func (m *multiset) unrank(dst []int, x wide.Nat) {
	m.spread.unrank(dst, x)
	for i := range dst {
		dst[i] -= i
	}
}
