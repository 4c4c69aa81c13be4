package encoder

import (
	"math"

	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/internal/lpc"
)

// wholeLags is the number of whole pitch lags.
const wholeLags = synth.MaxLag - synth.MinLag + 1

// A recent is a subframe of some signal, after the longest pitch lag of its past.
type recent [synth.MaxLag + subframe]float32

func (r *recent) now() []float32 { return r[synth.MaxLag:] }

// back returns a subframe's length of the signal, from lag samples earlier.
func (r *recent) back(lag int) []float32 { return r[synth.MaxLag-lag:][:subframe] }

func (r *recent) advance() { copy(r[:], r[subframe:]) }

// energies sets dst to the energy of back(lag) for each whole lag, longest first.
func (r *recent) energies(dst *[wholeLags]float32) {
	var squares recent
	kernel.Multiply(squares[:], r[:], r[:])
	// The floor covers what rounding leaves in the running sum where a quiet part follows a loud one.
	sum := kernel.Dot(r[:subframe], r[:]) + 1e-5*kernel.Dot(r[:], r[:]) + 1
	steps := squares[:wholeLags]
	kernel.AddScaled(steps, squares[subframe:], steps, -1)
	for i, step := range steps {
		dst[i] = sum
		sum += step
	}
}

// A weighting is the filter through which the error of one subframe is judged: a
// short impulse response that follows the formants, then 1 − harmonic·z^−lag.
type weighting struct {
	taps, reversed [weightTaps]float32
	lag            int
	harmonic       float32
	// scale makes the errors of a frame's two subframes comparable.
	scale float32
	// onset counts the subframes for which the filter is still flatter; see onsetRise.
	onset int

	speech recent // through the short filter
}

// update fits the filter to subframe i of the input.
func (w *weighting) update(in *Input, i int, effort Effort) {
	w.onset = max(w.onset-1, 0)
	if in.rises(i, onsetRise) {
		w.onset = onsetSubframes
	}
	if effort.fineWeighting {
		w.fitFormants(in, inputPast+(i-1)*subframe)
		w.speech.advance()
		w.filter(w.speech.now(), in.subframe(i, weightTaps-1))
		w.fitPitch(in.methods)
	} else if i == 0 || w.onset == onsetSubframes {
		w.fitFormants(in, inputPast-subframe/2)
	}
}

// fitFormants sets the short filter from the window that starts at a sample of the input.
func (w *weighting) fitFormants(in *Input, start int) {
	var a, poles [weightOrder + 1]float32
	energy := in.methods.weight.Estimate(a[:], in.speech[start:], in.scratch[:])
	w.scale = float32(1 / math.Sqrt(energy))

	var response [weightOrder + weightTaps]float32
	zeros := float32(weightZeros)
	if w.onset > 0 {
		zeros = onsetZeros
	}
	lpc.Widen(response[weightOrder:], a[:], zeros)
	lpc.Widen(poles[:], a[:], weightPoles)
	lpc.Synthesize(response[:], poles[:])
	var tilted, bass float32
	for j, tap := range response[weightOrder:] {
		tilted = tap + weightTilt*tilted
		w.taps[j] = tilted - weightBassCut*bass
		w.reversed[weightTaps-1-j] = w.taps[j]
		bass = weightBassPole*bass + (1-weightBassPole)*tilted
	}
}

// filter runs a subframe of x, which starts with weightTaps−1 samples of its past,
// through the short filter.
func (w *weighting) filter(dst, x []float32) { kernel.Correlate(dst[:subframe], w.reversed[:], x) }

func (w *weighting) fitPitch(m *methods) {
	var corr, energy, scores [wholeLags]float32
	now := w.speech.now()
	kernel.Correlate(corr[:], now, w.speech[:])
	w.speech.energies(&energy)
	kernel.Normalize(corr[:], corr[:], energy[:])
	kernel.Multiply(scores[:], corr[:], m.shortBias[:])
	best := kernel.ArgMax(scores[:])
	w.lag = synth.MaxLag - best
	w.harmonic = weightHarmonic * min(max(corr[best]/(kernel.Dot(now, now)+1), 0), 1)
}

// comb sets dst to the subframe of x through the harmonic filter.
func (w *weighting) comb(dst []float32, x *recent) {
	kernel.AddScaled(dst[:subframe], x.now(), x.back(w.lag), -w.harmonic)
}

// response sets dst to the impulse response of 1/A(z) and the whole weighting.
func (w *weighting) response(dst []float32, a *predictor) {
	var h recent
	copy(h.now(), w.taps[:])
	lpc.Synthesize(h[synth.MaxLag-order:], a[:])
	w.comb(dst, &h)
}
