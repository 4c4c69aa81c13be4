// Package custom is the encoder for any pulse code. It does what mpexc.Analyzer does, with quantizers
// in its loop: each choice is judged by what the decoder's own synth.Custom makes of it.
package custom

import (
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
)

// An Encoder holds the state of one stream.
type Encoder struct {
	layout  *bitstream.CustomLayout
	size    bitstream.Dimensions
	decoder *synth.Custom
	frame   *bitstream.CustomFrame
	packet  []byte

	spectrum  spectrum
	weighting weighting
	search    search

	// speech holds the frame under way without its DC, between the margins that the windows need.
	speech []float32
	margin int
	owed   int // samples of the input that are in no frame yet
	dc     float32
}

// New returns an Encoder at the start of a stream.
func New(layout *bitstream.CustomLayout, effort Effort) *Encoder {
	size := layout.Dimensions()
	e := &Encoder{
		layout: layout, size: size, decoder: synth.NewCustom(layout), frame: layout.NewFrame(),
		spectrum: newSpectrum(size), weighting: newWeighting(size), search: newSearch(layout, effort),
	}
	e.margin = max(samplesIn(size, weightReach), samplesIn(size, spectrumFall))
	e.speech = make([]float32, e.margin, size.FrameSamples+2*e.margin)
	return e
}

func samplesIn(size bitstream.Dimensions, seconds float64) int {
	return int(seconds * float64(size.SampleRate))
}

// Write takes samples on the scale of 16-bit PCM, and hands each frame that they complete to emit.
// The frame's bytes are valid during that call.
func (e *Encoder) Write(samples []float32, emit func(frame []byte) error) error {
	step := 2 * math.Pi * dcCorner / float32(e.size.SampleRate)
	for _, sample := range samples {
		if sample == 0 && e.dc*e.dc < 1e-6 {
			e.dc = 0 // the filter's tail must end before it reaches the subnormal numbers, which are slow
		}
		e.speech = append(e.speech, sample-e.dc)
		e.dc += step * (sample - e.dc)
		e.owed++
		if len(e.speech) == cap(e.speech) {
			if err := e.encode(emit); err != nil {
				return err
			}
		}
	}
	return nil
}

// Flush ends the stream. It fills up the last frames with silence, and hands them to emit.
func (e *Encoder) Flush(emit func(frame []byte) error) (err error) {
	for e.owed > 0 && err == nil {
		clear(e.speech[len(e.speech):cap(e.speech)])
		e.speech = e.speech[:cap(e.speech)]
		err = e.encode(emit)
	}
	return err
}

// encode codes the frame in e.speech, and moves on.
func (e *Encoder) encode(emit func(frame []byte) error) (err error) {
	e.spectrum.quantize(e.frame.LSF, e.decoder.Points, e.speech, e.margin+e.size.FrameSamples)
	e.decoder.SetLSF(e.frame.LSF)
	for i := range e.frame.Subframes {
		sub, filter := &e.frame.Subframes[i], e.decoder.Filter(i)
		target, impulse := e.weighting.start(e.speech, e.margin+i*e.size.SubframeSamples, filter, e.decoder.Memory())
		if err := e.search.run(sub, e.decoder, target, impulse); err != nil {
			return err
		}
		e.weighting.finish(e.decoder.Synthesize(filter, sub))
	}
	e.speech = e.speech[:copy(e.speech, e.speech[e.size.FrameSamples:])]
	e.owed -= e.size.FrameSamples
	if e.packet, err = e.layout.Append(e.packet[:0], e.frame); err != nil {
		return err
	}
	return emit(e.packet)
}

// fromFixed converts numbers that have the given bits behind the point.
func fromFixed(dst []float32, x []int64, bits int) {
	scale := 1 / float32(int(1)<<bits)
	for i, value := range x {
		dst[i] = float32(value) * scale
	}
}
