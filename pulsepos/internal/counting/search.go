package counting

// Bisect returns the last value in [low, high) for which holds is true. It must
// be true of low and, once false, stay so.
func Bisect(low, high int, holds func(int) bool) int {
	for high-low > 1 {
		if middle := low + (high-low)/2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// WeightedSearch is Bisect for the highest of k slots that remain in [low,
// high). That slot is expected near the top, so Ormrod's search first comes down
// in strides of a k-th of the range. All k slots cost O(k·log(n/k)) probes.
func WeightedSearch(low, high, k int, holds func(int) bool) int {
	stride := (high-low)/k + 1
	for ; high-stride > low; high -= stride {
		if holds(high - stride) {
			return Bisect(high-stride, high, holds)
		}
	}
	return Bisect(low, high, holds)
}
