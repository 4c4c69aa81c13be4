package mpexc

import (
	"github.com/pulsecode/pulsecode/internal/kernel"
)

const (
	// The pitch predictor tries every period from 2.5 to 18.5 ms, as speech codecs do. In seconds.
	shortestPeriod, longestPeriod = 0.0025, 0.0185
	// mostPitchGain lets a voice swell, and keeps one block's error from growing in the next ones.
	mostPitchGain = 1.2
)

// A predictor is a long-term predictor in the form of an adaptive codebook: it predicts a block's
// excitation as that of one pitch period before. A period shorter than the block is repeated.
type predictor struct {
	shortest int
	past     []float32 // the excitation of the longest period
	response *kernel.Response
	// The prediction for one lag, and what the weighted filter makes of it.
	repeated, filtered []float32
}

func newPredictor(n int, rate float64) *predictor {
	return &predictor{
		shortest: int(shortestPeriod * rate), past: make([]float32, int(longestPeriod*rate)),
		response: kernel.NewResponse(n), repeated: make([]float32, n), filtered: make([]float32, n),
	}
}

// search returns the lag and the gain whose prediction comes closest to target, and leaves that
// prediction, without the gain, in p.repeated. The gain is 0 if none helps.
func (p *predictor) search(target, impulse []float32) (lag int, gain float64) {
	p.response.Set(impulse)
	lag = p.shortest
	var most float64 // the fall of the error
	for try := p.shortest; try <= len(p.past); try++ {
		p.repeat(try)
		p.response.Convolve(p.filtered, p.repeated)
		corr, energy := float64(kernel.Dot(p.filtered, target)), float64(kernel.Dot(p.filtered, p.filtered))
		g := min(max(corr/(energy+1e-30), 0), mostPitchGain)
		if fall := g * (2*corr - g*energy); fall > most {
			lag, gain, most = try, g, fall
		}
	}
	p.repeat(lag)
	return lag, gain
}

func (p *predictor) repeat(lag int) {
	for i := 0; i < len(p.repeated); i += lag {
		copy(p.repeated[i:], p.past[len(p.past)-lag:])
	}
}

// remember adds a block's excitation to the past.
func (p *predictor) remember(excitation []float32) {
	excitation = excitation[max(0, len(excitation)-len(p.past)):]
	kept := copy(p.past, p.past[len(excitation):])
	copy(p.past[kept:], excitation)
}
