package voip

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
)

// A Payloader makes a payload of each frame. It is an rtp.Payloader, and serves one stream.
// For packets of several frames, use a [Sender].
type Payloader struct {
	// Redundancy is how many earlier frames a payload repeats, from 0 to 10.
	Redundancy int

	window     window
	seesPauses bool // an empty frame has come
	err        error
}

// Payload takes what one call of [codec.Encoder.AppendFrame] appends, and returns one payload. It
// repeats only as many frames as fit the mtu. It returns none in a pause. Nor does it for bytes
// that are not one frame, or a frame that does not fit, and [Payloader.Err] then says so.
func (p *Payloader) Payload(mtu uint16, data []byte) [][]byte {
	p.err = nil
	if !slices.Contains(kindBytes[:], len(data)) {
		p.err = fmt.Errorf("%w: %d bytes are not one frame; a Sender makes packets of several", ErrPacket, len(data))
		p.window = window{} // nothing tells how much time they took
		return nil
	}
	p.window.push(playout.FrameOf(data))
	if len(data) == 0 {
		p.seesPauses = true
		return nil
	}
	payloads := p.fit(int(mtu))
	// pion's Packetizer keeps the empty frames to itself. Then any time may pass after a
	// descriptor, and a repeat would be played in the wrong place.
	if len(data) == bitstream.DescriptorBytes && !p.seesPauses {
		p.window = window{}
	}
	return payloads
}

// fit returns the payload of the newest frame with as many repeats as there is room for.
func (p *Payloader) fit(mtu int) [][]byte {
	newest := len(p.window) - 1
	for repeats := min(max(p.Redundancy, 0), maxRepeats); repeats >= 0; repeats-- {
		if payload := p.window.appendPayload(nil, repeats, newest, newest+1); len(payload) <= mtu {
			return [][]byte{payload}
		}
	}
	p.err = fmt.Errorf("%w: a frame of %d bytes does not fit a payload of %d", ErrPacket, p.window[newest].Length, mtu)
	return nil
}

// Err returns why the last call of Payload refused its bytes, as an [ErrPacket], or nil if it did
// not. An rtp.Packetizer has no way to pass that on.
func (p *Payloader) Err() error { return p.err }
