package counting

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// Sparse is the mean distance between slots from which a search for the next slot is quicker than a walk.
const Sparse = 8

// A Pascal gives the binomials of Pascal's triangle without a table. It remembers the last
// one, and walks from there to the next (Ormrod's walk), by
//
//	C(n−1,k) = C(n,k)·(n−k)/n     C(n,k−1) = C(n,k)·k/(n−k+1)
//
// So neither n nor k may rise from one call to the next.
type Pascal struct {
	n, k  int
	value wide.Nat // C(n,k)
}

// NewPascal starts at C(n,k), which must be value.
func NewPascal(n, k int, value wide.Nat) Pascal { return Pascal{n, k, value} }

// Binomial returns C(n,k).
func (p *Pascal) Binomial(n, k int) wide.Nat {
	p.lowerK(k)
	p.lowerN(n)
	return p.value
}

// Largest returns the largest n for which C(n,k) does not exceed x, and that binomial.
func (p *Pascal) Largest(k int, x wide.Nat) (n int, binomial wide.Nat) {
	p.lowerK(k)
	if x.IsZero() {
		p.lowerN(k - 1)
	} else if p.n/k >= Sparse {
		p.jumpNear(x)
	}
	for x.Less(p.value) {
		p.value = p.value.Scale(p.n-k, p.n)
		p.n--
	}
	return p.n, p.value
}

// jumpNear saves Largest most of a long walk. It estimates by logarithms where the walk will end, and
// moves p to just above that place. If the estimate turns out too low, p stays where it is.
func (p *Pascal) jumpNear(x wide.Nat) {
	logX, k := x.Log(), p.k
	logX += 1e-12 * (logX + float64(k)) // more than the rounding of both sides
	estimate := WeightedSearch(k, p.n, k, func(n int) bool { return LogBinomial(n, k) <= logX })
	above := *p
	above.lowerN(min(estimate+1, p.n))
	if x.Less(above.value) {
		*p = above
	}
}

func (p *Pascal) lowerK(k int) {
	for ; p.k > k; p.k-- {
		if p.n < p.k {
			p.value = Binomial(p.n, p.k-1)
		} else {
			p.value = p.value.Scale(p.k, p.n-p.k+1)
		}
	}
}

// lowerN walks to n, unless it takes fewer steps to compute the binomial afresh.
func (p *Pascal) lowerN(n int) {
	if steps := p.n - n; steps < min(p.k, n-p.k) {
		p.value = scaleRun(p.value, p.n-p.k, p.n, steps, -1)
	} else {
		p.value = Binomial(n, p.k)
	}
	p.n = n
}
