package capture

import (
	"bytes"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pion/sdp/v3"
)

// A Format is what an SDP says of a payload type. All fields are zero if none speaks of it.
type Format struct {
	// Name is that of the rtpmap line, in upper case.
	Name      string
	ClockRate int
	Channels  int
	// Parameters are those of the fmtp line.
	Parameters string
	// Secure says that the SDP offers or demands SRTP.
	Secure bool
}

// A media holds the formats of one m= line, by payload type.
type media map[uint8]Format

const (
	// maxMedia is how many addresses the sessions remember.
	maxMedia = 1 << 14

	descriptionStart = "v=0"
)

// The sessions remember the latest SDP for each address at which someone wants to receive. They
// do not care which protocol carries the SDP: SIP, RTSP, MGCP and SAP all have it as plain text.
type sessions struct {
	byAddress recent[netip.AddrPort, media]
	// byPort serves where a NAT has changed the address.
	byPort recent[uint16, media]
}

// lookUp returns the format of a payload type on a route. The receiver's SDP counts first, since it
// assigns the numbers. The sender's nearly always has the same.
func (s *sessions) lookUp(route Route, payloadType uint8) Format {
	receiver, knowsReceiver := s.byAddress.get(route.Destination)
	sender, knowsSender := s.byAddress.get(route.Source)
	if !knowsReceiver && !knowsSender {
		receiver, _ = s.byPort.get(route.Destination.Port())
		sender, _ = s.byPort.get(route.Source.Port())
	}
	if format := receiver[payloadType]; format.Name != "" {
		return format
	}
	return sender[payloadType]
}

func hasMedia(message []byte) bool { return bytes.Contains(message, []byte("\nm=")) }

// read notes every SDP in a message.
func (s *sessions) read(message []byte) {
	if !hasMedia(message) {
		return
	}
	s.byAddress.limit, s.byPort.limit = maxMedia, maxMedia
	for _, text := range strings.Split(string(message), descriptionStart)[1:] {
		parts := strings.SplitAfter(text, "\nm=")
		for _, part := range parts[1:] {
			s.readMedia(parts[0], "m="+part)
		}
	}
}

// readMedia notes one m= line and the lines below it. The session's lines may have its address.
//
// Phones send their lines in orders that the standard forbids, and pion refuses such an SDP. So pion
// gets only the lines that matter, in a description that is otherwise always the same.
func (s *sessions) readMedia(sessionLines, mediaLines string) {
	text := "v=0\r\no=- 0 0 IN IP4 0.0.0.0\r\ns=-\r\nt=0 0\r\n" + linesWith(mediaLines, "m=") +
		linesWith(sessionLines, "c=") + linesWith(mediaLines, "c=") + linesWith(mediaLines, "a=rtpmap:", "a=fmtp:", "a=crypto:")
	var description sdp.SessionDescription
	if description.UnmarshalString(text) != nil || len(description.MediaDescriptions) == 0 {
		return
	}
	m := description.MediaDescriptions[0]
	port := uint16(m.MediaName.Port.Value)
	if port == 0 {
		return
	}
	formats := formatsOf(m)
	s.byPort.put(port, formats)
	if c := m.ConnectionInformation; c != nil && c.Address != nil {
		host, _, _ := strings.Cut(c.Address.Address, "/")
		if address, err := netip.ParseAddr(strings.Trim(host, "[]")); err == nil {
			s.byAddress.put(netip.AddrPortFrom(address, port), formats)
		}
	}
}

// linesWith returns the lines of a text that start with one of the prefixes. A last line without its end may be cut short, and is left out.
func linesWith(text string, prefixes ...string) string {
	var kept strings.Builder
	lines := strings.Split(text, "\n")
	for _, line := range lines[:len(lines)-1] {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(line, prefix) }) {
			kept.WriteString(strings.TrimSpace(line) + "\r\n")
		}
	}
	return kept.String()
}

func formatsOf(m *sdp.MediaDescription) media {
	_, secure := m.Attribute("crypto")
	secure = secure || slices.Contains(m.MediaName.Protos, "SAVP") || slices.Contains(m.MediaName.Protos, "SAVPF")
	formats := media{}
	for _, attribute := range m.Attributes {
		first, value, _ := strings.Cut(strings.TrimSpace(attribute.Value), " ")
		number, err := strconv.ParseUint(first, 10, 7)
		if err != nil || attribute.Key == "crypto" {
			continue
		}
		format := formats[uint8(number)]
		format.Secure = secure
		if attribute.Key == "fmtp" {
			format.Parameters = strings.Clone(value)
		} else {
			fields := append(strings.Split(strings.TrimSpace(value), "/"), "", "")
			format.Name = strings.Clone(strings.ToUpper(fields[0]))
			format.ClockRate, _ = strconv.Atoi(fields[1]) // 0 stands for a missing number
			format.Channels, _ = strconv.Atoi(fields[2])
		}
		formats[uint8(number)] = format
	}
	return formats
}
