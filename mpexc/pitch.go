package mpexc

import "github.com/pulsecode/pulsecode/internal/pitch"

// The pitch predictor tries every period from 2.5 to 18.5 ms, as speech codecs do. In seconds.
const shortestPeriod, longestPeriod = 0.0025, 0.0185

// A predictor is the analyzer's long-term predictor, with whole lags and a gain that is not quantized.
type predictor struct {
	lags     *pitch.Search
	shortest int
	past     []float32 // the latest excitation, as long as the longest lag
	repeated []float32 // the prediction of the block, without the gain
}

// newPredictor returns a predictor for blocks of n samples, at a sample rate in Hz.
func newPredictor(n int, rate float64) *predictor {
	shortest, longest := int(shortestPeriod*rate), int(longestPeriod*rate)
	return &predictor{pitch.NewSearch(n, shortest, longest), shortest, make([]float32, longest), make([]float32, n)}
}

// search returns the lag and the gain whose prediction comes closest to target, and leaves that
// prediction in p.repeated. The gain is 0 if no lag helps.
func (p *predictor) search(target, impulse []float32) (lag int, gain float64) {
	lag = p.shortest
	matches := p.lags.Run(p.past, target, impulse)
	for try, match := range matches {
		if match.Fall > matches[lag].Fall {
			lag = try
		}
	}
	for at := 0; at < len(p.repeated); at += lag {
		copy(p.repeated[at:], p.past[len(p.past)-lag:])
	}
	return lag, float64(matches[lag].Gain)
}

// remember adds a block's excitation to the past.
func (p *predictor) remember(excitation []float32) {
	excitation = excitation[max(0, len(excitation)-len(p.past)):]
	kept := copy(p.past, p.past[len(excitation):])
	copy(p.past[kept:], excitation)
}
