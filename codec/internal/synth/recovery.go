package synth

import "github.com/pulsecode/pulsecode/bitstream"

const (
	// recoveryFrames is how long the output is watched after a gap: 400 ms.
	recoveryFrames = 20
	// recoveryLevel, Q8, is the log2 of the pulse gain in typical speech.
	recoveryLevel = 1920
	// recoveryPast, Q14, is the share of the concealed excitation that is trusted.
	recoveryPast = 12288
	// recoveryTrend, Q8, is the most by which a rise of the level says that it was already high.
	// A rise past recoveryRise says the opposite, the more the further it goes.
	recoveryTrend, recoveryRise = 128, 384
	// The output may have recoveryMargin times the witness's amplitude, or in any case
	// recoveryFloor: the root of a subframe's energy at −40 dBFS, Q8.
	recoveryMargin, recoveryFloor = 2, 750000
)

// recoveryTrust holds shares, Q14, for gaps of one, two, and more frames.
var recoveryTrust = [...]struct {
	news  int64 // of the way from the old LSFs to those that the new frame would hold steady
	level int64 // of the old level's distance from recoveryLevel that is kept
	low   int64 // of the old level that the witness starts from
	sound int64 // of the excitation and the speech that the witness keeps
	blur  int64 // by which the witness widens the filter, whose peaks may be wrong
}{{2458, 12288, 10240, unit, 512}, {3277, 10240, 10240, unit / 2, 1024}, {4096, 8192, 9216, unit / 8, 1280}}

// A recovery brings the decoder back after a gap. Frames say only how the level and the
// spectrum change, so it first guesses what the lost ones left. If the speech stopped in
// the gap, that guess can be 30 dB too loud. So a witness decodes the same frames from a
// low guess, and the output is held near the witness's level until the two agree.
type recovery struct {
	gap     int // lost frames in a row, up to the last entry of recoveryTrust
	left    int // frames still to watch
	witness Synthesizer
	// The blur of the first frame, the witness's γ in this one, and the gain of the output, Q14.
	blur, widening, gain int64
}

func (r *recovery) lose() { r.gap = min(r.gap+1, len(recoveryTrust)) }

// arrive revises s before it decodes a frame, and reports whether that frame is watched.
func (r *recovery) arrive(s *Synthesizer, frame *bitstream.Frame, gains []Gain) bool {
	if r.gap == 0 && r.left == 0 {
		return false
	}
	first, second := int64(gains[frame.Subframes[0].GainIndex].Step), int64(gains[frame.Subframes[1].GainIndex].Step)
	if r.gap > 0 {
		r.guess(s, frame.LSF, min((3*first+2*second)/10, recoveryTrend))
	}
	// The doubts halve from frame to frame.
	age := recoveryFrames - r.left
	excess := max(max(first, second+3*max(first, 0)>>2)-recoveryRise, 0)
	drop := int32(excess * excess >> (10 + age))
	r.widening = unit - r.blur>>age
	s.level, r.witness.level = s.level-drop, r.witness.level-2*drop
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
		s.lsf[i] += int32(trust.news * int64(steady-s.lsf[i]) >> 14)
	}
	s.lsf.separate()
	old := max(s.level, 0)
	s.level = int32(recoveryLevel + trust.level*int64(old-recoveryLevel)>>14 + trend)
	scale(s.past[:], recoveryPast)

	r.witness = *s
	r.witness.level = int32(trust.low * int64(old) >> 14)
	scale(r.witness.past[:], trust.sound)
	scale(r.witness.memory[:], trust.sound)
}

func scale(x []int64, factor int64) {
	for i, value := range x {
		x[i] = value * factor / unit
	}
}

// watch returns the gain, Q14, that holds a subframe of speech near the witness's.
func (r *recovery) watch(speech *Signal, filter *Filter, gain Gain, sub *bitstream.Subframe) int64 {
	var low Signal
	blurred := filter.widened(r.widening)
	r.witness.Synthesize(&low, &blurred, gain, sub)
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
