package kernel

import (
	"math"
	"math/rand"
	"slices"
	"testing"
)

const canary = 12345

// guarded returns n random values at a random alignment, and a check that nothing
// was written around them.
func guarded(t *testing.T, rng *rand.Rand, n int) []float32 {
	start := Lanes + rng.Intn(Lanes)
	all := slices.Repeat([]float32{canary}, start+n+Lanes)
	x := all[start : start+n : start+n]
	for i := range x {
		x[i] = float32(rng.NormFloat64())
	}
	t.Cleanup(func() {
		if slices.ContainsFunc(slices.Concat(all[:start], all[start+n:]), func(v float32) bool { return v != canary }) {
			t.Errorf("written outside %d values", n)
		}
	})
	return x
}

func checkClose(t *testing.T, what string, got, want []float32) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= 1e-4*(1+math.Abs(float64(want[i])))) {
			t.Fatalf("%s of %d: value %d is %v, want %v", what, len(want), i, got[i], want[i])
		}
	}
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	t.Log("assembly in use:", vector)
	rng := rand.New(rand.NewSource(1))
	for n := 1; n <= 264; n++ {
		x, y, got, want := guarded(t, rng, n), guarded(t, rng, n), guarded(t, rng, n), make([]float32, n)
		checkClose(t, "Dot", []float32{Dot(x, y)}, []float32{dotGo(x, y)})

		AddScaled(got, x, y, 0.3)
		addScaledGo(want, x, y, 0.3)
		checkClose(t, "AddScaled", got, want)
		Multiply(got, x, y)
		multiplyGo(want, x, y)
		checkClose(t, "Multiply", got, want)
		Normalize(got, x, y)
		normalizeGo(want, x, y)
		checkClose(t, "Normalize", got, want)

		for _, stride := range []int{1, n + 3} {
			weights := guarded(t, rng, 1+rng.Intn(50))
			table := guarded(t, rng, (len(weights)-1)*stride+n)
			Combine(got, weights, table, stride)
			combineGo(want, weights, table, stride)
			checkClose(t, "Combine", got, want)
		}

		if best := ArgMax(x); best != argMaxGo(x) || x[best] != slices.Max(x) {
			t.Fatalf("ArgMax of %d is %d, want %d", n, best, argMaxGo(x))
		}
		cost, scores, wantScores := guarded(t, rng, n), guarded(t, rng, n), make([]float32, n)
		if best, twin := Score(got, scores, x, y, cost, -2), scoreGo(want, wantScores, x, y, cost, -2); best != twin {
			t.Fatalf("Score of %d picks %d, want %d", n, best, twin)
		}
		checkClose(t, "Score", slices.Concat(got, scores), slices.Concat(want, wantScores))
	}
}

func TestRescoreMatchesItsTwin(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	for round := range 200 {
		blocks := make([]SlotBlock, 1+round%12)
		for slot := range len(blocks) * Lanes {
			b, lane := &blocks[slot/Lanes], slot%Lanes
			b.Corr[lane], b.Energy[lane], b.Track[lane] = float32(rng.NormFloat64()), 5+rng.Float32(), 1<<rng.Intn(32+round%3)
		}
		n := len(blocks) * Lanes
		got := Partial{Corr: rng.Float32(), Energy: 5 * rng.Float32(), Open: rng.Uint32() | -uint32(round%2), Cross: guarded(t, rng, n), Offers: make([]Offer, n)}
		want := Partial{Corr: got.Corr, Energy: got.Energy, Open: got.Open, Cross: make([]float32, n), Offers: make([]Offer, n)}
		cross, row := guarded(t, rng, n), guarded(t, rng, n)
		best := got.Rescore(blocks, cross, row, 0.4)
		want.rescoreGo(blocks, cross, row, 0.4)
		checkClose(t, "Rescore", got.Cross, want.Cross)
		for slot, o := range got.Offers {
			errorOf := func(o Offer) float64 { return float64(math.Float32frombits(uint32(o))) }
			if twin := want.Offers[slot]; o != twin && !(o.Slot() == slot && math.Abs(errorOf(o)-errorOf(twin)) < 3e-4) {
				t.Fatalf("slot %d of %d offers %x, want %x", slot, n, o, twin)
			}
		}
		for _, o := range slices.Compact(slices.Sorted(slices.Values(append(got.Offers, Closed, Closed)))) {
			if best != o {
				t.Fatalf("the next offer of %d is %x, want %x", n, best, o)
			}
			best = got.After(best)
		}
	}
}

func TestArgMaxStaysInRange(t *testing.T) {
	for _, value := range []float64{math.NaN(), math.Inf(-1), math.Inf(1), 0} {
		x := slices.Repeat([]float32{float32(value)}, 24)
		if a, b := ArgMax(x), Score(slices.Clone(x), slices.Clone(x), x, x, x, 1); min(a, b) < 0 || max(a, b) >= len(x) {
			t.Errorf("all %v: places %d and %d", value, a, b)
		}
	}
}

func TestResponseIsItsMatrix(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, n := range []int{1, 2, 7, 8, 9, 40, 41, 60, 75, 80, 100} {
		r, h, x := NewResponse(n), guarded(t, rng, n), guarded(t, rng, n)
		r.Set(h)
		stride := Padded(n)
		forward, backward, covariance := make([]float32, n), make([]float32, n), make([]float32, n*stride)
		for i := range n {
			for j := range i + 1 {
				forward[i] += h[i-j] * x[j]
				backward[j] += h[i-j] * x[i]
				for k := range i + 1 {
					covariance[j*stride+k] += h[i-j] * h[i-k]
				}
			}
		}
		got := guarded(t, rng, n)
		r.Convolve(got, x)
		checkClose(t, "Convolve", got, forward)
		r.Backward(got, x)
		checkClose(t, "Backward", got, backward)
		got = guarded(t, rng, r.CovarianceLen())
		r.Covariance(got)
		checkClose(t, "Covariance", got, covariance)
		covarianceGo(r.reversed, got, n)
		checkClose(t, "covarianceGo", got, covariance)
	}
}

func BenchmarkKernels(b *testing.B) {
	x, y, z, r := slices.Repeat([]float32{0.5}, 80), make([]float32, 80), make([]float32, 80), NewResponse(80)
	r.Set(x)
	matrix := make([]float32, r.CovarianceLen())
	for name, f := range map[string]func(){
		"Dot":        func() { Dot(x, x) },
		"Convolve":   func() { r.Convolve(y, x) },
		"Covariance": func() { r.Covariance(matrix) },
		"Score":      func() { Score(y, z, x, x, x, 1) },
	} {
		b.Run(name, func(b *testing.B) {
			for range b.N {
				f()
			}
		})
	}
}
