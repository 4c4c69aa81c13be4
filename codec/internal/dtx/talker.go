package dtx

import (
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

// A strength says how a frame stands to the talker's level.
type strength int

const (
	strong strength = iota // it is as loud as speech
	weak                   // it may be a weak part of speech
	faint                  // it is too far below, and has no pitch
)

// A talker follows how loud the speech is. What lies far below that is a breath, a rustle or the
// sound of the room, even if it stands out from the background. A quieter talker, a tone and music
// can lie as low, but they have a pitch, and then the level comes down to them at once.
// A whisper has no pitch, so the level comes down to it only when it has outlasted a breath. Until
// then, the frames of it that stand far above the room get through.
type talker struct {
	// In dB: the loud frames of late, the faintest ones, and the last ones, the newest first.
	level, floor float32
	recent       [lastingFrames]float32
	started      bool
	room         float32 // like floor, but digital silence does not count
	inTail       bool    // the sound has been dying away since the last strong frame

	// The mean spectrum of the last frames that were below the talker, and how many there were in a row.
	below       spectrum
	belowFrames int
	// voiceFrames counts the last of those that were a voice, and were not dying away.
	voiceFrames int
	// audibleFrames counts the frames well above the room since the talker was last heard. It falls in quiet.
	audibleFrames float32

	samples [longestLag + frame]float32 // without the low frequencies, where hum has its pitch
	lows    [2]float32                  // the state of the two high-pass filters
}

// judge takes a frame's samples and its spectrum.
func (t *talker) judge(pcm []float32, s *spectrum) strength {
	t.keep(pcm)
	now, earlier := decibels(kernel.Dot(pcm, pcm)/frame+1), t.recent[lastingFrames-1]
	aboveFloor := t.follow(now)
	if now > t.level-weakDepth {
		t.belowFrames, t.voiceFrames, t.audibleFrames, t.inTail = 0, 0, 0, true
		return strong
	}

	t.belowFrames = min(t.belowFrames+1, toneFrames)
	t.below.approach(s, 1/float32(t.belowFrames))
	// A steady tone may itself be the floor, so it is found by its spectrum.
	tone := t.belowFrames == toneFrames && t.below.hasTone(notePeak)
	pitched := tone || aboveFloor && t.voicing() > voiced
	whispered := t.isWhisper(now)
	// The end of a word passes these tests too, but it dies away.
	if (pitched || whispered) && now > earlier-dyingFall {
		t.voiceFrames++
		if t.voiceFrames >= newVoiceFrames {
			t.level = now + newVoiceHeadroom
		}
		return strong
	}
	t.voiceFrames = 0
	t.inTail = t.inTail && now < earlier && aboveFloor && now > t.level-tailDepth
	mayWhisper := now > t.room+whisperMargin && now > t.level-tailDepth
	if pitched || mayWhisper || t.inTail || now > t.level-faintDepth {
		return weak
	}
	return faint
}

// isWhisper takes the level of a frame that lies below the talker, and reports whether such sound
// has gone on for longer than a breath.
func (t *talker) isWhisper(now float32) bool {
	if now < t.room+audibleMargin {
		t.audibleFrames = max(t.audibleFrames-audibleFall, 0)
		return false
	}
	t.audibleFrames++
	return t.audibleFrames > breathFrames
}

// follow takes a frame's level, and reports whether it is clearly above the floor.
func (t *talker) follow(now float32) (aboveFloor bool) {
	copy(t.recent[1:], t.recent[:])
	t.recent[0] = now
	if !t.started {
		t.started, t.floor, t.room = true, now, math.MaxFloat32
	}
	t.floor = min(t.floor+floorRise, now)
	if now > silentLevel {
		t.room = min(t.room+floorRise, now)
	}
	aboveFloor = now > t.floor+floorMargin
	if aboveFloor {
		t.level -= soundFall
	} else {
		t.level -= pauseFall
	}
	t.level = max(t.level, slices.Min(t.recent[:]))
	return aboveFloor
}

// keep adds a frame to the samples.
func (t *talker) keep(pcm []float32) {
	copy(t.samples[:], t.samples[frame:])
	for i, sample := range pcm {
		for stage := range t.lows {
			sample -= t.lows[stage]
			// The small constant keeps a decay from the subnormal numbers.
			t.lows[stage] += lowShare*sample + 1e-10
		}
		t.samples[longestLag+i] = sample
	}
}

// voicing returns the highest correlation of the frame with the sound a pitch period earlier.
func (t *talker) voicing() (best float32) {
	now := t.samples[longestLag:]
	energy := float64(kernel.Dot(now, now))
	for lag := shortestLag; lag <= longestLag; lag++ {
		then := t.samples[longestLag-lag:][:frame]
		norm := math.Sqrt(energy*float64(kernel.Dot(then, then)) + 1)
		best = max(best, kernel.Dot(now, then)/float32(norm))
	}
	return best
}
