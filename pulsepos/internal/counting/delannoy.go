package counting

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// A Delannoy moves through the Delannoy numbers without a table, towards smaller m
// and k. D(m,k) counts the vectors of m integers whose sizes sum to at most k. Beside
// D(m,k) = D(m−1,k) + D(m,k−1) + D(m−1,k−1), it uses
//
//	m·(D(m,k) − D(m−1,k)) = k·(D(m,k) − D(m,k−1))
type Delannoy struct {
	M, K   int
	Within wide.Nat // D(m,k)
	Inside wide.Nat // D(m,k−1)
}

// NewDelannoy returns the walk for the values that follow the first of n, given the
// number of vectors of n values whose sizes sum to k.
func NewDelannoy(n, k int, size wide.Nat) Delannoy {
	// size = D(n−1,k) + D(n−1,k−1), and D(m,j) is the sum over d of 2^d·C(m,d)·C(j,d).
	w := Delannoy{M: n - 1, K: k, Within: wide.One}
	term := wide.One
	for d := 0; d < min(w.M, k); d++ {
		term = term.MulDiv(2*uint64(w.M-d)*uint64(k-d), uint64(d+1)*uint64(d+1))
		w.Within = w.Within.Add(term)
	}
	w.Inside = size.Sub(w.Within)
	return w
}

// lower returns D(m−1,k) and D(m−1,k−1).
func (w *Delannoy) lower() (within, inside wide.Nat) {
	surface := w.Within.Sub(w.Inside)
	within = w.Within.Sub(surface.Scale(w.K, w.M))
	return within, surface.Sub(within)
}

// DropSlot lowers m.
func (w *Delannoy) DropSlot() {
	w.Within, w.Inside = w.lower()
	w.M--
}

// Shrink lowers k.
func (w *Delannoy) Shrink() {
	inner := w.Inside
	switch {
	case w.K == 1:
		inner = wide.Nat{}
	case w.M > 0:
		_, corner := w.lower()
		inner = w.Inside.Sub(w.Inside.Sub(corner).Scale(w.M, w.K-1))
	}
	w.Within, w.Inside = w.Inside, inner
	w.K--
}
