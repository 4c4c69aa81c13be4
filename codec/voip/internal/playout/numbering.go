package playout

import "github.com/pulsecode/pulsecode/bitstream"

// A packet has two numbers, and either can be wrong. The sequence number is the better one: while
// it runs on, the packets are one stream, and are played in its order. The timestamp then only
// says how long the gap before a packet is, and is believed only if such a gap can be.
//
//	sequence    10    11    12    13    14    15
//	timestamp    0   160   160   480   590  4000
//	place        0     1     2     3     4    25 if that much time has passed, and otherwise 5
//
// Where the sequence number jumps, the timestamp alone places the packet. A packet whose numbers
// have both jumped is not of the stream.

const frameSamples = bitstream.FrameSamples

// A fit says how a packet stands to a stream.
type fit int

const (
	fits      fit = iota
	duplicate     // it has come before
	stray         // it is of another source, or both its numbers have jumped
)

// A record remembers a packet that has come.
type record struct {
	place               int64
	timestamp, checksum uint32
	// slip is how far the timestamp lay from the packet's place, in samples, if it was not believed.
	slip           int32
	sequence       uint16
	frames         int8 // the new ones; a foreign packet has none
	known, talking bool
}

func (r *record) end() int64 { return r.place + int64(r.frames) }

// offset returns by how many samples a timestamp is ahead of a place, as counted from r.
func (r *record) offset(timestamp uint32, place int64) int64 {
	return int64(int32(timestamp-r.timestamp)) - (place-r.place)*frameSamples
}

// placeOf returns the place that is nearest to a timestamp, as counted from r.
func (r *record) placeOf(timestamp uint32) int64 {
	samples := r.offset(timestamp, r.place)
	if samples < 0 {
		return r.place + (samples-frameSamples/2)/frameSamples
	}
	return r.place + (samples+frameSamples/2)/frameSamples
}

func within(samples, frames int64) bool { return max(samples, -samples) < frames*frameSamples }

// A numbering turns the numbers in a source's headers into places. The first packet's place is 0.
type numbering struct {
	ssrc    uint32
	newest  record              // of the packet with the highest place
	records [keptPackets]record // by sequence number
}

// place returns the place of a packet's first new frame, and whether the packet is of this
// stream. The sender's clock has now reached the place clock at most, and the sender may run
// ahead of it by lead.
func (n *numbering) place(p *Packet, clock, lead int64) (int64, fit) {
	own, came := n.lookUp(p.Sequence)
	switch {
	case p.SSRC != n.ssrc:
		return 0, stray
	case n.hasCome(p):
		return own.place, duplicate
	}
	ahead := int16(p.Sequence - n.newest.sequence)
	unknown := (!came || own.frames == 0) && ahead > -keptPackets
	before, missing := n.predecessor(p.Sequence)
	switch {
	case unknown && before != nil && ahead > 0:
		return before.follow(p, missing, clock, lead), fits
	case unknown && before != nil:
		// It was overtaken, so it must leave room for the packets up to the newest.
		latest := n.newest.place + int64(ahead)*int64(before.frames)
		return min(before.follow(p, missing, latest, 0), n.newest.place-1), fits
	}
	place := n.newest.placeOf(p.Timestamp)
	isNew := place >= n.newest.end() && place <= max(clock+lead, n.newest.end())+maxLead
	wasMissing := unknown && ahead < 0 && place < n.newest.place && place >= -maxLead
	if isNew || wasMissing {
		return place, fits
	}
	return 0, stray
}

// follow returns the place of the packet p, which comes after r and the missing packets.
func (r *record) follow(p *Packet, missing, clock, lead int64) int64 {
	bySequence, byTime := r.end()+missing*int64(r.frames), r.placeOf(p.Timestamp)
	offset, latest := r.offset(p.Timestamp, bySequence), max(clock+lead, bySequence)
	possible := byTime >= r.end() && byTime <= latest+maxLead*(missing+1)
	switch {
	case r.talking && (within(offset, 1) || within(offset+int64(r.slip), 1) || !possible):
		return bySequence
	case !possible:
		return max(clock, bySequence)
	case r.talking && missing == 0:
		// The sender has skipped time. That makes a hole in speech, so the time must really have passed.
		return min(byTime, latest)
	}
	return byTime
}

// note takes a packet that fits. It reports whether the packet confirms a jump of the timestamps.
func (n *numbering) note(p *Packet, place int64) (jumped bool) {
	r := record{
		place: place, timestamp: p.Timestamp, checksum: p.Checksum, sequence: p.Sequence,
		frames: int8(p.newFrames()), known: true, talking: p.endsInSpeech(),
	}
	isNewest := place > n.newest.place || !n.newest.known
	if isNewest && int16(p.Sequence-n.newest.sequence) <= 0 {
		clear(n.records[:]) // the sequence alone has started again
	}
	if before, _ := n.predecessor(p.Sequence); before != nil {
		if offset := before.offset(p.Timestamp, place); within(offset, 1) {
			jumped = isNewest && !within(int64(before.slip), maxLead+1)
		} else {
			r.slip = before.slip + int32(offset)
		}
	}
	if isNewest {
		n.newest = r
	}
	n.records[p.Sequence%keptPackets] = r
	return jumped
}

func (n *numbering) noteForeign(sequence uint16) {
	if r, came := n.lookUp(sequence); !came {
		*r = record{known: true, sequence: sequence}
	}
}

func (n *numbering) lookUp(sequence uint16) (r *record, came bool) {
	r = &n.records[sequence%keptPackets]
	return r, r.known && r.sequence == sequence
}

// hasCome reports whether p is a copy of a packet that is remembered.
func (n *numbering) hasCome(p *Packet) bool {
	r, came := n.lookUp(p.Sequence)
	return came && r.frames > 0 && p.SSRC == n.ssrc && r.timestamp == p.Timestamp && r.checksum == p.Checksum
}

func (n *numbering) isForeign(sequence uint16) bool {
	r, came := n.lookUp(sequence)
	return came && r.frames == 0
}

// predecessor returns the last packet with frames before a sequence number, and how many packets
// are missing between the two. It returns nil if more than maxMissing are.
func (n *numbering) predecessor(sequence uint16) (before *record, missing int64) {
	for missing <= maxMissing {
		sequence--
		r, came := n.lookUp(sequence)
		if !came {
			missing++
		} else if r.frames > 0 {
			return r, missing
		}
	}
	return nil, 0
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
