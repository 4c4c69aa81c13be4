package pulsepos

import "fmt"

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
	return (&Code{multiset: &multiset{n, spread}}).finish(k, spread.size)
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

func (m *multiset) rank(slots []int) (nat, error) {
	var s scratch
	defer s.release()
	sorted, err := s.sortedSlots(slots, m.n)
	if err != nil {
		return nat{}, err
	}
	for i := range sorted {
		sorted[i] += i
	}
	return m.spread.rankSorted(sorted), nil
}

func (m *multiset) unrank(dst []int, x nat) {
	m.spread.unrank(dst, x)
	for i := range dst {
		dst[i] -= i
	}
}
