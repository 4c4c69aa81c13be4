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
	// fadeLength, 5 ms, is the length of a cross-fade.
	fadeLength = 40
	// allowance is how much loud sound may jump for each frame that is played, on average. So it
	// plays in three quarters of its time at the least.
	allowance = frame / 3
	// A jump is up to 20 ms. That holds a whole number of periods of any pitch from 50 Hz up.
	minJump, maxJump = allowance, frame
	// Each sample of a jump costs so much of its correlation. Of two that match alike, the shorter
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
	copy(q.samples[:], q.samples[frame:])
	q.length -= frame
}

// at returns a frame's length of samples, from so many after the next one to play.
func (q *Queue) at(offset int) []int16 { return q.samples[frame+offset:][:frame] }

// Quiet reports whether all that is to come is quiet.
func (q *Queue) Quiet() bool { return q.quietFrom(0) }

func (q *Queue) quietFrom(offset int) bool {
	if q.background >= q.length-offset {
		return true
	}
	// Half frames are judged, so that a click or the start of a word does not hide in a mean.
	const step = frame / 2
	limit := max(quietShare*q.loud, min(noiseMargin*q.faint, noiseShare*q.loud), silentPower)
	for rest := q.samples[frame+offset : frame+q.length]; len(rest) > 0; rest = rest[min(step, len(rest)):] {
		if power(rest[:min(step, len(rest))]) > limit {
			return false
		}
	}
	return true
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

// jump fades over to the sound that lies so many samples later or, if negative, earlier.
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
