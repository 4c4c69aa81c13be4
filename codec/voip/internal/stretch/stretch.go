// Package stretch makes sound shorter or longer without changing its pitch.
//
// A voice repeats itself from one pitch period to the next. So the sound can fade over into
// itself one period later, which takes that period out, or one period earlier, which plays it
// twice, and the waveform goes on unbroken. Quiet sound has no waveform to keep, and can jump
// any distance.
//
// A [Queue] takes whole frames and gives whole frames. What it holds beyond the next one is spare.
// To gain time, put in a frame more and shorten the spare away. To lose time, lengthen until a
// whole frame is spare, and put in one less.
package stretch

import (
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
)

const frame = bitstream.FrameSamples

// A Frame is 20 ms of sound.
type Frame = [frame]int16

// Lengths are in samples.
const (
	// Levels are judged by half frames, so that a click or the start of a word does not hide in a mean.
	half = frame / 2
	// At an edge, a frame is edgeStep times as loud, 20 dB, as one that lies edgeHalves half frames
	// away. It has at least edgeShare of the power of the loud frames of late, which is −15 dB, and
	// its two halves differ by less than a factor of flatness.
	edgeStep, edgeHalves, edgeShare, flatness = 100, 4, 0.032, 2
	// An edge is remembered for playedHalves.
	playedHalves = 7
	// fadeLength, 5 ms, is the length of a cross-fade.
	fadeLength = 40
	// allowance is how much loud sound may jump for each frame that is played, on average. So it
	// plays in three quarters of its time at the least.
	allowance = frame / 3
	// A jump is up to 20 ms. That holds a whole number of periods of any pitch from 50 Hz up.
	minJump, maxJump = allowance, frame
	// Each sample of a jump costs jumpCost of its correlation. Of two that match alike, the shorter
	// is less likely to take a whole consonant with it.
	jumpCost = 0.001
	// A jump needs the correlation goodMatch between the two stretches. That falls by matchFall
	// for each frame's allowance that is saved up, as noise and music may never have it.
	goodMatch, matchFall = 0.9, 0.2
	// Sound is quiet below quietShare of the power of the loud frames of late, which is 27 dB.
	// That power falls by loudFall in each frame, which is 2 dB a second.
	quietShare, loudFall = 0.002, 0.99
	// In a noisy room it is quiet below noiseMargin times the power of the faint frames, which rises
	// by faintRise in each frame, if that is below noiseShare of the loud ones: 18 dB.
	noiseMargin, faintRise, noiseShare = 2, 1.02, 0.016
	// silentPower, in PCM steps squared, is quiet in any case.
	silentPower = 2
)

// A Queue holds the sound between the decoder and the listener. The zero Queue is empty.
// Unless it is shortened or lengthened, it gives the very samples that it took.
type Queue struct {
	// samples holds the frame that was played last, and then those to come.
	samples [4 * frame]int16
	length  int // of those to come
	// The power of the loud and of the faint frames of late.
	loud, faint float64
	// background is the number of the newest samples that are known to be no speech.
	background int
	// credit is how far loud sound may jump. It rises by the allowance with each attempt.
	credit int
	// played holds the power of the last half frames that were played, the newest last.
	played [playedHalves]float64
}

// Len returns the number of samples to come. It must be under two frames for Push, and at least
// one frame for all else.
func (q *Queue) Len() int { return q.length }

// Push appends a frame. A background frame counts as quiet whatever its level.
func (q *Queue) Push(pcm *Frame, background bool) {
	copy(q.samples[frame+q.length:], pcm[:])
	q.length += frame
	now := power(pcm[:])
	if q.loud == 0 {
		q.faint = now
	}
	q.loud = max(q.loud*loudFall, now, silentPower)
	q.faint = min(q.faint*faintRise+silentPower, now)
	if background {
		q.background = min(q.background+frame, len(q.samples))
	} else {
		q.background = 0
	}
}

// Pop moves the next frame to dst.
func (q *Queue) Pop(dst *Frame) {
	*dst = Frame(q.at(0))
	copy(q.played[:], q.played[2:])
	q.played[len(q.played)-2], q.played[len(q.played)-1] = power(dst[:half]), power(dst[half:])
	copy(q.samples[:], q.samples[frame:])
	q.length -= frame
}

