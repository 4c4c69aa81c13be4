package encoder

import (
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
)

// A predictor is a synth.Filter as package lpc takes it.
type predictor [order + 1]float32

// A path is one way to code the frame so far, with the state that it leaves.
type path struct {
	decoder synth.Synthesizer
	frame   bitstream.Frame
	filters [2]synth.Filter
	cost    float32
	gains   [2]GainProblem
	behind  float32 // how far the decay of a loss lags its aim, in nepers; see forgetRate
	// energies holds those of the last subframes of excitation, newest first.
	energies [4]float32

	excitation recent
	errors     [weightTaps - 1 + subframe]float32 // input minus output
	weighted   recent                             // errors through the short weighting filter
}

// A target is what the excitation of a subframe has to match, on one path.
type target struct {
	signal   [subframe]float32 // the weighted error that is left if the excitation is zero
	residual [subframe]float32 // the input through A(z), times residualShare
	response *kernel.Response
	risk     float32 // what a pitch gain of 1 costs beyond its error; see staleRisk
}

func fromFixed(dst []float32, x []int64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = float32(x[i]) * (1.0 / (1 << synth.SignalBits))
	}
}

// setTarget sets t for subframe i.
func (p *path) setTarget(t *target, in *Input, w *weighting, i int) {
	a, reversed := predictor{1}, predictor{order: residualShare}
	for k, value := range &p.filters[i] {
		a[k+1] = float32(value) * (1.0 / (1 << synth.FilterBits))
		reversed[order-1-k] = residualShare * a[k+1]
	}
	kernel.Correlate(t.residual[:], reversed[:], in.subframe(i, order))

	var padded [order - 1 + subframe]float32
	h := padded[order-1:]
	w.response(h, &a)
	t.response.Set(h)

	// The filter's past rings on as if a few more samples of excitation were sent into a filter at rest.
	// So the response gives the weighted ringing, in less time than a recursion would.
	var past [3 * order]float32
	var carried [2 * kernel.Lanes]float32
	var silence, ringing [subframe]float32
	fromFixed(past[:order], p.decoder.Memory()[:])
	kernel.Correlate(carried[:], reversed[:order], past[:]) // times −residualShare
	slices.Reverse(carried[:order])
	kernel.Correlate(ringing[:], carried[:order], padded[:])
	p.weigh(in.subframe(i, 0), silence[:], w)
	w.comb(t.signal[:], &p.weighted)
	kernel.AddScaled(t.signal[:], t.signal[:], ringing[:], 1/residualShare)

	// If the last frame is lost, the decoder has the excitation from before it.
	t.risk = staleRisk * max(p.energies[2+i]-staleMargin*p.energies[0], 0) * kernel.Dot(h, h)
}

// pitchLimit returns the highest pitch gain for the pulse search to assume at a lag index. If
// it is strict, the gain quantizer is drawn to it too.
func (p *path) pitchLimit(lag int) (limit float32, strict bool) {
	if p.behind < forgetSlack {
		return maxPitchGain, false
	}
	return 1 - forgetRate*float32(synth.RoundedLag(lag))/subframe, true
}

// weigh sets this subframe of errors and of weighted, given the output.
func (p *path) weigh(input, output []float32, w *weighting) {
	kernel.AddScaled(p.errors[weightTaps-1:], input, output, -1)
	w.filter(p.weighted.now(), p.errors[:])
}

// commit decodes subframe i as the decoder will, and moves on.
func (p *path) commit(in *Input, w *weighting, i int, gain synth.Gain) {
	var speech synth.Signal
	var output [subframe]float32
	p.decoder.Synthesize(&speech, &p.filters[i], gain, &p.frame.Subframes[i])
	fromFixed(output[:], speech[:])
	p.weigh(in.subframe(i, 0), output[:], w)
	fromFixed(p.excitation.now(), p.decoder.Excitation()[:])

	p.energies = [4]float32{kernel.Dot(p.excitation.now(), p.excitation.now()), p.energies[0], p.energies[1], p.energies[2]}
	periods := subframe / float32(synth.RoundedLag(p.frame.Subframes[i].LagIndex))
	p.behind = min(max(p.behind+periods*(float32(gain.Pitch)/(1<<14)-1)+forgetRate, 0), 2*forgetSlack)
	p.excitation.advance()
	p.weighted.advance()
	copy(p.errors[:], p.errors[subframe:])
}
