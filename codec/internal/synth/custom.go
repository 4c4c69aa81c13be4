package synth

import (
	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/fixed"
)

// PitchGains holds the gain of each PitchGain of a custom frame, Q14.
var PitchGains = [8]int64{0, 4915, 8192, 10650, 13107, 15073, 16712, 19661}

const (
	// CustomSharpening is how strongly the pulses of a custom frame echo after one lag, Q14.
	CustomSharpening = 3 * unit / 4
	// customFade is the rate at which the excitation falls through lost frames, in nepers a second.
	customFade = 25
)

// A Custom turns the frames of a bitstream.CustomLayout into speech. It defines that format, and
// docs/custom.md says the same in words. The encoder runs it too.
type Custom struct {
	size bitstream.Dimensions
	lags []int // in thirds of a sample
	CustomSpectrum

	lag    int     // the last one, in whole samples
	past   []int64 // the excitation of reach samples, and whole blocks of room for the next subframe's
	reach  int
	pulses []int64
	speech []int64 // Order samples of its past, and the last subframe
}

// NewCustom returns a Custom at the start of a stream.
func NewCustom(layout *bitstream.CustomLayout) *Custom {
	c := &Custom{size: layout.Dimensions(), lags: layout.Lags()}
	c.CustomSpectrum = newCustomSpectrum(c.size)
	c.reach = c.lags[len(c.lags)-1]/3 + Taps/2
	c.past = make([]int64, c.reach+(c.size.SubframeSamples+fixed.Block-1)/fixed.Block*fixed.Block)
	c.pulses, c.speech = make([]int64, c.size.SubframeSamples), make([]int64, c.size.Order+c.size.SubframeSamples)
	c.lag = c.WholeLag(0)
	return c
}

// Decode sets pcm to the speech of a frame, whose fields must be in range.
func (c *Custom) Decode(pcm []int16, frame *bitstream.CustomFrame) {
	c.SetLSF(frame.LSF)
	for i := range frame.Subframes {
		toPCM(pcm[i*c.size.SubframeSamples:], c.Synthesize(c.Filter(i), &frame.Subframes[i]))
	}
}

// Conceal sets pcm to speech in place of a lost frame. It repeats the last pitch period, ever quieter.
func (c *Custom) Conceal(pcm []int16) {
	c.flatten()
	gain := unit - unit*customFade*int64(c.lag)/int64(c.size.SampleRate)
	for i := range c.size.Subframes {
		for at := c.reach; at < c.reach+c.size.SubframeSamples; at++ {
			c.past[at] = gain * c.past[at-c.lag] / unit // rounds towards zero, so the fade ends in silence
		}
		toPCM(pcm[i*c.size.SubframeSamples:], c.finish(c.Filter(i)))
	}
}

// WholeLag returns the whole lag that is nearest to that of an index.
func (c *Custom) WholeLag(index int) int { return (c.lags[index] + 1) / 3 }

// Past returns the excitation before the next subframe, oldest first, Q8.
func (c *Custom) Past() []int64 { return c.past[:c.reach] }

// Memory returns the last samples of speech, oldest first, Q8.
func (c *Custom) Memory() []int64 { return c.speech[c.size.SubframeSamples:] }

// PitchVector returns the excitation of one lag earlier than the next subframe, valid until the next call.
func (c *Custom) PitchVector(lagIndex int) []int64 {
	repeatFrom(c.past, c.reach, c.lags[lagIndex]/3, c.lags[lagIndex]%3)
	return c.past[c.reach:][:c.size.SubframeSamples]
}

// PulseLevel returns the RMS that a PulseGain gives the pulses of a subframe, Q16. It is an RMS so that the
// gains suit every code, whatever the number and the sizes of its pulses. They span 16 octaves, from a quarter of a PCM step.
func (c *Custom) PulseLevel(gain int) int64 {
	if gain == 0 {
		return 0
	}
	level := int32(gain << (12 - c.size.PulseGainBits)) // the log2, Q8
	return mantissa(level) << (level >> 8) >> 2
}

// PulseRMS returns the RMS of a vector over a subframe, Q8. It is never 0.
func (c *Custom) PulseRMS(vector []int) int64 {
	var energy int64
	for _, value := range vector {
		energy += int64(value) * int64(value)
	}
	return root(energy << 16 / int64(c.size.SubframeSamples))
}

// Synthesize returns the speech of one subframe, Q8, valid until the next call.
func (c *Custom) Synthesize(filter []int64, sub *bitstream.CustomSubframe) []int64 {
	clear(c.pulses)
	level, rms := c.PulseLevel(sub.PulseGain), c.PulseRMS(sub.Pulses)
	for slot, value := range sub.Pulses {
		if value != 0 {
			c.pulses[slot*c.size.Grids+sub.Grid] = int64(value) * level / rms
		}
	}
	c.lag = c.WholeLag(sub.LagIndex)
	for i := c.lag; i < len(c.pulses); i++ {
		c.pulses[i] += round(CustomSharpening*c.pulses[i-c.lag], 14)
	}
	excitation := c.PitchVector(sub.LagIndex)
	added(14).Filter(excitation, c.pulses, excitation, PitchGains[sub.PitchGain:][:1])
	return c.finish(filter)
}

// finish runs the excitation of the subframe under way through 1/A(z), and moves on.
func (c *Custom) finish(filter []int64) []int64 {
	order := len(filter)
	copy(c.speech, c.Memory())
	for i, input := range c.past[c.reach:][:c.size.SubframeSamples] {
		sum := input << FilterBits
		for k, past := range c.speech[i : i+order] {
			sum -= filter[order-1-k] * past
		}
		c.speech[order+i] = fixed.Clip(round(sum, FilterBits))
	}
	copy(c.past, c.past[c.size.SubframeSamples:])
	return c.speech[order:]
}
