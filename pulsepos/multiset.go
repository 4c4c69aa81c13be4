package pulsepos

import (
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
	return newCode(Code{multiset: &multiset{n, spread}}, k, spread.trellis.size)
}

// A multiset raises its i-th slot by i, counting from 0. That makes the slots distinct, and so
// a combination of n+k−1: the slots 2, 2, 5 become 2, 3, 7.
type multiset struct {
	n      int
	spread *combination
}

func (m *multiset) rank(slots []int) (wide.Nat, error) {
	var space scratch.Space
	defer space.Release()
	sorted, err := sortedSlots(&space, slots, m.n)
	if err != nil {
		return wide.Nat{}, err
	}
	for i := range sorted {
		sorted[i] += i
	}
	return m.spread.rankSorted(sorted), nil
}

func (m *multiset) unrank(dst []int, index wide.Nat) {
	m.spread.unrank(dst, index)
	for i := range dst {
		dst[i] -= i
	}
}
