package capture

import (
	"bytes"
	"encoding/binary"
)

// TCP carries two things of interest. One is SDP, in SIP or RTSP. The other is RTP, which RTSP can
// interleave with its own messages: a "$", a channel, a length of two bytes, and then the packet.
// Either may be split among segments. Segments are joined while they come in order, and one that comes
// again is dropped. After a missing segment, reading starts again with the next message.

const (
	// maxFlows is how many TCP connections can be in the middle of a message.
	maxFlows = 1024
	// maxText is more than an SDP has.
	maxText = 16 << 10
)

// A tcpFlow is one direction of a connection.
type tcpFlow struct {
	next    uint32 // the sequence number of the next byte
	pending []byte // a message that may go on
}

func (c *Capture) readTCP(p ipPacket) {
	const shortestHeader = 20
	if len(p.payload) <= shortestHeader {
		return
	}
	route, sequence, data := p.route(), binary.BigEndian.Uint32(p.payload[4:]), after(p.payload, 4*int(p.payload[12]>>4))
	next := sequence + uint32(len(data))
	if len(data) == 0 {
		return
	}
	flow, open := c.flows.get(route)
	switch {
	case open && flow.next == sequence:
		data = append(flow.pending, data...) //nolint:gocritic // the flow gets what is left of it below
	case open && flow.next-next < 1<<16 && !isInterleaved(data):
		return // it has come before
	}
	if rest := c.readMessages(route, data); len(rest) > 0 {
		c.flows.put(route, &tcpFlow{next: next, pending: bytes.Clone(rest)})
	} else if open {
		c.flows.remove(route)
	}
}

// isInterleaved reports whether data starts as an interleaved RTP or RTCP packet does, as far as it goes.
func isInterleaved(data []byte) bool {
	return len(data) > 0 && data[0] == '$' && (len(data) < 5 || data[4]>>6 == rtpVersion)
}

// readMessages returns the end of data that the next segment may continue.
func (c *Capture) readMessages(route Route, data []byte) (rest []byte) {
	for len(data) > 0 {
		if !isInterleaved(data) {
			text := data
			if end := bytes.Index(data, []byte("\r\n$")); end >= 0 && isInterleaved(data[end+2:]) {
				text = data[:end+2]
			}
			c.sessions.read(text)
			if len(text) == len(data) {
				return openDescription(text)
			}
			data = data[len(text):]
		}
		if len(data) < 4 {
			break
		}
		end := 4 + int(binary.BigEndian.Uint16(data[2:]))
		if len(data) < end {
			break
		}
		c.readRTP(route, data[4:end], end-4)
		data = data[end:]
	}
	return data
}

// openDescription returns the last SDP in a text, or the header that announces one. The next segment may have more of it.
func openDescription(text []byte) []byte {
	for _, mark := range []string{descriptionStart, "application/sdp"} {
		// The forward search is much faster, and most segments have neither mark.
		if !bytes.Contains(text, []byte(mark)) {
			continue
		}
		if open := text[bytes.LastIndex(text, []byte(mark)):]; len(open) < maxText {
			return open
		}
	}
	return nil
}
