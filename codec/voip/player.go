package voip

import (
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
	"github.com/pulsecode/pulsecode/codec/voip/internal/stretch"
)

// Comfort noise goes on for noiseFrames without a descriptor, in which six are due, and then
// fades out over fadeFrames. Any gap is silent from there on.
const (
	noiseFrames, fadeFrames = 150, 50
	audibleFrames           = noiseFrames + fadeFrames
)

// A player turns the playout's turns into sound.
//
// While speech fails to come, nothing tells whether its frames are lost or only held up. So it
// conceals on a copy of the decoder. When the next frame comes, the decoder itself conceals as
// many as were really lost. Frames that were held up then decode as if they had come in time.
type player struct {
	decoder *codec.Decoder
	frame   playout.Frame // the last one; a local copy would move to the heap
	ssrc    uint32        // its source

	gap   int64         // turns without a frame since then
	spare codec.Decoder // conceals in those turns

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
	case p.frame.IsSpeech():
		if turn.Missed != p.gap {
			p.breakOff()
		}
		for range min(turn.Missed, audibleFrames) {
			_ = p.decoder.Conceal(p.pcm[:])
		}
	case p.gap > noiseFrames:
		p.breakOff()
	}
	p.frame, p.ssrc, p.gap = turn.Frame, turn.SSRC, 0
	_ = p.decoder.Decode(p.pcm[:], p.frame.Bytes())
}

// breakOff keeps how the sound would go on, to fade from.
func (p *player) breakOff() {
	if !p.broken {
		p.conceal(&p.from)
		p.broken = true
	}
}

func (p *player) conceal(dst *stretch.Frame) {
	decoder := p.decoder
	if p.frame.IsSpeech() {
		if p.gap == 0 {
			p.spare = *p.decoder
		}
		decoder = &p.spare
	}
	p.gap++
	if p.frame.Length == 0 || p.gap > audibleFrames {
		clear(dst[:])
		return
	}
	_ = decoder.Conceal(dst[:])
	if p.gap > noiseFrames {
		const fadeSamples = fadeFrames * codec.FrameSamples
		left := fadeSamples - int(p.gap-noiseFrames-1)*codec.FrameSamples
		for i, sample := range dst {
			dst[i] = int16(int(sample) * (left - i) / fadeSamples)
		}
	}
}
