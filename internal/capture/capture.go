// Package capture finds the RTP streams in a pcap, pcapng or rtpdump file, and puts the packets of
// each in order. It knows nothing of codecs.
//
// A capture is read once, from start to end. Each packet is unwrapped down to UDP or TCP (layers.go).
// What looks like RTP becomes a stream once a second packet continues it, and any SDP is noted for
// the streams that follow (sdp.go). A stream counts its packets as they come (order.go). If its
// payloads are wanted, they wait in memory and then in a temporary file (store.go).
package capture

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/netip"
	"slices"
	"time"
)

// MaxStreams is the most streams that a Capture keeps. It leaves out any later ones, and says so.
const MaxStreams = 65536

const (
	// maxCandidates is how many lone packets that look like RTP can wait for their second packet.
	maxCandidates = 16384
	// maxHeld is how many packets a candidate keeps while none of them continues another.
	maxHeld = 16
)

// A Capture holds what is known of a capture's streams. Close it after use.
type Capture struct {
	// Keep says whether Stream.Replay needs the payloads of a type. If Keep is nil, no packets
	// are stored, and the streams only have their counts and samples.
	Keep func(*PayloadType) bool
	// LastWanted, unless it is 0, is the highest number of a stream whose packets must be stored.
	LastWanted int

	streams    map[Key]*Stream
	numbered   []*Stream
	unnumbered []*Stream
	candidates recent[Key, []Packet]
	sessions   sessions
	store      store

	fragments recent[fragmentKey, *datagram]
	flows     recent[Route, *tcpFlow]
	layers    layerSet

	// The packet that is being read has this number, counting from 1, and this time.
	number int64
	time   time.Duration

	datagrams    int64 // of UDP
	leftOut      int64 // packets of streams past MaxStreams
	unknownLinks map[int]int64
}

// Read reads a whole capture. After an error, the streams have all the packets before its place.
func (c *Capture) Read(r io.Reader) error {
	c.streams, c.unknownLinks = map[Key]*Stream{}, map[int]int64{}
	c.candidates.limit, c.fragments.limit, c.flows.limit = maxCandidates, maxDatagrams, maxFlows
	err := c.readFile(r)
	c.finish()
	return cmp.Or(c.store.err, err)
}

// Close removes the temporary file, if there is one.
func (c *Capture) Close() { c.store.file.Discard() }

// Packets returns how many packets of any kind were read.
func (c *Capture) Packets() int64 { return c.number }

// Streams returns the streams that began within the first packets of the capture, in that order.
// It may be called while Read waits for input. A stream is only known after its second packet, so
// such a caller should leave out the packets of the last moment.
func (c *Capture) Streams(packets int64) []*Stream {
	slices.SortFunc(c.unnumbered, func(a, b *Stream) int { return cmp.Compare(a.first, b.first) })
	for len(c.unnumbered) > 0 && c.unnumbered[0].first <= packets {
		c.numbered = append(c.numbered, c.unnumbered[0])
		c.unnumbered[0].Number = len(c.numbered)
		c.unnumbered = c.unnumbered[1:]
	}
	return c.numbered
}

// Warnings returns what Read had to leave out.
func (c *Capture) Warnings() (warnings []error) {
	for _, link := range slices.Sorted(maps.Keys(c.unknownLinks)) {
		warnings = append(warnings, fmt.Errorf("the link type %d is not supported, so its packets are left out (%d in all)", link, c.unknownLinks[link]))
	}
	if c.leftOut > 0 {
		warnings = append(warnings, fmt.Errorf("it has more than the limit of %d streams, so %d packets of later streams are left out; "+
			"split it with editcap -c", MaxStreams, c.leftOut))
	}
	return warnings
}

// readRTP takes the payload of a datagram, which had length bytes before any were cut off.
// It reports whether the payload looks like RTP.
func (c *Capture) readRTP(route Route, data []byte, length int) bool {
	packet, ssrc, ok := parseRTP(data, length)
	if !ok {
		return false
	}
	packet.Number, packet.Time = c.number, c.time
	key := Key{route, ssrc}
	if stream := c.streams[key]; stream != nil {
		c.add(stream, packet)
	} else if !isDNS(data) {
		c.consider(key, packet)
	}
	return true
}

// consider takes a packet that belongs to no stream yet. A quarter of all random bytes start as RTP
// does, so it takes a second packet that continues the first to make a stream.
func (c *Capture) consider(key Key, packet Packet) {
	held, _ := c.candidates.get(key)
	continues := slices.ContainsFunc(held, func(earlier Packet) bool { return packet.continues(&earlier) })
	if len(held) == maxHeld {
		held = held[1:]
	}
	packet.Payload = slices.Clone(packet.Payload)
	held = append(held, packet)
	if continues {
		c.candidates.remove(key)
		c.open(key, held)
	} else {
		c.candidates.put(key, held)
	}
}

func (c *Capture) open(key Key, packets []Packet) {
	if len(c.streams) == MaxStreams {
		c.leftOut += int64(len(packets))
		return
	}
	stream := &Stream{Key: key, first: packets[0].Number, start: packets[0].Time, store: &c.store}
	stream.wanted = c.Keep != nil && (c.LastWanted == 0 || !c.hasStreamsBefore(stream, c.LastWanted))
	c.streams[key] = stream
	c.unnumbered = append(c.unnumbered, stream)
	for _, packet := range packets {
		c.add(stream, packet)
	}
}

// hasStreamsBefore reports whether at least count streams began before a new one.
func (c *Capture) hasStreamsBefore(stream *Stream, count int) bool {
	count -= len(c.numbered)
	for i := 0; i < len(c.unnumbered) && count > 0; i++ {
		if c.unnumbered[i].first < stream.first {
			count--
		}
	}
	return count <= 0
}

func (c *Capture) add(stream *Stream, packet Packet) {
	if !stream.count(&packet) {
		return
	}
	kind := stream.payloadType(packet.PayloadType)
	if kind.Packets == 0 {
		kind.Format = c.sessions.lookUp(stream.Route, kind.Number)
		kind.kept = stream.wanted && c.Keep(kind)
	}
	kind.add(&packet)
	if !stream.wanted {
		return
	}
	if !kind.kept {
		packet.Payload = nil // it still holds its place, or it would count as lost
	}
	c.store.add(&stream.stored, &packet)
}

// finish settles what could only be known at the end.
func (c *Capture) finish() {
	// A lone packet is a stream too, if an SDP has announced it or the capture has nothing else.
	for key, held := range c.candidates.all() {
		if int64(len(held)) == c.datagrams && c.datagrams == c.number || c.sessions.lookUp(key.Route, held[0].PayloadType).Name != "" {
			c.open(key, held)
		}
	}
	for _, stream := range c.streams {
		stream.close()
		for _, kind := range stream.Types {
			if kind.Format.Name == "" { // the SDP may have come after the first packet
				kind.Format = c.sessions.lookUp(stream.Route, kind.Number)
			}
		}
	}
}

// A Route is a pair of addresses and ports, in one direction. An rtpdump file has no Source.
type Route struct{ Source, Destination netip.AddrPort }

// A Key tells one stream from another.
type Key struct {
	Route
	SSRC uint32
}

// ErrFormat reports a file that does not start as a capture does.
var ErrFormat = errors.New("not a pcap, pcapng or rtpdump file")
