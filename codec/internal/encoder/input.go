package encoder

import (
	"sync"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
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

// An Input is the speech around the frame under way, without its DC, and made brighter.
type Input struct {
	methods *methods
	speech  [inputPast + frame + bitstream.Delay]float32
	scratch [inputPast + frame + bitstream.Delay + weightOrder]float32
	// energies holds those of the subframes in speech.
	energies [4]float32
	dc       float32
	newest   [2]float32 // samples, before the emphasis
	emphasis float32
	lsf      LSF
}

// Reset returns in to the start of a stream.
func (in *Input) Reset() {
	*in = Input{methods: sharedMethods()}
	for i := range in.lsf {
		in.lsf[i] = float32(i+1) * synth.Nyquist / (order + 1)
	}
}

// Push moves on by a frame. The last Delay samples of pcm are the look-ahead. The
// brightness is the most emphasis; see tuning.go.
func (in *Input) Push(pcm *[frame]int16, brightness float32) {
	copy(in.speech[:], in.speech[frame:])
	var plain [2 + frame]float32
	copy(plain[:], in.newest[:])
	fresh, dc := (*[frame]float32)(plain[2:]), in.dc
	if *pcm == [frame]int16{} {
		dc = 0 // digital silence must not get the filter's long tail
	}
	for i, sample := range pcm {
		fresh[i] = float32(sample) - dc
		dc = dcPole*dc + (1-dcPole)*float32(sample)
	}
	in.dc, in.newest = dc, [2]float32(fresh[frame-2:])

	// The emphasis is a symmetric filter, so that it shifts no phase, and needs the next sample too.
	// The newest sample is therefore left as it is, and filtered with the next frame.
	out := in.speech[len(in.speech)-frame-1:]
	for at := 0; at < frame; at += subframe {
		x := plain[at:][:subframe+2]
		tilt := kernel.Dot(x[:subframe], x[1:]) / (kernel.Dot(x[1:subframe+1], x[1:]) + 1)
		in.emphasis += emphasisGlide * (brightness*min(max((tilt-emphasisFrom)/(emphasisTo-emphasisFrom), 0), 1) - in.emphasis)
		kernel.Correlate(out[at:at+subframe], []float32{-in.emphasis / 4, 1 + in.emphasis/2, -in.emphasis / 4}, x)
	}
	out[frame] = fresh[frame-1]

	copy(in.energies[:], in.energies[2:])
	for i := 1; i <= 2; i++ {
		in.energies[1+i] = kernel.Dot(in.subframe(i, 0), in.subframe(i, 0))
	}
}

// rises reports whether the energy grows by more than the factor times from subframe i−1 to subframe i.
// Subframe 2 is the look-ahead.
func (in *Input) rises(i int, times float32) bool {
	return in.energies[1+i] > times*(in.energies[i]+subframe)
}

// subframe returns subframe i, with the last past samples before it in front.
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
