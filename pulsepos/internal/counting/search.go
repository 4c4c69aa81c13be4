package counting

import "sort"

// WeightedSearch returns the last value from low to high−1 for which holds is true. The function holds
// must be true for low, and once it is false it must stay false.
//
// The value is the highest of k slots, so it is expected near the top. Ormrod's search therefore first
// comes down in strides of a k-th of the range. All k slots cost O(k·log(n/k)) probes.
func WeightedSearch(low, high, k int, holds func(int) bool) int {
	stride := (high-low)/k + 1
	for high-stride > low && !holds(high-stride) {
		high -= stride
	}
	low = max(low, high-stride)
	return low + sort.Search(high-low-1, func(i int) bool { return !holds(low + 1 + i) })
}
