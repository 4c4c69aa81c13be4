// Package voip carries the frames of package codec over RTP. A [Sender] turns PCM into whole RTP
// packets. A [Receiver] turns the packets back into PCM, through an adaptive jitter buffer and a
// decoder. Neither opens a socket or keeps a timer: your program moves the packets, and calls both
// every 20 ms. If it has its own RTP stack, [Payloader] and [Depacketizer] implement the
// interfaces of github.com/pion/rtp.
//
// docs/calls.md has the payload format and the SDP lines, and says how to choose the
// delay, the packet time and the redundancy.
package voip

import (
	"errors"
	"fmt"
	"time"
)

var (
	// ErrConfig reports a setting that is out of range, or a Sender or Receiver that was not made by its constructor.
	ErrConfig = errors.New("invalid configuration")
	// ErrPacket reports a packet or a payload that is malformed, or that holds no frames of this codec.
	ErrPacket = errors.New("invalid packet")
	// ErrForeign reports a packet that is normal in a call, but holds no frames of this codec: RTCP, a
	// keep-alive, padding alone, or another payload type, such as a DTMF event or comfort noise.
	// It matches [ErrPacket] too.
	ErrForeign = fmt.Errorf("%w: it has no frames of ours", ErrPacket)
)

const frameTime = 20 * time.Millisecond

const rtpVersion = 2

// isRTCP reports whether a payload type is one that RFC 5761 keeps for RTCP on the same port.
func isRTCP(payloadType uint8) bool { return payloadType >= 64 && payloadType < 96 }

func checkPayloadType(payloadType uint8) error {
	if payloadType > 127 || isRTCP(payloadType) {
		return fmt.Errorf("%w: the payload type %d, want 96 to 127, or one below 64", ErrConfig, payloadType)
	}
	return nil
}
