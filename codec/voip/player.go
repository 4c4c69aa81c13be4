package voip

import (
	"slices"

	"github.com/pulsecode/pulsecode/codec"
)

type pcmFrame = [codec.FrameSamples]int16

const (
	// fadeSamples is the length of the cross-fade at a frame that is added or left out.
	fadeSamples = 80
	// A frame is quiet if its peak is quietShare times below that of the last seconds, which
	// falls by 1/peakFall in each frame.
	quietShare, peakFall = 8, 64
)

// A player decodes the slots, and hides the joints where time is added or left out.
type player struct {
	decoder *codec.Decoder
	frame   frame // the one under way, which the decoder would move to the heap
	source  int   // of the last frame; 0 before the first
	talking bool  // the last frame that came was speech
	quiet   bool  // the last output was
	peak    int

	fading bool
	from   pcmFrame      // how the last output would go on, if fading
	spare  codec.Decoder // conceals ahead while the stream waits
	ahead  bool          // spare is in use
}

// decode cannot fail: the lengths of dst and of the frame are checked.
func (p *player) decode(dst *pcmFrame, s *slot) {
	switch p.ahead = false; {
	case s.frame.length > 0:
		if s.source != p.source {
			p.source = s.source
			p.decoder.Reset()
		}
		p.frame, p.talking = s.frame, s.frame.isSpeech()
		_ = p.decoder.Decode(dst[:], p.frame.bytes())
	case p.source == 0:
		clear(dst[:])
	default:
		_ = p.decoder.Conceal(dst[:])
	}
}

func (p *player) play(dst *pcmFrame, s slot) {
	if p.ahead {
		p.fading = true
		_ = p.spare.Conceal(p.from[:])
	}
	p.decode(dst, &s)
	for i := 0; p.fading && i < fadeSamples; i++ {
		dst[i] = int16((int(p.from[i])*(fadeSamples-i) + int(dst[i])*i) / fadeSamples)
	}
	peak := max(int(slices.Max(dst[:])), -int(slices.Min(dst[:])))
	p.peak = max(peak, p.peak-p.peak/peakFall)
	p.fading, p.quiet = false, !p.talking || peak*quietShare <= p.peak
}

// skip decodes a slot that is not heard, so that the decoder stays in step.
func (p *player) skip(s slot) {
	p.decode(&p.from, &s)
	p.fading = true
}

// stall makes up a frame on a copy of the decoder, for the same reason.
func (p *player) stall(dst *pcmFrame) {
	if !p.ahead {
		p.spare, p.ahead = *p.decoder, true
	}
	_ = p.spare.Conceal(dst[:])
}
