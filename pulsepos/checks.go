package pulsepos

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
)

// These are the checks of a vector that several codes share.

// checkSlots checks that slots lie in 0 to n−1.
func checkSlots(slots []int, n int) error {
	for _, slot := range slots {
		if slot < 0 || slot >= n {
			return errSlot(slot, n)
		}
	}
	return nil
}

// sortedSlots checks slots, and returns an ascending copy.
func sortedSlots(space *scratch.Space, slots []int, n int) ([]int, error) {
	if err := checkSlots(slots, n); err != nil {
		return nil, err
	}
	sorted := space.Clone(slots)
	slices.Sort(sorted)
	return sorted, nil
}

// distinctSlots is sortedSlots for slots that must not repeat.
func distinctSlots(space *scratch.Space, slots []int, n int) ([]int, error) {
	sorted, err := sortedSlots(space, slots, n)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return nil, errRepeated(sorted[i])
		}
	}
	return sorted, err
}

// checkSum checks that counts are not negative and sum to want.
func checkSum(counts []int, want int) error {
	left := want
	for i, count := range counts {
		if count < 0 {
			return errNegativeCount(count, i)
		}
		if count > left {
			return fmt.Errorf("%w: the counts sum to more than %d", ErrVector, want)
		}
		left -= count
	}
	if left != 0 {
		return fmt.Errorf("%w: the counts sum to %d, want %d", ErrVector, want-left, want)
	}
	return nil
}

// checkStacked checks that the sizes of the values sum to k.
func checkStacked(values []int, k int) error {
	left := uint(k)
	for _, value := range values {
		size := uint(max(value, -value)) // as a uint, that of math.MinInt is right too
		if size > left {
			return fmt.Errorf("%w: the sizes sum to more than %d", ErrVector, k)
		}
		left -= size
	}
	if left != 0 {
		return fmt.Errorf("%w: the sizes sum to %d, want %d", ErrVector, k-int(left), k)
	}
	return nil
}
