package lpc

import (
	"math"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

// gridSteps divides the band into steps of 21 Hz at 8 kHz. Two roots of the same
// polynomial have a third between them, so they seldom share a step.
const gridSteps = 191

// A RootFinder turns predictors of one even order into line spectral frequencies.
// It is immutable.
type RootFinder struct {
	half    int
	cosines []float32 // cos((half−k)·ω) in row k, for each ω of the grid
}

// NewRootFinder prepares the grid for an order.
func NewRootFinder(order int) *RootFinder {
	f := &RootFinder{half: order / 2}
	for k := range f.half + 1 {
		for i := range gridSteps + 1 {
			f.cosines = append(f.cosines, float32(math.Cos(float64((f.half-k)*i)*math.Pi/gridSteps)))
		}
	}
	return f
}

// LSF sets dst to the line spectral frequencies of a, with 1 for half the sample
// rate. If it cannot find them all, it reports false and leaves dst alone.
//
// They are the zeros on the unit circle of A(z) ± z^−(order+1)·A(1/z), which
// alternate between the two. Without its fixed zero, each is a sum of cosines.
func (f *RootFinder) LSF(dst, a []float32) bool {
	order := 2 * f.half
	var terms [2][MaxOrder/2 + 1]float32
	terms[0][0], terms[1][0] = 1, 1
	for k := 1; k <= f.half; k++ {
		terms[0][k] = a[k] + a[order+1-k] - terms[0][k-1]
		terms[1][k] = a[k] - a[order+1-k] + terms[1][k-1]
	}
	var values [2][gridSteps + 1]float32
	for i := range values {
		terms[i][f.half] /= 2
		kernel.Combine(values[i][:], terms[i][:f.half+1], f.cosines, gridSteps+1)
	}
	var roots [MaxOrder]float32
	step := 0
	for i := range order {
		v := &values[i&1]
		for step < gridSteps && v[step]*v[step+1] > 0 {
			step++
		}
		if step == gridSteps {
			return false
		}
		roots[i] = (float32(step) + v[step]/(v[step]-v[step+1]+tiny)) / gridSteps
		v[step] = v[step+1] // this root is taken
	}
	copy(dst, roots[:order])
	return true
}
