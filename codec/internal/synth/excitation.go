package synth

import (
	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/fixed"
)

// A Gain is an entry of a gain codebook.
type Gain struct {
	// Pitch scales the pitch vector, Q14.
	Pitch int16
	// Step is added to the predicted log2 of the pulse gain, Q8.
	Step int16
}

const (
	// FineLags is how many whole lags, from MinLag on, are divided into thirds.
	FineLags = 40
	// Taps is the length of the filters that delay by a third and by two thirds.
	Taps = 12
	// Sharpening is how strongly the pulses echo after one lag, Q14.
	Sharpening = 11 * unit / 16

	// The log2 of the pulse gain, Q8, is predicted three quarters of the way from
	// levelMean to its last value. That forgets a lost frame within 200 ms.
	levelMean          = 1408
	minLevel, maxLevel = -4 << 8, 15 << 8
)

// Interpolators are Hamming-windowed sincs, Q14, for the samples from
// lag+Taps/2 back to lag−Taps/2+1 back.
var Interpolators = [2][Taps]int64{
	{-70, 182, -473, 1053, -2271, 6607, 13496, -3032, 1354, -625, 255, -92},
	{-92, 255, -625, 1354, -3032, 13496, 6607, -2271, 1053, -473, 182, -70},
}

// RoundedLag returns the whole lag that is nearest to that of an index.
func RoundedLag(index int) int {
	whole, thirds := bitstream.Lag(index)
	return whole + thirds/2
}

// PredictLevel returns the log2 of the pulse gain that a Step of 0 gives, Q8.
func (s *Synthesizer) PredictLevel() int32 { return levelMean + 3*(max(s.level, 0)-levelMean)>>2 }

// LevelBefore returns the level after which PredictLevel gives a value.
func LevelBefore(predicted int32) int32 { return levelMean + 4*(predicted-levelMean)/3 }

// pulseGain returns 2^level, both Q8.
func pulseGain(level int32) int64 { return mantissa(level) << (level>>8 + 8) >> 16 }

// mantissa returns 2 to the power of the fraction of a Q8 level, Q16. A parabola gives it within 0.3%.
func mantissa(level int32) int64 {
	fraction := int64(level & 255)
	return 1<<16 + fraction*(43024+88*fraction)>>8
}

// repeat fills the subframe under way with the excitation of one lag earlier.
func (s *Synthesizer) repeat(whole, thirds int) { repeatFrom(s.past[:], MaxLag, whole, thirds) }

// repeatFrom fills past, from the sample at on, with its own samples of one lag earlier. The
// number of samples to fill must be a multiple of fixed.Block.
func repeatFrom(past []int64, at, whole, thirds int) {
	for at < len(past) {
		if thirds == 0 {
			at += copy(past[at:], past[at-whole:at])
			continue
		}
		// The outputs of one call must not be among its inputs.
		dst := past[at:min(at+(whole-Taps/2+1)&^(fixed.Block-1), len(past))]
		fixed.Sum{Shift: 14, Limit: fixed.Limit}.Filter(dst, dst, past[at-whole-Taps/2:], Interpolators[thirds-1][:])
		at += len(dst)
	}
}

func interpolate(t *[Taps]int64, past []int64) int64 {
	x := (*[Taps]int64)(past)
	return fixed.Clip(round(t[0]*x[0]+t[1]*x[1]+t[2]*x[2]+t[3]*x[3]+t[4]*x[4]+t[5]*x[5]+
		t[6]*x[6]+t[7]*x[7]+t[8]*x[8]+t[9]*x[9]+t[10]*x[10]+t[11]*x[11], 14))
}

// excite sets the excitation of the subframe under way.
func (s *Synthesizer) excite(gain Gain, sub *bitstream.Subframe) {
	s.repeat(bitstream.Lag(sub.LagIndex))
	s.level = min(max(s.PredictLevel()+int32(gain.Step), minLevel), maxLevel)

	var pulses [Subframe]int64
	size := pulseGain(s.level)
	for i, value := range &sub.Pulses {
		pulses[i] = int64(value) * size
	}
	for lag, i := RoundedLag(sub.LagIndex), 0; i+lag < Subframe; i++ {
		pulses[i+lag] += round(Sharpening*pulses[i], 14)
	}
	added(14).Filter(s.excitation()[:], pulses[:], s.excitation()[:], []int64{int64(gain.Pitch)})
}
