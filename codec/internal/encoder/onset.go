package encoder

import (
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
)

// The pulse gain is sent as a step from the last one, and no step is large enough to lead from
// silence to a loud sound. So before an onset the encoder takes a run-up: it raises the gain one
// subframe early, and puts the pulses of that subframe where they are hardly heard.

// runUp returns the Step that subframe i needs at least, so that the next can reach its
// sound with the given number of pulses. It reports whether there is any such need.
func (p *path) runUp(in *Input, i, pulses int, gains *GainCodebook) (step int32, needed bool) {
	if !in.rises(i+1, runUpRise) {
		return 0, false
	}
	sound := int32(128 * math.Log2(runUpShare*float64(in.energies[2+i])/float64(pulses)))
	level := synth.LevelBefore(sound - gains.steepest)
	return min(level-p.decoder.PredictLevel(), gains.steepest), level > 0
}

// raiseQuietly makes sub raise the gain by a step, with little sound. Its pulses lie in the last slots, next
// to the sound that will mask them, and each has the sign that leaves less of the target.
func (p *path) raiseQuietly(sub *bitstream.Subframe, t *target, pulses int, step int32, gains *GainCodebook) {
	*sub = bitstream.Subframe{LagIndex: bitstream.LagCount - 1, GainIndex: gains.atLeast(step)}
	pitchGain, pulseGain := Factors(gains.entries[sub.GainIndex])
	pulseGain *= exp2(p.decoder.PredictLevel())

	var rest [subframe]float32
	repeat(&p.excitation, sub.LagIndex)
	t.response.Convolve(rest[:], p.excitation.now())
	kernel.AddScaled(rest[:], t.signal[:], rest[:], -pitchGain)
	for slot, h := subframe-pulses, t.response.Taps(); slot < subframe; slot++ {
		sub.Pulses[slot] = 1
		if kernel.Dot(rest[slot:], h) < 0 {
			sub.Pulses[slot] = -1
		}
		kernel.AddScaled(rest[slot:], rest[slot:], h, -pulseGain*float32(sub.Pulses[slot]))
	}
}
