// Package pitch tries every whole pitch lag of an adaptive codebook, which predicts a block's
// excitation as that of one pitch period before. A period shorter than the block is repeated.
package pitch

import "github.com/pulsecode/pulsecode/internal/kernel"

// MaxGain lets a voice swell, and keeps one block's error from growing in the next ones.
const MaxGain = 1.2

// A Match says how well one lag predicts a target.
type Match struct {
	// Gain is the best factor for the prediction, from 0 to MaxGain.
	Gain float32
	// Fall is how much the squared error falls at that gain.
	Fall float32
}

// MatchOf compares a prediction that has been through the filter with the target.
func MatchOf(filtered, target []float32) Match {
	corr, energy := kernel.Dot(filtered, target), kernel.Dot(filtered, filtered)
	gain := min(max(corr/(energy+1e-30), 0), MaxGain)
	return Match{gain, gain * (2*corr - gain*energy)}
}

// A Search holds the working memory for blocks of one length.
type Search struct {
	shortest          int
	periods, repeated []float32
	matches           []Match
}

// NewSearch returns a Search for blocks of n samples, and the lags from shortest to longest.
func NewSearch(n, shortest, longest int) *Search {
	return &Search{shortest, make([]float32, longest+n), make([]float32, n), make([]Match, longest+1)}
}

// Run returns a Match for each lag, indexed by the lag. The slice is valid until the next call. The argument
// past is the excitation up to the start of the block, and impulse is the response of target's filter.
//
// It does not filter each prediction. One period at the lag L is the period at L−1, delayed by a sample,
// with one older sample in front. So its response is the last one, delayed, plus one impulse response.
func (s *Search) Run(past, target, impulse []float32) []Match {
	n, longest := len(s.repeated), len(s.matches)-1
	clear(s.periods)
	for lag := 1; lag <= longest; lag++ {
		period := s.periods[longest-lag:][:n]
		kernel.AddScaled(period, period, impulse, past[len(past)-lag])
		if lag < s.shortest {
			continue
		}
		if lag < n {
			copy(s.repeated, period)
			Echo(s.repeated, lag, 1)
			period = s.repeated
		}
		s.matches[lag] = MatchOf(period, target)
	}
	return s.matches
}

// Echo runs x through 1/(1 − gain·z^−lag), in place.
func Echo(x []float32, lag int, gain float32) {
	for at := lag; at < len(x); at += lag {
		kernel.AddScaled(x[at:min(at+lag, len(x))], x[at:], x[at-lag:], gain)
	}
}
