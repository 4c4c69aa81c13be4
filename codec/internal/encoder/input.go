package encoder

import (
	"sync"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/lpc"
)

const (
	frame    = bitstream.FrameSamples
	subframe = bitstream.SubframeSamples
	order    = synth.Order

	sampleRate = 8000
	// inputPast is how many samples before the frame the analysis reaches.
	inputPast = subframe
	// weightWindow is centred on a subframe, and takes in one on each side.
	weightWindow = 3 * subframe
)

// methods holds what all encoders share. It is immutable.
type methods struct {
	spectrum, weight *lpc.Method
	roots            *lpc.RootFinder
	shortBias        [wholeLags]float32 // for each lag, longest first
}

var sharedMethods = sync.OnceValue(func() *methods {
	m := &methods{
		spectrum: lpc.NewMethod(lpc.Shape{
			Order: order, Rise: spectrumRise, Fall: spectrumFall, Smoothing: spectrumSmoothing / float64(sampleRate), Floor: 0.3,
		}),
		weight: lpc.NewMethod(lpc.Shape{
			Order: weightOrder, Rise: weightWindow / 2, Fall: weightWindow / 2, Smoothing: weightSmoothing / float64(sampleRate), Floor: weightFloor,
		}),
		roots: lpc.NewRootFinder(order),
	}
	for i := range m.shortBias {
		m.shortBias[i] = 1 + harmonicShortBias*float32(i)/wholeLags
	}
	return m
})

// An Input is the speech around the frame under way, without its DC.
type Input struct {
	methods *methods
	speech  [inputPast + frame + bitstream.Delay]float32
	scratch [inputPast + frame + bitstream.Delay + weightOrder]float32
	dc      float32
	lsf     LSF
}

// Reset returns in to the start of a stream.
func (in *Input) Reset() {
	*in = Input{methods: sharedMethods()}
	for i := range in.lsf {
		in.lsf[i] = float32(i+1) * synth.Nyquist / (order + 1)
	}
}

// Push moves on by a frame. The last Delay samples of pcm are the look-ahead.
func (in *Input) Push(pcm *[frame]int16) {
	copy(in.speech[:], in.speech[frame:])
	fresh, dc := (*[frame]float32)(in.speech[len(in.speech)-frame:]), in.dc
	if *pcm == [frame]int16{} {
		dc = 0 // digital silence must not get the filter's long tail
	}
	for i, sample := range pcm {
		fresh[i] = float32(sample) - dc
		dc = dcPole*dc + (1-dcPole)*float32(sample)
	}
	in.dc = dc
}

// subframe returns subframe i, after so many samples of its past.
func (in *Input) subframe(i, past int) []float32 {
	return in.speech[inputPast+i*subframe-past:][:past+subframe]
}

// Spectrum returns the frame's LSFs. Where they cannot be found, the last ones stand.
func (in *Input) Spectrum() LSF {
	var a [order + 1]float32
	in.methods.spectrum.Estimate(a[:], in.speech[len(in.speech)-in.methods.spectrum.Len():], in.scratch[:])
	if in.methods.roots.LSF(in.lsf[:], a[:]) {
		for i := range in.lsf {
			in.lsf[i] *= synth.Nyquist
		}
	}
	return in.lsf
}
