package pulsepos

import (
	"slices"
	"sync"
)

// A scratch lends working space to a call without allocating: from the caller's
// stack for short vectors, and from a pool for long ones. It serves one loan.
type scratch struct {
	small  [64]int
	pooled *[]int
}

var scratchPool = sync.Pool{New: func() any { return new([]int) }}

// ints returns n values of any content, valid until release.
func (s *scratch) ints(n int) []int {
	if n <= len(s.small) {
		return s.small[:n]
	}
	s.pooled = scratchPool.Get().(*[]int)
	if cap(*s.pooled) < n {
		*s.pooled = make([]int, n)
	}
	return (*s.pooled)[:n]
}

func (s *scratch) clone(values []int) []int {
	dst := s.ints(len(values))
	copy(dst, values)
	return dst
}

// sortedSlots returns an ascending copy of slots, which must lie in 0 to n−1.
func (s *scratch) sortedSlots(slots []int, n int) ([]int, error) {
	for _, slot := range slots {
		if slot < 0 || slot >= n {
			return nil, errSlot(slot, n)
		}
	}
	sorted := s.clone(slots)
	slices.Sort(sorted)
	return sorted, nil
}

// distinctSlots is sortedSlots for slots that must not repeat.
func (s *scratch) distinctSlots(slots []int, n int) ([]int, error) {
	sorted, err := s.sortedSlots(slots, n)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return nil, errRepeated(sorted[i])
		}
	}
	return sorted, err
}

func (s *scratch) release() {
	if s.pooled != nil {
		scratchPool.Put(s.pooled)
	}
}
