// Package synth turns the fields of a frame into speech. It defines the codec's
// format, and docs/format.md says the same in words.
//
// All arithmetic is in integers, so the output is the same on every processor.
// A name's comment gives its scale: Q8 means that 256 stands for 1.
package synth

import (
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/fixed"
)

const (
	// Order is the order of the synthesis filter.
	Order = fixed.Order
	// Subframe is the length of a subframe in samples.
	Subframe = bitstream.SubframeSamples
	// MinLag is the shortest pitch lag, in samples.
	MinLag = 20
	// MaxLag is the longest.
	MaxLag = 147

	// SignalBits is the scale of excitation and speech: a PCM step is 1<<SignalBits.
	SignalBits = 8
)

// A Signal is a subframe of excitation or speech, Q8. Every stage clips it to fixed.Limit,
// twice full scale, so that no stream can overflow the arithmetic.
type Signal [Subframe]int64

// Tables holds the trained part of the format.
type Tables struct {
	// LSFMean and the sum of one entry of each stage, with a share of the last
	// frame's LSFs, give a frame's LSFs.
	LSFMean   LSF
	LSFStages [3][][Order]int16
	// Gains holds the gain codebook of each rate.
	Gains map[int][]Gain
}

// A Synthesizer is the state that encoder and decoder must share. Its zero value
// needs a Reset, and a copy is independent of the original.
type Synthesizer struct {
	tables *Tables
	lsf    LSF
	level  int32                    // the log of the last pulse gain, Q8
	past   [MaxLag + Subframe]int64 // the excitation, and room for the next subframe's
	memory [Order]int64             // the last speech samples, oldest first
}

// Reset returns s to the start of a stream.
func (s *Synthesizer) Reset(tables *Tables) {
	*s = Synthesizer{tables: tables, lsf: tables.LSFMean}
}

// Synthesize sets dst to the speech of one subframe.
func (s *Synthesizer) Synthesize(dst *Signal, filter *Filter, gain Gain, sub *bitstream.Subframe) {
	s.excite(gain, sub)
	filter.synthesize(dst, s.excitation(), &s.memory)
	s.advance()
}

// Excitation returns the excitation of the last subframe, Q8.
func (s *Synthesizer) Excitation() *Signal { return (*Signal)(s.past[MaxLag-Subframe:]) }

// Memory returns the last samples of speech, oldest first, Q8.
func (s *Synthesizer) Memory() *[Order]int64 { return &s.memory }

// excitation returns the room for the subframe under way.
func (s *Synthesizer) excitation() *Signal { return (*Signal)(s.past[MaxLag:]) }

func (s *Synthesizer) advance() { copy(s.past[:], s.past[Subframe:]) }

// round divides by 2^bits, to the nearest integer and upward on a tie.
func round(x int64, bits uint) int64 { return (x + 1<<(bits-1)) >> bits }

// norm returns the root of the energy of x.
func norm(x []int64) int64 { return root(fixed.Dot(x, x)) }

// added returns the sum of a clipped signal and a filter whose taps are scaled by 2^bits.
func added(bits int64) fixed.Sum {
	return fixed.Sum{Weight: 1 << bits, Shift: bits, Limit: fixed.Limit}
}

// root returns floor(sqrt(x)) + 1, which is never 0. The floating-point root is
// only a first guess.
func root(x int64) int64 {
	r := int64(math.Sqrt(float64(x))) + 2
	for r*r > x {
		r--
	}
	return r + 1
}

// unit is 1 in Q14, the scale of most gains and ratios.
const unit = 1 << 14

// similarity returns the normalized correlation of two signals from their product
// and the roots of their energies, Q14, or 0 if it is negative.
func similarity(product, rootA, rootB int64) int64 {
	return max(product, 0) / rootA * unit / rootB
}
