package counting

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// Sparse is how far apart slots are on average where it is quicker to search for one than to walk to it.
const Sparse = 8

// A Walker moves through Pascal's triangle without a table, towards smaller n
// and k, by the recurrences
//
//	C(n−1,k) = C(n,k)·(n−k)/n     C(n,k−1) = C(n,k)·k/(n−k+1)
type Walker struct {
	N, K  int
	Value wide.Nat // C(n,k)
}

// MoveTo lowers n.
func (w *Walker) MoveTo(n int) {
	if gap := w.N - n; gap < min(w.K, n-w.K) {
		w.Value = scaleRun(w.Value, w.N-w.K, w.N, gap, -1)
	} else {
		w.Value = Binomial(n, w.K)
	}
	w.N = n
}

// TakeSlot lowers k by one.
func (w *Walker) TakeSlot() {
	if w.N < w.K {
		w.Value = Binomial(w.N, w.K-1)
	} else {
		w.Value = w.Value.Scale(w.K, w.N-w.K+1)
	}
	w.K--
}

// Seek lowers n to the largest value with C(n,k) ≤ x.
func (w *Walker) Seek(x wide.Nat) {
	if x.IsZero() {
		w.MoveTo(w.K - 1)
		return
	}
	if w.N/w.K >= Sparse {
		// Logarithms only choose where the exact walk starts, just above its end.
		logX, k := x.Log(), w.K
		logX += 1e-12 * (logX + float64(k))
		below := WeightedSearch(k, w.N, k, func(n int) bool { return LogBinomial(n, k) <= logX })
		start := *w
		if start.MoveTo(min(below+1, w.N)); x.Less(start.Value) {
			*w = start
		}
	}
	for x.Less(w.Value) {
		w.Value = w.Value.Scale(w.N-w.K, w.N)
		w.N--
	}
}
