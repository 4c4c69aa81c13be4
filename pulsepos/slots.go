package pulsepos

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
)

// sortedSlots returns an ascending copy of slots, which must lie in 0 to n−1.
func sortedSlots(s *scratch.Space, slots []int, n int) ([]int, error) {
	for _, slot := range slots {
		if slot < 0 || slot >= n {
			return nil, errSlot(slot, n)
		}
	}
	sorted := s.Clone(slots)
	slices.Sort(sorted)
	return sorted, nil
}

// distinctSlots is sortedSlots for slots that must not repeat.
func distinctSlots(s *scratch.Space, slots []int, n int) ([]int, error) {
	sorted, err := sortedSlots(s, slots, n)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return nil, errRepeated(sorted[i])
		}
	}
	return sorted, err
}
