package fixed

const (
	// Order is the number of a recursive filter's coefficients.
	Order = 12
	// Bits is their scale.
	Bits = 20
	// Limit bounds its output.
	Limit = 1 << 24
)

// Recurse runs x through 1/(1 + Σ a[k]·z^−(k+1)), and rounds and limits each output. The outputs
// go to y after its first Order values, which are the filter's past.
func Recurse(y, x []int64, a *[Order]int64) {
	y = y[:Order+len(x)]
	if vector && len(x) > 0 && len(x)%Block == 0 {
		// The assembly gives up at an output that needs the limit, which hardly ever happens.
		var padded [Order + 4]int64
		copy(padded[:], a[:])
		if recurseVector(&y[Order], &x[0], &padded, len(x)) {
			return
		}
	}
	recurseGo(y, x, a)
}

func recurseGo(y, x []int64, a *[Order]int64) {
	last := y[Order-1]
	for i, input := range x {
		// The newest sample comes last, so that the other terms need not wait for it.
		p := (*[Order + 1]int64)(y[i:])
		sum := input<<Bits + 1<<(Bits-1) - a[11]*p[0] - a[10]*p[1] - a[9]*p[2] - a[8]*p[3] - a[7]*p[4] - a[6]*p[5] -
			a[5]*p[6] - a[4]*p[7] - a[3]*p[8] - a[2]*p[9] - a[1]*p[10]
		last = Clip((sum - a[0]*last) >> Bits)
		p[Order] = last
	}
}

// Clip keeps x within ±Limit. It branches, because it hardly ever has to act and a filter waits for its result.
func Clip(x int64) int64 {
	if uint64(x+Limit) <= 2*Limit {
		return x
	}
	return min(max(x, -Limit), Limit)
}
