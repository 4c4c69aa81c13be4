package counting

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// A Delannoy walks through the Delannoy numbers without a table, towards smaller m
// and k. D(m,k) counts the vectors of m integers whose sizes sum to at most k:
//
//	D(m,k) = D(m−1,k) + D(m,k−1) + D(m−1,k−1)      k = 0  1   2   3
//	                                           m = 0   1  1   1   1
//	                                           m = 1   1  3   5   7
//	                                           m = 2   1  5  13  25
//
// Two neighbours are enough to take a step, because also
//
//	m·(D(m,k) − D(m−1,k)) = k·(D(m,k) − D(m,k−1))
type Delannoy struct {
	M, K   int
	AtMost wide.Nat // D(m,k): the vectors whose sizes sum to at most k
	Fewer  wide.Nat // D(m,k−1): those whose sizes sum to less
}

// NewDelannoy starts at D(n−1,k). The argument size is the number of vectors of n values whose
// sizes sum to exactly k.
func NewDelannoy(n, k int, size wide.Nat) Delannoy {
	// D(m,k) is the sum over d of 2^d·C(m,d)·C(k,d), and size is D(m,k) + D(m,k−1).
	w := Delannoy{M: n - 1, K: k, AtMost: wide.One}
	term := wide.One
	for d := range min(w.M, k) {
		term = term.MulDiv(2*uint64(w.M-d)*uint64(k-d), uint64(d+1)*uint64(d+1))
		w.AtMost = w.AtMost.Add(term)
	}
	w.Fewer = size.Sub(w.AtMost)
	return w
}

// shorter returns D(m−1,k) and D(m−1,k−1).
func (w *Delannoy) shorter() (atMost, fewer wide.Nat) {
	exactly := w.AtMost.Sub(w.Fewer)
	atMost = w.AtMost.Sub(exactly.Scale(w.K, w.M))
	return atMost, exactly.Sub(atMost)
}

// NextSlot lowers m by one, unless it is 0.
func (w *Delannoy) NextSlot() {
	if w.M > 0 {
		w.AtMost, w.Fewer = w.shorter()
		w.M--
	}
}

// TakeUnit lowers k by one.
func (w *Delannoy) TakeUnit() {
	next := w.Fewer // D(m,k−2)
	switch {
	case w.K == 1:
		next = wide.Nat{}
	case w.M > 0:
		_, corner := w.shorter()
		next = w.Fewer.Sub(w.Fewer.Sub(corner).Scale(w.M, w.K-1))
	}
	w.AtMost, w.Fewer = w.Fewer, next
	w.K--
}
