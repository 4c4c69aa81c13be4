package custom

import (
	"cmp"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/grid"
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/internal/pitch"
	"github.com/pulsecode/pulsecode/mpexc"
)

// A search chooses the lag, the pulses and the gains of each subframe.
type search struct {
	layout   *bitstream.CustomLayout
	effort   Effort
	lags     []int // in thirds of a sample
	whole    *pitch.Search
	searcher *mpexc.Searcher
	response *kernel.Response
	behind   float64 // how far the decay of a loss lags its aim, in nepers; see forgetRate

	candidates                           []candidate
	samples, slots                       []int
	scores, past, signal, rest, filtered []float32
}

// A candidate is a lag, and its pitch vector through the weighted synthesis filter.
type candidate struct {
	lag int // the index
	pitch.Match
	filtered []float32
}

func newSearch(layout *bitstream.CustomLayout, effort Effort) search {
	size, lags := layout.Dimensions(), layout.Lags()
	n := size.SubframeSamples
	s := search{
		layout: layout, effort: effort, lags: lags, whole: pitch.NewSearch(n, lags[0]/3, lags[len(lags)-1]/3+1), response: kernel.NewResponse(n),
		samples: make([]int, n), slots: make([]int, size.Slots), scores: make([]float32, len(lags)),
		signal: make([]float32, n), rest: make([]float32, n), filtered: make([]float32, n),
	}
	s.searcher, _ = mpexc.NewGridSearcher(size.Slots, size.Grids, effort.beam) // a layout is within its limits
	for range effort.filteredLags {
		s.candidates = append(s.candidates, candidate{filtered: make([]float32, n)})
	}
	return s
}

// run sets sub to the excitation that comes closest to the target.
func (s *search) run(sub *bitstream.CustomSubframe, decoder *synth.Custom, target, impulse []float32) error {
	s.response.Set(impulse)
	var least float64
	for i, c := range s.bestLags(decoder, target, impulse) {
		unmatched, err := s.searchPulses(&c, decoder.WholeLag(c.lag), target, impulse)
		if err != nil {
			return err
		}
		onGrid := grid.Gather(s.slots, s.samples)
		unit := float64(decoder.PulseRMS(s.slots)) * 256 * (1 + levelBoost*unmatched)
		pitchGain, pulseGain, cost := s.bestGains(target, c.filtered, decoder, unit)
		if i == 0 || cost < least {
			least = cost
			sub.LagIndex, sub.PitchGain, sub.PulseGain, sub.Grid = c.lag, pitchGain, pulseGain, onGrid
			copy(sub.Pulses, s.slots)
		}
	}
	length := float64(len(target))
	growth := (pitchFactor(sub.PitchGain) - 1) * length / float64(decoder.WholeLag(sub.LagIndex))
	s.behind = min(max(s.behind+growth+forgetRate*length/float64(s.layout.Dimensions().SampleRate), 0), 2*forgetSlack)
	return nil
}

func pitchFactor(gain int) float64 { return float64(synth.PitchGains[gain]) / (1 << 14) }

// pitchGains returns how many of them the subframe may use.
func (s *search) pitchGains() int {
	if s.behind > forgetSlack {
		return safePitchGains
	}
	return len(synth.PitchGains)
}

// bestLags returns the lags that deserve a pulse search. It scores each lag by the whole lags beside it,
// and then tries the best ones exactly.
func (s *search) bestLags(decoder *synth.Custom, target, impulse []float32) []candidate {
	past := decoder.Past()
	s.past = slices.Grow(s.past[:0], len(past))[:len(past)]
	fromFixed(s.past, past, synth.SignalBits)
	matches := s.whole.Run(s.past, target, impulse)
	for i, lag := range s.lags {
		s.scores[i] = max(matches[lag/3].Fall, matches[(lag+2)/3].Fall)
	}
	for i := range s.candidates {
		c := &s.candidates[i]
		c.lag = kernel.ArgMax(s.scores)
		s.scores[c.lag] = -1
		fromFixed(s.signal, decoder.PitchVector(c.lag), synth.SignalBits)
		s.response.Convolve(c.filtered, s.signal)
		c.Match = pitch.MatchOf(c.filtered, target)
	}
	slices.SortFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(b.Fall, a.Fall) })
	return s.candidates[:s.effort.pulseLags]
}

// searchPulses finds the pulses for what a lag leaves of the target. It leaves them in s.samples, and their response
// in s.filtered. It returns the share of that rest which they do not match.
func (s *search) searchPulses(c *candidate, wholeLag int, target, impulse []float32) (unmatched float64, err error) {
	kernel.AddScaled(s.rest, target, c.filtered, -min(c.Gain, float32(pitchFactor(s.pitchGains()-1))))
	// The decoder repeats the pulses after the lag. For the search, that is the same as repeating the impulse response.
	copy(s.signal, impulse)
	pitch.Echo(s.signal, wholeLag, synth.CustomSharpening/float32(1<<14))
	var fit mpexc.Fit
	if book, format := s.layout.Code(); book != nil {
		fit, err = s.searcher.Search(s.samples, book, s.rest, s.signal)
	} else {
		fit, err = s.searcher.SearchFormat(s.samples, format, s.rest, s.signal)
	}
	clear(s.filtered)
	for at, value := range s.samples {
		if value != 0 {
			kernel.AddScaled(s.filtered[at:], s.filtered[at:], s.signal, float32(value))
		}
	}
	return fit.Error / (float64(kernel.Dot(s.rest, s.rest)) + 1e-20), err
}

// bestGains returns the two gains p and q with the least |x − p·y − q·z|², and that error less |x|². Here x is
// the target, y the filtered pitch vector, and z the filtered pulses, for which a PulseLevel of unit gives a q of 1.
func (s *search) bestGains(x, y []float32, decoder *synth.Custom, unit float64) (pitchGain, pulseGain int, least float64) {
	dot := func(a, b []float32) float64 { return float64(kernel.Dot(a, b)) }
	z := s.filtered
	xy, xz, yy, yz, zz := dot(x, y), dot(x, z), dot(y, y), dot(y, z), dot(z, z)
	pulseFactor := func(gain int) float64 { return float64(decoder.PulseLevel(gain)) / unit }
	gains := 1 << s.layout.Dimensions().PulseGainBits
	perOctave := gains / 16
	for gain := range s.pitchGains() {
		p := pitchFactor(gain)
		// The best pulse gain is one of the two around the ideal q.
		ideal := max((xz-p*yz)/(zz+1e-20), 1e-20)
		below := min(max(int(float64(perOctave)*(1+math.Log2(ideal/pulseFactor(perOctave)))), 0), gains-2)
		for level := below; level <= below+1; level++ {
			q := pulseFactor(level)
			if cost := p*(p*yy-2*xy) + q*(q*zz-2*xz+2*p*yz); cost < least {
				pitchGain, pulseGain, least = gain, level, cost
			}
		}
	}
	return pitchGain, pulseGain, least
}
