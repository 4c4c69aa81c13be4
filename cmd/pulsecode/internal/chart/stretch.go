// Package chart draws a stretch of a multipulse analysis, and the trellis, with gonum/plot.
package chart

import (
	"slices"

	"github.com/pulsecode/pulsecode/mpexc"
)

// Loudest is the start that picks the stretch with the most energy.
const Loudest = -1

// A sample is one instant of the analysis.
type sample struct {
	speech, synthesis, pulse float32
}

// A Stretch keeps one part of an analysis as the blocks pass, in bounded memory.
type Stretch struct {
	// Rate is the sample rate in Hz, at first 8000.
	Rate float64

	wanted int64
	length int

	seen   int64    // samples so far
	recent []sample // the last length of them
	energy float64  // of recent

	start int64
	kept  []sample
	most  float64 // the energy of kept
}

// NewStretch returns a Stretch of length samples from a start, or from Loudest.
func NewStretch(start int64, length int) *Stretch {
	return &Stretch{Rate: 8000, wanted: start, length: length}
}

// Add takes the next block.
func (s *Stretch) Add(b *mpexc.Block) {
	for i, speech := range b.Speech {
		next := sample{speech, b.Synthesis[i], float32(b.Gain) * float32(b.Pulses[i])}
		s.seen++
		if s.wanted != Loudest {
			if s.seen > s.wanted && len(s.kept) < s.length {
				s.start, s.kept = s.wanted, append(s.kept, next)
			}
			continue
		}
		s.recent, s.energy = append(s.recent, next), s.energy+float64(speech*speech)
		if len(s.recent) > s.length {
			s.recent, s.energy = s.recent[1:], s.energy-float64(s.recent[0].speech*s.recent[0].speech)
		}
	}
	// Only a clear rise is worth the copy.
	if s.wanted == Loudest && (len(s.kept) < len(s.recent) || s.energy > 1.01*s.most) {
		s.start, s.kept, s.most = s.seen-int64(len(s.recent)), slices.Clone(s.recent), s.energy
	}
}
