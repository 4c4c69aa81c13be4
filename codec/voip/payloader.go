package voip

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
)

// A Payloader turns each frame into an RTP payload. It implements rtp.Payloader, and serves one stream.
// For packets of several frames, use a [Sender].
type Payloader struct {
	// Redundancy is how many earlier frames a payload repeats, from 0 to 10.
	Redundancy int

	window     window
	seesPauses bool // an empty frame has come
	err        error
}

// Payload takes one frame, as [codec.Encoder.AppendFrame] appends it, and returns one payload.
// The payload repeats only as many earlier frames as fit in mtu bytes.
//
// For the empty frame of a pause, Payload returns no payload. It also returns none if data is not
// exactly one frame, or does not fit in mtu bytes. [Payloader.Err] then gives the reason.
func (p *Payloader) Payload(mtu uint16, data []byte) [][]byte {
	p.err = nil
	if !slices.Contains(kindBytes[:], len(data)) {
		p.err = fmt.Errorf("%w: %d bytes are not one frame; a Sender makes packets of several", ErrPacket, len(data))
		p.Reset() // nothing tells how much time they took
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
		p.Reset()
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

// Reset forgets the earlier frames, so that the next payloads do not repeat them. Call it when
// time passes without a call of Payload: after SkipSamples of an rtp.Packetizer, or after a
// Packetize without bytes while the sound is muted. Otherwise the repeats get the wrong time, and
// a receiver may play speech from before the break again.
func (p *Payloader) Reset() { p.window = window{} }

// Err returns the reason why the last call of Payload refused its data, which matches [ErrPacket].
// It returns nil if that call did not refuse. An rtp.Packetizer has no way to pass the error on.
func (p *Payloader) Err() error { return p.err }
