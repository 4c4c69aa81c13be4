package custom

import (
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/internal/lpc"
)

// A weighting judges the error of each subframe through the filter that tuning.go describes.
type weighting struct {
	method          *lpc.Method
	order, n        int     // n is the length of a subframe
	widening, high  float32 // γ and β
	a, zeros, poles []float32
	scratch         []float32

	speech []float32 // the subframe under way
	// Each of these holds a subframe, after as much of its past as the filters need.
	output, errors, weighted, impulse []float32
}

// extraOrder is what the tilt and the high cut add to the order of the filter.
const extraOrder = 2

func newWeighting(size bitstream.Dimensions) weighting {
	reach, narrow := max(samplesIn(size, weightReach), size.SubframeSamples/2+samplesIn(size, windowMargin)), 8000/float64(size.SampleRate)
	w := weighting{
		method: lpc.NewMethod(lpc.Shape{Order: size.Order, Rise: reach, Fall: reach, Smoothing: smoothing / float64(size.SampleRate), Floor: weightFloor}),
		order:  size.Order, n: size.SubframeSamples,
		widening: float32(math.Pow(weightZeros, narrow)), high: float32(weightHighCut * (1 - narrow)),
		a: make([]float32, size.Order+1), scratch: make([]float32, 2*reach+size.Order),
	}
	past := size.Order + extraOrder
	w.zeros, w.poles = make([]float32, past+1), make([]float32, past+1)
	for _, signal := range []*[]float32{&w.output, &w.errors, &w.weighted, &w.impulse} {
		*signal = make([]float32, past+w.n)
	}
	return w
}

// start fits the filter to the subframe from the sample at of speech. It returns what the excitation has to
// match, and the response of the synthesis filter and the weighting together. The filter and its memory are the decoder's.
func (w *weighting) start(speech []float32, at int, filter, memory []int64) (target, impulse []float32) {
	past := w.order + extraOrder
	w.speech = speech[at:][:w.n]
	w.method.Estimate(w.a, speech[at+w.n/2-w.method.Len()/2:], w.scratch)
	widenTimes(w.zeros, w.a, w.widening, w.high, w.high)
	widenTimes(w.poles, w.a, weightPoles, -weightTilt)
	fromFixed(w.a[1:], filter, synth.FilterBits)

	clear(w.impulse)
	copy(w.impulse[past:], w.zeros)
	lpc.Synthesize(w.impulse[extraOrder:], w.a)
	lpc.Synthesize(w.impulse, w.poles)
	slices.Reverse(w.zeros)

	// The target is the error that is left if the synthesis filter only rings on.
	clear(w.output)
	fromFixed(w.output[extraOrder:], memory, synth.SignalBits)
	lpc.Synthesize(w.output[extraOrder:], w.a)
	w.weigh()
	return w.weighted[past:], w.impulse[past:]
}

// finish takes the decoder's speech for the subframe, and moves on.
func (w *weighting) finish(decoded []int64) {
	fromFixed(w.output[w.order+extraOrder:], decoded, synth.SignalBits)
	w.weigh()
	copy(w.errors, w.errors[w.n:])
	copy(w.weighted, w.weighted[w.n:])
}

// weigh sets this subframe of errors and of weighted, from the output.
func (w *weighting) weigh() {
	past := w.order + extraOrder
	kernel.AddScaled(w.errors[past:], w.speech, w.output[past:], -1)
	kernel.Correlate(w.weighted[past:], w.zeros, w.errors)
	lpc.Synthesize(w.weighted, w.poles)
}

// widenTimes sets dst to A(z/gamma), times 1 + f·z^−1 for each of the factors f.
func widenTimes(dst, a []float32, gamma float32, factors ...float32) {
	clear(dst)
	lpc.Widen(dst, a, gamma)
	for _, f := range factors {
		for k := len(dst) - 1; k > 0; k-- {
			dst[k] += f * dst[k-1]
		}
	}
}
