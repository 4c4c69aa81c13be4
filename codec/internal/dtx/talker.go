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
type talker struct {
	// In dB: the loud frames of late, the faintest ones, and the last ones, the newest first.
	level, floor float32
	recent       [lastingFrames]float32
	started      bool
	inTail       bool // the sound has been dying away since the last strong frame

	// The mean spectrum of the last frames that were below the talker, and how many there were in a row.
	below       spectrum
	belowFrames int
	// voiceFrames counts the last of those that had a pitch, and were not dying away.
	voiceFrames int

	samples [longestLag + frame]float32 // without the low frequencies, where hum has its pitch
	lows    [2]float32                  // the state of the two high-pass filters
}

// judge takes a frame's samples and its spectrum.
func (t *talker) judge(pcm []float32, s *spectrum) strength {
	t.keep(pcm)
	now, earlier := decibels(kernel.Dot(pcm, pcm)/frame+1), t.recent[lastingFrames-1]
	aboveFloor := t.follow(now)
	if now > t.level-weakDepth {
		t.belowFrames, t.voiceFrames, t.inTail = 0, 0, true
		return strong
	}

	t.belowFrames = min(t.belowFrames+1, toneFrames)
	t.below.approach(s, 1/float32(t.belowFrames))
	// A steady tone may itself be the floor, so it is found by its spectrum.
	tone := t.belowFrames == toneFrames && t.below.hasTone(notePeak)
	pitched := tone || aboveFloor && t.voicing() > voiced
	// The end of a word has a pitch too, but it dies away.
	if pitched && now > earlier-dyingFall {
		t.voiceFrames++
		if t.voiceFrames >= newVoiceFrames {
			t.level = now + newVoiceHeadroom
		}
		return strong
	}
	t.voiceFrames = 0
	t.inTail = t.inTail && now < earlier && aboveFloor && now > t.level-tailDepth
	if pitched || t.inTail || now > t.level-faintDepth {
		return weak
	}
	return faint
}

// follow takes a frame's level, and reports whether it is clearly above the floor.
func (t *talker) follow(now float32) (aboveFloor bool) {
	copy(t.recent[1:], t.recent[:])
	t.recent[0] = now
	if !t.started {
		t.started, t.floor = true, now
	}
	t.floor = min(t.floor+floorRise, now)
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
