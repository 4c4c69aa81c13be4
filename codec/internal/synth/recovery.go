package synth

import "github.com/pulsecode/pulsecode/bitstream"

// A recovery brings the decoder back after a gap. A frame says only how the level and the
// spectrum change, so the decoder must first guess what the lost frames left them at. If the
// speech stopped in the gap, that guess can be 30 dB too loud. So a second, shadow decoder decodes
// the same frames from a low guess. The output is turned down to about the shadow's level, until
// the two agree.
type recovery struct {
	gap    int // lost frames in a row, up to the last entry of recoveryTrust
	left   int // frames for which the shadow still runs
	shadow Synthesizer

	blur     int64 // that of recoveryTrust, for the last gap
	widening int64 // the γ of the shadow's filter in this frame, Q14
	gain     int64 // of the output, Q14
}

const (
	// recoveryFrames is how long the shadow runs after a gap: 400 ms.
	recoveryFrames = 20
	// recoveryLevel, Q8, is the log2 of the pulse gain in typical speech.
	recoveryLevel = 1920
	// recoveryPast, Q14, is the share of the concealed excitation that is kept.
	recoveryPast = 12288
	// If the level rises in the first frame after the gap, it probably rose in the gap too. The
	// guess follows that trend, by at most recoveryTrend, Q8.
	recoveryTrend = 128
	// But a step above recoveryRise, Q8, is an onset, so the level before it was low. The guess
	// is then lowered, by the square of the excess.
	recoveryRise = 384
	// The output may have recoveryMargin times the shadow's amplitude, or in any case
	// recoveryFloor: the root of a subframe's energy at −40 dBFS, Q8.
	recoveryMargin, recoveryFloor = 2, 750000
)

// recoveryTrust says how far the state from before a gap is trusted, for gaps of one, two, and
// more frames. All are shares, Q14.
var recoveryTrust = [...]struct {
	spectrum int64 // how far the LSFs move to those that the next frame's indices give if they are repeated
	level    int64 // what is kept of the level's distance from recoveryLevel
	low      int64 // the shadow's level, as a share of the old one
	sound    int64 // what the shadow keeps of the past excitation and speech
	blur     int64 // how much the shadow flattens the filter's peaks, which may be in the wrong places
}{{2458, 12288, 10240, unit, 512}, {3277, 10240, 10240, unit / 2, 1024}, {4096, 8192, 9216, unit / 8, 1280}}

func (r *recovery) lose() { r.gap = min(r.gap+1, len(recoveryTrust)) }

// arrive revises s before it decodes a frame, and reports whether the shadow runs in that frame.
func (r *recovery) arrive(s *Synthesizer, frame *bitstream.Frame, gains []Gain) bool {
	if r.gap == 0 && r.left == 0 {
		return false
	}
	first, second := int64(gains[frame.Subframes[0].GainIndex].Step), int64(gains[frame.Subframes[1].GainIndex].Step)
	if r.gap > 0 {
		r.guess(s, frame.LSF, min((3*first+2*second)/10, recoveryTrend))
	}
	// Both corrections halve from frame to frame, as the guess matters less.
	age := recoveryFrames - r.left
	excess := max(max(first, second+3*max(first, 0)>>2)-recoveryRise, 0)
	drop := int32(excess * excess >> (10 + age))
	r.widening = unit - r.blur>>age
	s.level, r.shadow.level = s.level-drop, r.shadow.level-2*drop
	r.left--
	return true
}

// guess sets the state that the gap left, from the LSF indices and the trend of the level after it.
func (r *recovery) guess(s *Synthesizer, indices [3]int, trend int64) {
	trust := &recoveryTrust[r.gap-1]
	r.gap, r.left, r.blur = 0, recoveryFrames, trust.blur
	for i, steady := range s.tables.LSFMean {
		for stage, index := range indices {
			steady += 2 * int32(s.tables.LSFStages[stage][index][i])
		}
		s.lsf[i] += int32(trust.spectrum * int64(steady-s.lsf[i]) >> 14)
	}
	s.lsf.separate()
	old := max(s.level, 0)
	s.level = int32(recoveryLevel + trust.level*int64(old-recoveryLevel)>>14 + trend)
	scale(s.past[:], recoveryPast)

	r.shadow = *s
	r.shadow.level = int32(trust.low * int64(old) >> 14)
	scale(r.shadow.past[:], trust.sound)
	scale(r.shadow.memory[:], trust.sound)
}

func scale(x []int64, factor int64) {
	for i, value := range x {
		x[i] = value * factor / unit
	}
}

// watch returns the gain, Q14, that holds a subframe of speech near the shadow's.
func (r *recovery) watch(speech *Signal, filter *Filter, gain Gain, sub *bitstream.Subframe) int64 {
	var low Signal
	blurred := filter.widened(r.widening)
	r.shadow.Synthesize(&low, &blurred, gain, sub)
	most := max(recoveryMargin*norm(low[:]), recoveryFloor)
	return min(most*unit/norm(speech[:]), unit)
}

// hold applies the gain to x, as it glides to a target.
func (r *recovery) hold(x *Signal, target int64) {
	if r.gain == unit && target == unit {
		return
	}
	for i, value := range x {
		r.gain = target - 3*(target-r.gain)/4
		x[i] = round(r.gain*value, 14)
	}
}
