package synth

import (
	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/fixed"
)

const (
	// restRise, Q8, is how far the log2 of the pulse gain after a pause lies above that of the
	// noise, as a few pulses must stand for all its samples.
	restRise = 384
	// comfortBias, Q14, is added to the noise's ±1. A maximal-length sequence has almost nothing
	// at 0 Hz, and this makes its spectrum flat there too.
	comfortBias = 1331
	// comfortGlide is the log2 of the time in which the noise follows a descriptor, in subframes.
	comfortGlide = 2
)

// comfortTaps holds the feedback of every 7-bit shift register that runs through all 127 states.
var comfortTaps = [...]uint8{65, 68, 71, 72, 78, 83, 85, 92, 95, 96, 101, 105, 106, 114, 119, 120, 123, 126}

// NoiseLSF returns the LSF of a descriptor's slot. The slots lie 12 Hz apart at the bottom of
// the band, where a rumble has its edge, and 42 Hz at the top.
func NoiseLSF(slot int) int32 { return int32((slot + 1) * (594 + 5*slot) / 6) }

// NoiseLevel returns the log2 of the RMS that excites the filter of a descriptor, Q8.
func NoiseLevel(level int) int32 { return int32(32*level + minLevel) }

// NoiseFilter returns the filter of a descriptor.
func NoiseFilter(d *bitstream.Descriptor) Filter {
	lsf := noiseSpectrum(d)
	return lsf.filter()
}

func noiseSpectrum(d *bitstream.Descriptor) (lsf LSF) {
	for i, slot := range d.LSF {
		lsf[i] = NoiseLSF(slot)
	}
	return lsf
}

// Rest sets the state from which speech starts after a descriptor. It does not depend on the
// length of the pause, nor on anything before it.
func (s *Synthesizer) Rest(d *bitstream.Descriptor) {
	*s = Synthesizer{tables: s.tables, lsf: noiseSpectrum(d), level: NoiseLevel(d.Level) + restRise}
	s.lsf.separate()
}

// A comfort makes the comfort noise of a pause. It glides to the last descriptor's.
type comfort struct {
	on            bool
	lsf, aimLSF   LSF
	size, aimSize int64 // the RMS of the excitation, Q8

	// The maximal-length sequence under way: its shift register, its sign, and its values left.
	taps, register uint8
	sign           int64
	left           int
}

// describe takes a descriptor. A new pause glides from the sound of the last speech, if the
// decoder is in step with the encoder. After a loss, it starts at the descriptor's.
func (c *comfort) describe(d *bitstream.Descriptor, s *Synthesizer, inStep bool) {
	c.aimLSF, c.aimSize = noiseSpectrum(d), 0
	if d.Level > 0 {
		c.aimSize = pulseGain(NoiseLevel(d.Level))
	}
	switch last := s.Excitation()[:]; {
	case c.on:
	case inStep:
		c.lsf, c.size = s.lsf, min(root(fixed.Dot(last, last)/Subframe), 2*c.aimSize)
	default:
		c.lsf, c.size = c.aimLSF, c.aimSize
	}
	c.on = true
}

// synthesize sets dst to a subframe of noise.
func (c *comfort) synthesize(dst *Signal, memory *[Order]int64, source *noise) {
	for i, aim := range c.aimLSF {
		c.lsf[i] = aim - (aim-c.lsf[i])*(1<<comfortGlide-1)/(1<<comfortGlide)
	}
	c.size = c.aimSize - (c.aimSize-c.size)*(1<<comfortGlide-1)/(1<<comfortGlide)
	var excitation Signal
	for i := range excitation {
		excitation[i] = c.size * c.next(source) >> 14
	}
	filter := c.lsf.filter()
	filter.synthesize(dst, &excitation, memory)
}

// next returns the next value of the excitation, Q14. That is a chain of random maximal-length
// sequences. Each has an even spectrum, so the noise flutters less than that of plain random numbers.
func (c *comfort) next(source *noise) int64 {
	const period = 127
	if c.left == 0 {
		random := source.step()
		c.taps = comfortTaps[random>>24%uint32(len(comfortTaps))]
		c.register = uint8(random>>16&255%period + 1)
		c.sign = 1 - int64(random>>14&2)
		c.left = period
	}
	bit := c.register & 1
	c.register = c.register>>1 ^ c.taps*bit
	c.left--
	return c.sign * (2*unit*int64(bit) - unit + comfortBias)
}
