package voip

import (
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
	"github.com/pulsecode/pulsecode/codec/voip/internal/stretch"
)

const (
	// Comfort noise goes on for noiseFrames without a descriptor, in which six are due, and then
	// fades out over fadeFrames.
	noiseFrames, fadeFrames = 150, 50
	// After forgetFrames of concealment, the decoder has nothing left of the speech before.
	forgetFrames = 50
)

// A player turns the playout's turns into sound.
//
// While nothing comes it conceals, not knowing whether frames are lost or only held up. If they
// turn out to be held up, it takes the decoder back to the start of the gap, so that they decode
// as if they had come in time, and cross-fades to them.
type player struct {
	decoder *codec.Decoder
	frame   playout.Frame // the last one; a local copy would move to the heap
	ssrc    uint32        // its source

	gap       int64         // turns without a frame since then
	beforeGap codec.Decoder // the decoder before the first of them

	pcm    stretch.Frame
	broken bool          // the next sound does not follow from the last,
	from   stretch.Frame // which would have gone on like this
}

// play returns the sound of a turn, which is valid until the next call, and whether it lies in a pause.
func (p *player) play(turn playout.Turn) (pcm *stretch.Frame, pause bool) {
	if turn.Frame.Length > 0 {
		p.decode(turn)
	} else {
		p.conceal(&p.pcm)
	}
	if p.broken {
		stretch.CrossFade(&p.pcm, &p.from)
		p.broken = false
	}
	return &p.pcm, !p.frame.IsSpeech()
}

// discard decodes a frame that is not heard, so that the decoder stays in step.
func (p *player) discard(turn playout.Turn) {
	p.decode(turn)
	if !p.broken {
		p.from, p.broken = p.pcm, true
	}
}

// The decoder's methods cannot fail below: the lengths of the PCM and of the frames are right.

func (p *player) decode(turn playout.Turn) {
	switch {
	case p.frame.Length == 0:
		p.decoder.Reset()
	case turn.SSRC != p.ssrc:
		p.breakOff()
		p.decoder.Reset()
	case p.frame.IsSpeech() && turn.Missed != p.gap:
		p.breakOff()
		*p.decoder = p.beforeGap
		for range min(turn.Missed, forgetFrames) {
			_ = p.decoder.Conceal(p.pcm[:])
		}
	case p.gap > noiseFrames:
		p.breakOff()
	}
	p.frame, p.ssrc, p.gap = turn.Frame, turn.SSRC, 0
	_ = p.decoder.Decode(p.pcm[:], p.frame.Bytes())
}

// breakOff keeps how the sound would go on, to fade from. It conceals even if that is known, so
// that beforeGap is set.
func (p *player) breakOff() {
	if p.broken {
		p.conceal(&p.pcm)
		return
	}
	p.conceal(&p.from)
	p.broken = true
}

func (p *player) conceal(dst *stretch.Frame) {
	if p.gap == 0 {
		p.beforeGap = *p.decoder
	}
	p.gap++
	if p.frame.Length == 0 || p.gap > noiseFrames+fadeFrames {
		clear(dst[:])
		return
	}
	_ = p.decoder.Conceal(dst[:])
	if p.gap > noiseFrames {
		const fadeSamples = fadeFrames * codec.FrameSamples
		left := fadeSamples - int(p.gap-noiseFrames-1)*codec.FrameSamples
		for i, sample := range dst {
			dst[i] = int16(int(sample) * (left - i) / fadeSamples)
		}
	}
}
