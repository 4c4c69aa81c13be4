package encoder

import (
	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
)

// interpolators are those of the decoder.
var interpolators = func() (taps [2][synth.Taps]float32) {
	for third := range taps {
		for i, tap := range synth.Interpolators[third] {
			taps[third][i] = float32(tap) / (1 << 14)
		}
	}
	return taps
}()

// A pitch is a lag, and its pitch vector through the weighted synthesis filter.
type pitch struct {
	lag          int // the index
	filtered     [subframe]float32
	corr, energy float32 // with the target, and its own
	score        float32
}

// A pitchSearch finds the lags whose past excitation best matches a target.
type pitchSearch struct {
	// Scores of the whole lags, then of the lags with one and with two thirds, longest first.
	scores [wholeLags + 2*synth.FineLags]float32
	best   [maxPulseLags + 1]pitch
	order  [maxPulseLags + 1]*pitch
}

// search returns the best lags, best first, and valid until the next call. It
// overwrites the subframe of excitation.
func (s *pitchSearch) search(excitation *recent, t *target, effort Effort) []*pitch {
	s.screen(excitation, t)
	for i := range s.order {
		s.order[i] = &s.best[i]
	}
	kept := 0
	for range effort.filteredLags {
		place, _ := takeBest(s.scores[:])
		p := s.order[kept]
		p.lag = lagOfScore(place)
		repeat(excitation, p.lag)
		t.response.Convolve(p.filtered[:], excitation.now())
		p.corr, p.energy = kernel.Dot(p.filtered[:], t.signal[:]), kernel.Dot(p.filtered[:], p.filtered[:])
		p.score = p.corr * kernel.Abs(p.corr) / (p.energy + 1)
		kept = min(promote(s.order[:], kept, func(a, b *pitch) bool { return a.score > b.score }), effort.pulseLags)
	}
	for effort.rivalShare > 0 && kept > 1 && s.order[kept-1].score < effort.rivalShare*s.order[0].score {
		kept--
	}
	return s.order[:kept]
}

// screen estimates the score of every lag. Where a lag is shorter than the
// subframe, the LPC residual stands in for the excitation yet to be chosen. The
// correlations of fractional lags are interpolated, and their energies rounded.
func (s *pitchSearch) screen(excitation *recent, t *target) {
	copy(excitation.now(), t.residual[:])
	var backward [subframe]float32
	var corr [wholeLags + kernel.Lanes]float32 // a few lags more, to interpolate from
	t.response.Backward(backward[:], t.signal[:])
	kernel.Correlate(corr[:], backward[:], excitation[:])

	var padded [screenTaps - 1 + len(recent{})]float32
	var reversed [screenTaps]float32
	var filtered recent
	var energy [wholeLags]float32
	copy(padded[screenTaps-1:], excitation[:])
	for i, tap := range t.response.Taps()[:screenTaps] {
		reversed[screenTaps-1-i] = tap
	}
	kernel.Correlate(filtered[:wholeLags+subframe], reversed[:], padded[:])
	filtered.energies(&energy)

	kernel.Normalize(s.scores[:wholeLags], corr[:], energy[:])
	const fine = wholeLags - synth.FineLags
	for third := range interpolators {
		scores := s.scores[wholeLags+third*synth.FineLags:][:synth.FineLags]
		kernel.Correlate(scores, interpolators[third][:], corr[fine-synth.Taps/2:])
		kernel.Normalize(scores, scores, energy[fine-third:])
	}
}

// lagOfScore returns the lag index of a place in pitchSearch.scores.
func lagOfScore(place int) int {
	if place >= wholeLags {
		place -= wholeLags
		return 3*(synth.FineLags-1-place%synth.FineLags) + 1 + place/synth.FineLags
	}
	above := wholeLags - 1 - place
	return above + 2*min(above, synth.FineLags)
}

// repeat sets the subframe of excitation to the pitch vector of a lag index.
func repeat(excitation *recent, lag int) {
	whole, thirds := bitstream.Lag(lag)
	for at := synth.MaxLag; at < len(excitation); {
		if thirds == 0 {
			at += copy(excitation[at:], excitation[at-whole:at])
			continue
		}
		// A run must end before one of its own outputs is needed as an input.
		end := min(at+(whole-synth.Taps/2+1)&^(kernel.Lanes-1), len(excitation))
		kernel.Correlate(excitation[at:end], interpolators[thirds-1][:], excitation[at-whole-synth.Taps/2:])
		at = end
	}
}
