package synth

import "github.com/pulsecode/pulsecode/codec/internal/fixed"

const (
	// concealWindow is how much of the last speech, in samples, tells its pitch.
	concealWindow = 48
	// Speech with a similarity, Q14, below the first is continued with the most
	// noise, and above the second with none.
	concealUnvoiced, concealVoiced = 4915, 11469
	// concealNoise, Q14, turns the excitation's RMS into the peak of uniform noise.
	concealNoise = 14000
	// concealDrop, Q8, is how far the log2 of the pulse gain falls in a lost frame.
	concealDrop = 64
)

// concealFades holds the share of the level, Q14, that is left after each
// lost subframe in a row. The last one repeats.
var concealFades = [...]int64{15565, 15073, 14746, 14746, 13926, 13926, 13107, 13107, 11469}

// A concealer continues the excitation through lost frames.
type concealer struct {
	run      int   // lost subframes in a row, up to the last fade
	lag      int   // in samples
	thirds   int   // the lag in thirds of a sample
	periodic int64 // the share of the repeated excitation that is kept, Q14
	noise    int64 // the peak of the noise, Q8
}

// A noise is the seed of uniform random numbers.
type noise uint32

func (n *noise) step() uint32 {
	*n = *n*1664525 + 1013904223
	return uint32(*n)
}

func (n *noise) next(peak int64) int64 { return peak * int64(int16(n.step()>>16)) / (1 << 15) }

// start finds the pitch and the voicing of the last speech. The last frame's lag
// will not do: the encoder takes whichever lag lowers its error, which need not be the pitch.
func (c *concealer) start(s *Synthesizer, speech *history) {
	now := speech.back(0, concealWindow)
	level, best := norm(now), int64(-1)
	var matches [MaxLag + 1]int64
	for lag := MinLag; lag <= MaxLag; lag++ {
		then := speech.back(lag, concealWindow)
		matches[lag] = similarity(fixed.Dot(now, then), level, norm(then))
		if matches[lag] > best {
			c.lag, best = lag, matches[lag]
		}
	}
	// The top of a parabola through the best match and its neighbours gives the thirds.
	c.thirds = 3 * c.lag
	if c.lag > MinLag && c.lag <= MaxLag-Taps/2 {
		below, above := matches[c.lag-1], matches[c.lag+1]
		if bend := 2*best - below - above; 3*(above-below) > bend {
			c.thirds++
		} else if 3*(below-above) > bend {
			c.thirds--
		}
	}
	voicing := min(max(best-concealUnvoiced, 0)*unit/(concealVoiced-concealUnvoiced), unit)
	last := s.Excitation()[:]
	c.periodic = (3*unit + voicing) >> 2
	c.noise = (root(fixed.Dot(last, last)/Subframe) * concealNoise >> 14) * (unit - voicing) >> 14
}

// spectrum moves the LSFs a sixteenth of the way to their mean, lowers the level,
// and returns the filter of a lost frame.
func (*concealer) spectrum(s *Synthesizer) Filter {
	for i, mean := range s.tables.LSFMean {
		s.lsf[i] += (mean - s.lsf[i]) >> 4
	}
	s.level = max(s.level-concealDrop, minLevel)
	return s.lsf.filter()
}

// synthesize sets dst to a lost subframe. The noise goes into the output but not into the past
// excitation, from which the next frame takes its pitch vector.
func (c *concealer) synthesize(dst *Signal, s *Synthesizer, filter *Filter, source *noise) {
	fade := concealFades[c.run]
	c.run = min(c.run+1, len(concealFades)-1)
	// Each period is quieter than the last by as much as the fade takes in that time.
	gain := max(unit-(unit-fade*c.periodic>>14)*int64(c.lag)/Subframe, 0)
	excitation := s.excitation()
	var noisy Signal
	for i := range excitation {
		earlier := s.past[MaxLag+i-c.lag]
		if c.thirds%3 != 0 {
			earlier = interpolate(&Interpolators[c.thirds%3-1], s.past[MaxLag+i-c.thirds/3-Taps/2:])
		}
		// Division rounds towards zero, so the fade ends in silence.
		excitation[i] = gain * earlier / unit
		noisy[i] = fixed.Clip(excitation[i] + source.next(c.noise))
	}
	c.noise = c.noise * fade >> 14
	filter.synthesize(dst, &noisy, &s.memory)
	s.advance()
}
