// Package lpc does linear prediction in floating point, for encoders and analyzers.
//
// A predictor a holds a_0 = 1, a_1, … of A(z) = Σ a_k·z^−k.
package lpc

import (
	"math"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

// MaxOrder is the highest order of a predictor.
const MaxOrder = 32

// A Method is one way to estimate a predictor. It is immutable.
type Method struct {
	window []float32
	smooth []float64 // the factor of each lag of the autocorrelation
	floor  float64
}

// A Shape describes a Method.
type Shape struct {
	Order int
	// The window rises over Rise samples, and then falls over Fall samples.
	Rise, Fall int
	// Smoothing is how far the spectrum is smeared, as a share of the sample rate.
	// It keeps the predictor from locking onto single harmonics.
	Smoothing float64
	// Floor is the RMS of a white noise that is added, in PCM steps.
	Floor float64
}

// NewMethod prepares the window of a Shape.
func NewMethod(s Shape) *Method {
	m := &Method{window: make([]float32, s.Rise+s.Fall), smooth: make([]float64, s.Order+1)}
	for i := range m.window {
		phase := (float64(i) + 0.5) / float64(s.Rise)
		if i >= s.Rise {
			phase = (float64(len(m.window)-i) - 0.5) / float64(s.Fall)
		}
		w := math.Pow(math.Sin(math.Pi/2*phase), 1.4)
		m.window[i] = float32(w)
		m.floor += w * w * s.Floor * s.Floor
	}
	for lag := range m.smooth {
		x := 2 * math.Pi * s.Smoothing * float64(lag)
		m.smooth[lag] = math.Exp(-x * x / 2)
	}
	// Noise 40 dB down bounds the spectrum's range, and so the effect of rounding.
	m.smooth[0] += 1e-4
	return m
}

// Len returns the length of the window.
func (m *Method) Len() int { return len(m.window) }

// Estimate sets a to the predictor of the Len samples of x, and returns the energy
// of its error. The scratch must have room for Len+Order values.
func (m *Method) Estimate(a, x, scratch []float32) float64 {
	n, order := len(m.window), len(m.smooth)-1
	kernel.Multiply(scratch[:n], m.window, x)
	clear(scratch[n : n+order])
	var r [MaxOrder + 1]float64
	for lag, factor := range m.smooth {
		r[lag] = factor * float64(kernel.Dot(scratch[:n], scratch[lag:]))
	}

	r[0] += m.floor
	return Solve(a, r[:order+1])
}

// Solve sets a to the predictor of the autocorrelation r, by the Levinson–Durbin
// recursion, and returns the energy of its error.
func Solve(a []float32, r []float64) float64 {
	c, energy, order := [MaxOrder + 1]float64{1}, r[0], len(r)-1
	for i := 1; i <= order; i++ {
		var sum float64
		for j, cj := range c[:i] {
			sum += cj * r[i-j]
		}
		reflection := -sum / energy
		if !(reflection*reflection < 1) {
			break // only rounding gets here, and the lower order is stable
		}
		for j, k := 0, i; j <= k; j, k = j+1, k-1 {
			c[j], c[k] = c[j]+reflection*c[k], c[k]+reflection*c[j]
		}
		energy *= 1 - reflection*reflection
	}
	for i := range a[:order+1] {
		a[i] = float32(c[i])
	}
	return energy
}

// Widen sets dst to A(z/gamma).
func Widen(dst, a []float32, gamma float32) {
	factor := float32(1)
	for k, value := range a {
		dst[k] = value * factor
		factor *= gamma
	}
}

// tiny is added to each input of a recursive filter, so that a decay never reaches
// the subnormal numbers, which are slow on many processors.
const tiny = 1e-12

// Synthesize runs y through 1/A(z) in place, but for its first len(a)−1 values,
// which are the filter's past output.
func Synthesize(y, a []float32) {
	order := len(a) - 1
	switch order {
	case 12:
		synthesize12(y, (*[13]float32)(a))
		return
	case 16:
		synthesize16(y, (*[17]float32)(a))
		return
	}
	for i := order; i < len(y); i++ {
		sum := y[i] + tiny
		for j, past := range y[i-order : i] {
			sum -= a[order-j] * past
		}
		y[i] = sum
	}
}

// The codec's two orders are written out, with the newest output last, so that the
// other terms need not wait for it.

func synthesize12(y []float32, a *[13]float32) {
	last := y[11]
	for ; len(y) > 12; y = y[1:] {
		old := (a[12]*y[0] + a[11]*y[1]) + (a[10]*y[2] + a[9]*y[3]) + (a[8]*y[4] + a[7]*y[5]) + (a[6]*y[6] + a[5]*y[7])
		last = y[12] + tiny - old - a[4]*y[8] - a[3]*y[9] - a[2]*y[10] - a[1]*last
		y[12] = last
	}
}

func synthesize16(y []float32, a *[17]float32) {
	last := y[15]
	for ; len(y) > 16; y = y[1:] {
		old := (a[16]*y[0] + a[15]*y[1]) + (a[14]*y[2] + a[13]*y[3]) + (a[12]*y[4] + a[11]*y[5]) +
			((a[10]*y[6] + a[9]*y[7]) + (a[8]*y[8] + a[7]*y[9]) + (a[6]*y[10] + a[5]*y[11]))
		last = y[16] + tiny - old - a[4]*y[12] - a[3]*y[13] - a[2]*y[14] - a[1]*last
		y[16] = last
	}
}
