package parallel

import (
	"slices"
	"testing"
)

func TestEachPieceIsDoneOnce(t *testing.T) {
	for _, workers := range []int{0, 1, 7, 500} {
		done := make([]int, 100)
		Each(len(done), workers, func(i int) { done[i]++ })
		if slices.Min(done) != 1 || slices.Max(done) != 1 {
			t.Errorf("%d workers: %v", workers, done)
		}
	}
}
