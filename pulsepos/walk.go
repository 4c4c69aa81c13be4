package pulsepos

// A walker moves through Pascal's triangle without a table, towards smaller n
// and k, by the recurrences
//
//	C(n−1,k) = C(n,k)·(n−k)/n     C(n,k−1) = C(n,k)·k/(n−k+1)
type walker struct {
	n, k  int
	value nat // C(n,k)
}

// moveTo lowers n.
func (w *walker) moveTo(n int) {
	if gap := w.n - n; gap < min(w.k, n-w.k) {
		w.value = w.value.scaleRun(w.n-w.k, w.n, gap, -1)
	} else {
		w.value = binomial(n, w.k)
	}
	w.n = n
}

// takeSlot lowers k by one.
func (w *walker) takeSlot() {
	if w.n < w.k {
		w.value = binomial(w.n, w.k-1)
	} else {
		w.value = w.value.scale(w.k, w.n-w.k+1)
	}
	w.k--
}

// seek lowers n to the largest value with C(n,k) ≤ x.
func (w *walker) seek(x nat) {
	// Slots this far apart on average are quicker to search for than to walk to.
	const sparse = 8
	if x.isZero() {
		w.moveTo(w.k - 1)
		return
	}
	if w.n/w.k >= sparse {
		// Logarithms only choose where the exact walk starts, just above its end.
		logX, k := x.log(), w.k
		logX += 1e-12 * (logX + float64(k))
		below := weightedSearch(k, w.n, k, func(n int) bool { return logBinomial(n, k) <= logX })
		start := *w
		if start.moveTo(min(below+1, w.n)); x.less(start.value) {
			*w = start
		}
	}
	for x.less(w.value) {
		w.value = w.value.scale(w.n-w.k, w.n)
		w.n--
	}
}
