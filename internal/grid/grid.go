// Package grid moves pulses between a code's slots and a block's samples. With G grids, slot s of
// grid g is the sample s·G + g.
package grid

import "slices"

// Gather sets slots to the pulses in samples, which all lie on one grid, and returns that grid.
func Gather(slots, samples []int) (grid int) {
	grids := len(samples) / len(slots)
	grid = max(slices.IndexFunc(samples, func(value int) bool { return value != 0 }), 0) % grids
	for slot := range slots {
		slots[slot] = samples[slot*grids+grid]
	}
	return grid
}

// Spread sets samples to the pulses in slots, placed on grid.
func Spread(samples, slots []int, grid int) {
	grids := len(samples) / len(slots)
	clear(samples)
	for slot, value := range slots {
		samples[slot*grids+grid] = value
	}
}
