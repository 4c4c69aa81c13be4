package playout

import "github.com/pulsecode/pulsecode/bitstream"

// A fit says how a packet stands to a stream.
type fit int

const (
	fits      fit = iota
	duplicate     // it has just come before
	oldCopy       // it came long ago, unless its sender has restarted and says the same again
	stray         // it is of another source, or its numbers have jumped
)

// A record remembers a packet that has come.
type record struct {
	known, foreign bool
	sequence       uint16
	digest         uint32
}

func recordOf(p *Packet) record {
	return record{known: true, sequence: p.Sequence, digest: p.Checksum ^ p.Timestamp}
}

// A numbering turns the numbers in a source's headers into places.
type numbering struct {
	ssrc uint32
	// The packet with the highest place. The first packet's is 0.
	newest    int64
	timestamp uint32
	sequence  uint16

	records [keptPackets]record // by sequence number
}

// place returns the place of a packet's first new frame, and whether the packet is of this
// stream. No packet of it can have a place above limit yet.
func (n *numbering) place(p *Packet, limit int64) (int64, fit) {
	// Rounding the distance from the newest packet keeps timestamps that are a little off from adding up.
	frames := nearestFrames(int32(p.Timestamp - n.timestamp))
	packets := int16(p.Sequence - n.sequence)
	place := n.newest + frames
	isCopy := *n.record(p.Sequence) == recordOf(p)
	switch {
	case p.SSRC != n.ssrc || place > limit:
		return 0, stray
	case frames > 0:
		return place, fits
	case isCopy && frames >= -maxLead:
		return 0, duplicate
	case isCopy:
		return 0, oldCopy
	// An older packet must be one that is missing, and not from long before the first.
	case packets > 0 || packets <= -keptPackets || n.came(p.Sequence) || place < -maxLead:
		return 0, stray
	}
	return place, fits
}

func nearestFrames(samples int32) int64 {
	const half = bitstream.FrameSamples / 2
	if samples < 0 {
		return (int64(samples) - half) / bitstream.FrameSamples
	}
	return (int64(samples) + half) / bitstream.FrameSamples
}

// note takes a packet that fits.
func (n *numbering) note(p *Packet, place int64) {
	if place > n.newest {
		if int16(p.Sequence-n.sequence) <= 0 {
			// The sequence alone has started again.
			clear(n.records[:])
		}
		n.newest, n.timestamp, n.sequence = place, p.Timestamp, p.Sequence
	}
	*n.record(p.Sequence) = recordOf(p)
}

func (n *numbering) noteForeign(sequence uint16) {
	if !n.came(sequence) {
		*n.record(sequence) = record{known: true, foreign: true, sequence: sequence}
	}
}

func (n *numbering) record(sequence uint16) *record { return &n.records[sequence%keptPackets] }

func (n *numbering) came(sequence uint16) bool {
	r := n.record(sequence)
	return r.known && r.sequence == sequence
}

func (n *numbering) isForeign(sequence uint16) bool {
	return n.came(sequence) && n.record(sequence).foreign
}

// missing counts the packets between those of two frames that are played one after the other.
// All but the foreign ones were lost or late.
func (n *numbering) missing(after, before uint16) (count int64) {
	for i := range min(int(int16(before-after))-1, keptPackets) {
		if !n.isForeign(after + 1 + uint16(i)) {
			count++
		}
	}
	return count
}
