package voip

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
)

// These are made once, so that a call with RTCP or keep-alives does not allocate.
var (
	errRTCP      = fmt.Errorf("%w: RTCP", ErrForeign)
	errKeepAlive = fmt.Errorf("%w: a keep-alive or padding", ErrForeign)
	errOtherType = fmt.Errorf("%w: another payload type, such as DTMF or comfort noise", ErrForeign)
)

const (
	// comfortNoiseType is the static payload type of RFC 3389.
	comfortNoiseType = 13
	// eventBytes is the length of a telephone event of RFC 4733, such as a DTMF key.
	eventBytes = 4
	// rtpHeaderBytes is the length of the fixed part of an RTP header.
	rtpHeaderBytes = 12
)

// A parser takes datagrams apart, and tells our packets from foreign and from malformed ones.
type parser struct {
	// payloadType is the configured one or, if there is none, that of the last of our packets.
	payloadType       uint8
	configured, known bool

	rtp     rtp.Packet
	payload Depacketizer
}

// parse returns a packet whose frames are slices of the datagram. With ErrForeign, numbered
// says whether it has an SSRC and a sequence number.
func (p *parser) parse(datagram []byte) (packet playout.Packet, numbered bool, err error) {
	switch {
	case len(datagram) == 0:
		return packet, false, errKeepAlive
	case len(datagram) >= rtpHeaderBytes && datagram[0]>>6 == 0:
		// RFC 6263 has keep-alives of RTP version 0, which may use up a sequence number. STUN looks the same.
		packet.Sequence, packet.SSRC = binary.BigEndian.Uint16(datagram[2:]), binary.BigEndian.Uint32(datagram[8:])
		return packet, true, errKeepAlive
	case isRTCPPacket(datagram):
		return packet, false, errRTCP
	}
	if err := p.rtp.Unmarshal(datagram); err != nil {
		return packet, false, fmt.Errorf("%w: %w", ErrPacket, err)
	}
	if p.rtp.Version != rtpVersion {
		return packet, false, fmt.Errorf("%w: RTP version %d", ErrPacket, p.rtp.Version)
	}
	packet = playout.Packet{SSRC: p.rtp.SSRC, Timestamp: p.rtp.Timestamp, Sequence: p.rtp.SequenceNumber}
	if err := p.parsePayload(); err != nil {
		return packet, true, err
	}
	packet.Frames, packet.Repeats = p.payload.Frames, p.payload.Repeats
	packet.Checksum = crc32.ChecksumIEEE(p.rtp.Payload)
	return packet, true, nil
}

// parsePayload takes any payload type whose payload is well-formed, unless one is configured.
func (p *parser) parsePayload() error {
	payloadType, payload := p.rtp.PayloadType, p.rtp.Payload
	other := p.known && payloadType != p.payloadType
	switch {
	case len(payload) == 0:
		return errKeepAlive
	// Some payloads of comfort noise would pass for ours.
	case isRTCP(payloadType) || other && (p.configured || payloadType == comfortNoiseType):
		return errOtherType
	}
	_, cause := p.payload.split(payload)
	switch {
	case cause == "":
		p.payloadType, p.known = payloadType, true
		return nil
	case other || !p.known && (payloadType == comfortNoiseType || len(payload) == eventBytes):
		return errOtherType
	}
	_, err := p.payload.Unmarshal(payload)
	return err
}

// isRTCPPacket goes by RFC 5761: where RTP has its marker and payload type, RTCP has its own types.
func isRTCPPacket(datagram []byte) bool {
	const headerBytes, firstType, lastType = 4, 192, 223
	return len(datagram) >= headerBytes && datagram[0]>>6 == rtpVersion && datagram[1] >= firstType && datagram[1] <= lastType
}
