package encoder

import (
	"math"

	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
)

// An LSF holds unquantized line spectral frequencies, on the scale of a synth.LSF.
type LSF [order]float32

// Weights returns how much the error of each LSF counts: more where it has a close
// neighbour, and so shapes a formant, and more at low frequencies.
func (lsf *LSF) Weights() (weights LSF) {
	const nearest = 100 // bounds the weight of a close pair
	below := 1 / (max(lsf[0], 0) + nearest)
	for i, f := range lsf {
		next := float32(synth.Nyquist)
		if i+1 < order {
			next = lsf[i+1]
		}
		above, height := 1/(max(next-f, 0)+nearest), f/synth.Nyquist
		weights[i], below = (below+above)/(1+lsfTilt*height*height), above
	}
	return weights
}

// An LSFCodebook holds the stages of the LSF quantizer as the kernels read them. It
// is immutable.
type LSFCodebook struct {
	stages [3][][order]int16
	// Each stage has a row for each LSF, a row of ones, and a row for each LSF's square.
	rows [3][]float32
}

// The first stage may have twice the entries of the others.
const maxStageEntries = 128

// NewLSFCodebook arranges the stages of tables.
func NewLSFCodebook(tables *synth.Tables) *LSFCodebook {
	c := &LSFCodebook{stages: tables.LSFStages}
	for stage, entries := range c.stages {
		n := len(entries)
		rows := make([]float32, (2*order+1)*n)
		for j := range entries {
			rows[order*n+j] = 1
			for i, value := range &entries[j] {
				rows[i*n+j], rows[(order+1+i)*n+j] = float32(value), float32(value)*float32(value)
			}
		}
		c.rows[stage] = rows
	}
	return c
}

// An LSFChoice is one entry of each stage so far.
type LSFChoice struct {
	Indices [3]int
	// Rest is what the entries leave of the target.
	Rest  LSF
	error float32
}

// An LSFSearch finds the entries whose sum is nearest to a target.
type LSFSearch struct {
	choices, next [maxLSFBeam]LSFChoice
	scores        [maxLSFBeam * maxStageEntries]float32
	norms         [2 * maxStageEntries]float32
}

// Search returns the count best choices for lsf, best first, and valid until the
// next call. It keeps beam of them from stage to stage.
func (s *LSFSearch) Search(c *LSFCodebook, lsf *LSF, predicted synth.LSF, beam, count int) []LSFChoice {
	weights := lsf.Weights()
	choices, next := s.choices[:1], s.next[:]
	choices[0] = LSFChoice{}
	for i := range lsf {
		rest := lsf[i] - float32(predicted[i])
		choices[0].Rest[i] = rest
		choices[0].error += weights[i] * rest * rest
	}
	for stage, entries := range c.stages {
		// The score is minus the error: Σ w·(2·rest·entry − entry²) − Σ w·rest².
		n, rows := len(entries), c.rows[stage]
		kernel.Combine(s.norms[:n], weights[:], rows[(order+1)*n:], n)
		for j := range choices {
			var factors [order + 1]float32
			for i, rest := range &choices[j].Rest {
				factors[i] = 2 * weights[i] * rest
			}
			factors[order] = -choices[j].error
			scores := s.scores[j*n:][:n]
			kernel.Combine(scores, factors[:], rows, n)
			kernel.AddScaled(scores, scores, s.norms[:], -1)
		}
		scores := s.scores[:len(choices)*n]
		next = next[:beam]
		if stage == len(c.stages)-1 {
			next = next[:count]
		}
		for j := range next {
			best, score := takeBest(scores)
			choice := &next[j]
			*choice = choices[best/n]
			choice.Indices[stage], choice.error = best%n, -score
			for i, value := range &entries[best%n] {
				choice.Rest[i] -= float32(value)
			}
		}
		choices, next = next, choices
	}
	return choices
}

// takeBest returns the place and value of the best score, and strikes it out.
func takeBest(scores []float32) (place int, score float32) {
	place = kernel.ArgMax(scores)
	score, scores[place] = scores[place], -math.MaxFloat32
	return place, score
}
