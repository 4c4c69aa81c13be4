package capture

import (
	"encoding/binary"
	"time"
)

// A Packet is an RTP packet.
type Packet struct {
	// Number counts the capture's packets from 1, as Wireshark does.
	Number int64
	// Time is when it was captured. Only differences have a meaning.
	Time time.Duration
	// Order is its place in its stream.
	Order       Order
	Sequence    uint16
	Timestamp   uint32
	PayloadType uint8
	// Payload has no padding. Missing is how many of its bytes the snap length has cut off.
	Payload []byte
	Missing int
}

const rtpVersion, rtpHeadBytes = 2, 12

// parseRTP reads a packet of length bytes, of which data may hold only the start. (That is why
// pion's parser does not serve.) The Payload is a slice of data.
func parseRTP(data []byte, length int) (p Packet, ssrc uint32, ok bool) {
	const hasPadding, hasExtension = 0x20, 0x10
	const firstRTCP, lastRTCP = 192, 223 // RFC 5761
	if len(data) < rtpHeadBytes || data[0]>>6 != rtpVersion || data[1] >= firstRTCP && data[1] <= lastRTCP {
		return p, 0, false
	}
	start := rtpHeadBytes + 4*int(data[0]&15) // behind the CSRCs
	if data[0]&hasExtension != 0 {
		if start+4 <= len(data) {
			start += 4 * int(binary.BigEndian.Uint16(data[start+2:]))
		}
		start += 4
	}
	if start > length {
		return p, 0, false
	}
	p = Packet{Sequence: binary.BigEndian.Uint16(data[2:]), Timestamp: binary.BigEndian.Uint32(data[4:]), PayloadType: data[1] & 0x7F}
	p.Payload = after(data, start)
	p.Missing = length - start - len(p.Payload)
	// In SRTP, the last byte is no count of padding, and may be too large for one.
	if padding := int(data[len(data)-1]); data[0]&hasPadding != 0 && p.Missing == 0 && padding <= len(p.Payload) {
		p.Payload = p.Payload[:len(p.Payload)-padding]
	}
	return p, binary.BigEndian.Uint32(data[8:]), true
}

// continues reports whether two packets with the same Key are likely to be of one stream, in either order.
func (p *Packet) continues(other *Packet) bool {
	packets, ticks := int64(int16(p.Sequence-other.Sequence)), int64(int32(p.Timestamp-other.Timestamp))
	near := packets != 0 && max(packets, -packets) <= maxMisorder && max(ticks, -ticks) <= maxPauseTicks
	return p.PayloadType == other.PayloadType && (near || packets != 0 && agree(packets, ticks))
}

// isDNS reports whether data is a DNS message with one question. Its random ID may look like the start of RTP.
func isDNS(data []byte) bool {
	const headBytes, longestLabel, classInternet = 12, 63, 1
	if binary.BigEndian.Uint16(data[4:]) != 1 || data[6] != 0 || data[8] != 0 || data[10] != 0 {
		return false
	}
	at := headBytes
	for at < len(data) && data[at] != 0 && data[at] <= longestLabel {
		at += 1 + int(data[at])
	}
	// A zero ends the name. The type and the class follow.
	return at+5 <= len(data) && data[at] == 0 && data[at+4] == classInternet
}
