package lpc

import (
	"math"
	"math/cmplx"
	"math/rand"
	"slices"
	"testing"
)

func TestEstimateFindsAKnownFilter(t *testing.T) {
	want, rng := []float32{1, -1.2, 0.7, -0.1}, rand.New(rand.NewSource(1))
	x := make([]float32, 40003)
	for i := 3; i < len(x); i++ {
		x[i] = float32(rng.NormFloat64())
	}
	Synthesize(x, want)
	m, got := NewMethod(Shape{Order: 3, Rise: 20000, Fall: 20000}), make([]float32, 4)
	m.Estimate(got, x, make([]float32, len(x)))
	for k := range want {
		if math.Abs(float64(got[k]-want[k])) > 0.03 {
			t.Fatalf("%v, want %v", got, want)
		}
	}
}

// A zero at the end of a changes nothing, but sends the written-out orders through the loop.
func TestWrittenOutOrders(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, order := range []int{12, 16} {
		a, y := []float32{1}, make([]float32, 101)
		for range order {
			a = append(a, float32(rng.NormFloat64())/10)
		}
		for i := range y {
			y[i] = float32(rng.NormFloat64())
		}
		want := slices.Clone(y)
		Synthesize(y[1:], a)
		Synthesize(want, append(a, 0))
		for i := range y {
			if math.Abs(float64(y[i]-want[i])) > 1e-4 {
				t.Fatalf("order %d: sample %d is %g, want %g", order, i, y[i], want[i])
			}
		}
	}
}

// At an LSF, A(z)·z^((order+1)/2) is imaginary and real in turn.
func TestLSFsAreTheRoots(t *testing.T) {
	a, lsf := []float32{1, -0.9, 0.5, -0.2, 0.3, -0.25, 0.1}, make([]float32, 6)
	if !NewRootFinder(6).LSF(lsf, a) || !slices.IsSorted(lsf) {
		t.Fatal(lsf)
	}
	for i, f := range lsf {
		var sum complex128
		for k, value := range a {
			sum += cmplx.Rect(float64(value), math.Pi*float64(f)*(3.5-float64(k)))
		}
		if part := []float64{real(sum), imag(sum)}[i%2]; math.Abs(part) > 1e-3 {
			t.Errorf("LSF %d at %g leaves %g", i, f, part)
		}
	}
	if NewRootFinder(2).LSF(lsf, []float32{1, -5, 6}) {
		t.Error("an unstable filter has LSFs")
	}
}
