// Package sparse has two steps between a vector and its list of pulses. It imports nothing of
// ours, so pulsepos may use it too.
package sparse

import "math/bits"

// Occupied returns a mask in which bit i is set if values[i] is not zero. It takes up to 64 values.
// It has no branch on a value, since that would be mispredicted at every pulse.
func Occupied(values []int) (mask uint64) {
	shiftIn := func(mask uint64, value int) uint64 {
		_, nonzero := bits.Sub64(0, uint64(value), 0)
		mask, _ = bits.Add64(mask, mask, nonzero)
		return mask
	}
	for ; len(values) >= 8; values = values[:len(values)-8] {
		v := (*[8]int)(values[len(values)-8:])
		mask = shiftIn(shiftIn(shiftIn(shiftIn(mask, v[7]), v[6]), v[5]), v[4])
		mask = shiftIn(shiftIn(shiftIn(shiftIn(mask, v[3]), v[2]), v[1]), v[0])
	}
	for i := len(values) - 1; i >= 0; i-- {
		mask = shiftIn(mask, values[i])
	}
	return mask
}

// CheckedAdd returns a+b, and whether that fits an int.
func CheckedAdd(a, b int) (sum int, fits bool) {
	sum = a + b
	return sum, (sum < a) == (b < 0)
}
