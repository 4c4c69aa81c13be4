package capture

import (
	"slices"
	"time"
)

// A Stream is the packets of one SSRC on one route.
type Stream struct {
	// Number counts from 1.
	Number int
	Key
	Orderer
	// Cut is how many packets the snap length has cut.
	Cut int64
	// Types holds the payload types in the order of their first packets.
	Types []*PayloadType
	// Last is the packet with the highest Order.
	Last Packet

	// The first packet to come had the number first and the time start.
	first int64
	start time.Duration
	// The stream reaches from earliest to Last. That takes ticks of the timestamp, and
	// skipped on the capture's clock where the timestamp jumps.
	earliest Packet
	ticks    int64
	skipped  time.Duration

	wanted bool // its packets are stored
	store  *store
	stored stored
}

// A PayloadType is the packets of a stream that have one payload type.
type PayloadType struct {
	Number  uint8
	Format  Format
	Packets int64
	// Samples holds some of the packets, in the order in which they came, to tell the codec by.
	Samples []Packet

	sampleBytes int
	kept        bool
}

const (
	// The samples are the first firstSamples packets, and then two neighbours out of every sampleStep,
	// because a call may start with nothing but silence.
	firstSamples, sampleStep   = 24, 64
	maxSamples, maxSampleBytes = 48, 4096
)

func (t *PayloadType) add(p *Packet) {
	wanted := t.Packets < firstSamples || t.Packets%sampleStep < 2
	if wanted && len(t.Samples) < maxSamples && t.sampleBytes < maxSampleBytes {
		sample := *p
		sample.Payload = slices.Clone(p.Payload)
		t.Samples = append(t.Samples, sample)
		t.sampleBytes += len(p.Payload)
	}
	t.Packets++
}

// payloadType returns the stream's entry for a payload type, which it adds if there is none.
func (s *Stream) payloadType(number uint8) *PayloadType {
	for _, t := range s.Types {
		if t.Number == number {
			return t
		}
	}
	s.Types = append(s.Types, &PayloadType{Number: number})
	return s.Types[len(s.Types)-1]
}

// count gives a packet its Order, and counts it. It returns false for a copy.
func (s *Stream) count(p *Packet) bool {
	if !s.Place(p) {
		return false
	}
	if p.Missing > 0 {
		s.Cut++
	}
	if s.Packets == 1 || p.Order < s.earliest.Order {
		if s.Packets > 1 {
			s.extend(p, &s.earliest)
		}
		s.earliest = Packet{Order: p.Order, Time: p.Time, Timestamp: p.Timestamp}
	}
	if p.Order > s.Last.Order {
		if s.Packets > 1 {
			s.extend(&s.Last, p)
		}
		room := s.Last.Payload[:0]
		s.Last = *p
		room = append(room, p.Payload...)
		s.Last.Payload = room
	}
	return true
}

// extend adds the time from one packet to a later one to the stream's length. A long step of the timestamp
// counts only if the capture's clock or the sequence numbers have moved too. Otherwise it is a jump.
func (s *Stream) extend(from, to *Packet) {
	const shortStep, shortStepBack, fastestClock = 32000, -3200, 2 * 16000
	ticks, elapsed := int64(int32(to.Timestamp-from.Timestamp)), to.Time-from.Time
	longest := shortStep + int64(elapsed.Seconds()*fastestClock) + maxPacketTicks*to.Order.MissingSince(from.Order)
	if ticks >= shortStepBack && (ticks <= longest || to.Time == s.start && ticks <= maxPauseTicks) {
		s.ticks += ticks
	} else {
		s.skipped += max(elapsed, 0)
	}
}

// Span returns the time from the first packet's start to the last packet's start, by timestamps that
// count clockRate ticks a second. If clockRate is 0, it goes by the capture's clock.
func (s *Stream) Span(clockRate int) time.Duration {
	if clockRate <= 0 {
		return max(s.Last.Time-s.earliest.Time, 0)
	}
	return time.Duration(float64(max(s.ticks, 0))/float64(clockRate)*float64(time.Second)) + s.skipped
}
