// Package mpexc finds multipulse excitation: the few pulses that, sent through a
// filter, come closest to a target signal.
//
// With H the matrix of the filter's impulse response, each search looks for the
// vector v and the gain g that minimize
//
//	|target − g·H·v|²
//
// The caller prepares the target as analysis-by-synthesis coders do, by
// subtracting the filter's ringing and any pitch contribution.
//
//   - [Searcher.Search] is a beam search in a [pulsepos.Codebook], with or without tracks.
//   - [Searcher.SearchFormat] is that search in the codebook of AMR, AMR-WB, G.729,
//     EVS or EVRC-B.
//   - [Searcher.Classic] is the multipulse analysis of Atal and Remde, which solves
//     for all amplitudes again after each pulse, and at the end quantizes them to a codebook.
//   - [MLQSearcher] is the MP-MLQ search of G.723.1 at 6.3 kbit/s.
//   - [Analyzer] runs LPC analysis, a pitch predictor and Search over go-audio buffers.
//
// None of the searches is exhaustive. They compute in float32, with vector
// instructions where the processor has them, so results can differ between processors.
// Each of these types holds working memory and serves one goroutine at a time.
package mpexc

import "github.com/pulsecode/pulsecode/internal/buffers"

var (
	// ErrShape reports a length, count or setting that a search cannot work with.
	ErrShape = buffers.ErrShape
	// ErrSignal reports a signal with NaN, infinity or an energy above 1e18, or a
	// buffer with a sample beyond ±65536.
	ErrSignal = buffers.ErrSignal
)

const (
	// MaxSlots is the longest block that a search takes. For a block of n samples,
	// the search keeps a covariance matrix of n² entries.
	MaxSlots = 1024
	// MaxStacked is the most unit pulses that a search stacks.
	MaxStacked = 4096
	// MaxBeam is the widest beam.
	MaxBeam = 256
)
