package pulsepos

// A ball moves through the Delannoy numbers without a table, towards smaller m
// and k. Beside their recurrence it uses
//
//	m·(D(m,k) − D(m−1,k)) = k·(D(m,k) − D(m,k−1))
type ball struct {
	m, k   int
	within nat // D(m,k)
	inside nat // D(m,k−1)
}

// newBall returns the ball for the values that follow the first of n, given the
// number of vectors of n values whose sizes sum to k.
func newBall(n, k int, size nat) ball {
	// size = D(n−1,k) + D(n−1,k−1), and D(m,j) is the sum over d of 2^d·C(m,d)·C(j,d).
	b := ball{m: n - 1, k: k, within: one}
	term := one
	for d := 0; d < min(b.m, k); d++ {
		term = term.mulDiv(2*uint64(b.m-d)*uint64(k-d), uint64(d+1)*uint64(d+1))
		b.within = b.within.add(term)
	}
	b.inside = size.sub(b.within)
	return b
}

// lower returns D(m−1,k) and D(m−1,k−1).
func (b *ball) lower() (within, inside nat) {
	surface := b.within.sub(b.inside)
	within = b.within.sub(surface.scale(b.k, b.m))
	return within, surface.sub(within)
}

// dropSlot lowers m.
func (b *ball) dropSlot() {
	b.within, b.inside = b.lower()
	b.m--
}

// shrink lowers k.
func (b *ball) shrink() {
	inner := b.inside
	switch {
	case b.k == 1:
		inner = nat{}
	case b.m > 0:
		_, corner := b.lower()
		inner = b.inside.sub(b.inside.sub(corner).scale(b.m, b.k-1))
	}
	b.within, b.inside = b.inside, inner
	b.k--
}
