package grid

import (
	"slices"
	"testing"
)

func TestSpreadAndGather(t *testing.T) {
	slots, samples := []int{0, -2, 1}, slices.Repeat([]int{9}, 9)
	Spread(samples, slots, 1)
	if want := []int{0, 0, 0, 0, -2, 0, 0, 1, 0}; !slices.Equal(samples, want) {
		t.Errorf("%v on grid 1 of 3 is %v, want %v", slots, samples, want)
	}
	back := make([]int, len(slots))
	grid := Gather(back, samples)
	if grid != 1 || !slices.Equal(back, slots) {
		t.Errorf("%v is gathered as %v on grid %d", samples, back, grid)
	}
}