// at returns a frame's length of samples, from offset samples after the next one to play.
func (q *Queue) at(offset int) []int16 { return q.samples[frame+offset:][:frame] }

// Quiet reports whether all that is to come is quiet.
func (q *Queue) Quiet() bool { return q.quietFrom(0) }

func (q *Queue) quietFrom(offset int) bool {
	if q.background >= q.length-offset {
		return true
	}
	limit := max(quietShare*q.loud, min(noiseMargin*q.faint, noiseShare*q.loud), silentPower)
	for rest := q.samples[frame+offset : frame+q.length]; len(rest) > 0; rest = rest[min(half, len(rest)):] {
		if power(rest[:min(half, len(rest))]) > limit {
			return false
		}
	}
	return true
}

// NearEdge reports whether a steady sound has just begun or ended abruptly, or is about to. Shortening
// should wait then. Short tones and the gaps between them, such as those of DTMF digits, would
// otherwise become too short to be told apart.
func (q *Queue) NearEdge() bool {
	var room [len(q.played) + 2*len(q.samples)/frame]float64
	powers := append(room[:0], q.played[:]...)
	for at := 0; at+half <= q.length; at += half {
		powers = append(powers, power(q.samples[frame+at:][:half]))
	}
	for i := range len(powers) - edgeHalves - 1 {
		// A whole frame is measured on each side, since a low voice is faint between its pulses.
		low, high := powers[i:][:2], powers[i+edgeHalves:][:2]
		if low[0] > high[0] {
			low, high = high, low
		}
		level := min(high[0], high[1])
		if max(high[0], high[1]) < flatness*level && level > edgeStep*max(low[0], low[1]) && level > edgeShare*q.loud {
			return true
		}
	}
	return false
}

// DropSpare takes out all but one frame's length. That is for quiet sound.
func (q *Queue) DropSpare() { q.jump(q.length - frame) }

// Shorten takes out whole pitch periods, if they match well enough and the last jump is long
// enough ago. Call it once for each frame that is played, with a frame spare.
func (q *Queue) Shorten() { q.jumpPeriods(1) }

// Lengthen plays a frame of quiet sound twice, or pitch periods of other sound, on the terms of
// Shorten. Less than a frame must be spare.
func (q *Queue) Lengthen() {
	if q.quietFrom(-frame) {
		q.jump(q.length - 2*frame)
		return
	}
	q.jumpPeriods(-1)
}

// jumpPeriods makes the best jump forwards, for the direction 1, or backwards, for −1.
func (q *Queue) jumpPeriods(direction int) {
	q.credit += allowance
	if q.credit < 0 {
		return
	}
	best, bestMatch := 0, math.Inf(-1)
	for distance := minJump; distance <= maxJump; distance++ {
		match := correlation(q.at(0), q.at(direction*distance)) - jumpCost*float64(distance)
		if match > bestMatch {
			best, bestMatch = distance, match
		}
	}
	if bestMatch > goodMatch-matchFall*float64(q.credit)/allowance {
		q.credit -= best
		q.jump(direction * best)
	}
}

// jump fades over to the sound that lies distance samples later or, if that is negative, earlier.
func (q *Queue) jump(distance int) {
	from := Frame(q.at(0))
	copy(q.samples[frame:], q.samples[frame+distance:frame+q.length])
	q.length -= distance
	CrossFade((*Frame)(q.at(0)), &from)
}

// CrossFade makes dst begin as from does, and go over to its own samples.
func CrossFade(dst, from *Frame) {
	for i := range fadeLength {
		dst[i] = int16((int(from[i])*(fadeLength-i) + int(dst[i])*i) / fadeLength)
	}
}

func dot(x, y []int16) (sum int64) {
	for i, sample := range x {
		sum += int64(sample) * int64(y[i])
	}
	return sum
}

func power(x []int16) float64 { return float64(dot(x, x)) / float64(len(x)) }

// correlation is 1 for two stretches that are the same, and less if they differ in shape or in level.
func correlation(x, y []int16) float64 {
	return 2 * float64(dot(x, y)) / float64(max(dot(x, x)+dot(y, y), 1))
}
