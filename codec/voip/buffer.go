package voip

import "github.com/pulsecode/pulsecode/codec"

// Times and places are in frames.
const (
	// slotCount is the length of the buffer: 5 s.
	slotCount = 256
	// A packet that is more than maxLead ahead of where one is due, or maxLag behind, is a jump in time.
	maxLead, maxLag = 30, 3000
	// The stream has moved if so many packets, over so long, are all late.
	latePackets, lateTime = 3, 10
	// A packet confirms a stranger if it comes within so many sequence numbers of it.
	strangerReach = 8
	// The SSRC that was left cannot come back for so long, as its last packets may still be under way.
	retireTime = 50
)

// A mark is what places a packet in its stream.
type mark struct {
	ssrc, timestamp uint32
	sequence        uint16
}

// since returns how many frames and packets m lies after another, and whether both can be of one
// stream: the same source, a whole number of frames apart, and in the same order by both counts.
func (m mark) since(other mark) (frames int64, packets int16, ok bool) {
	samples := int32(m.timestamp - other.timestamp)
	frames, packets = int64(samples/codec.FrameSamples), int16(m.sequence-other.sequence)
	return frames, packets, m.ssrc == other.ssrc && samples%codec.FrameSamples == 0 && (packets <= 0 || frames > 0)
}

// An arrival is a packet, taken apart.
type arrival struct {
	mark
	repeats, count int
	frames         window
}

// A slot is one frame's place in the buffer.
type slot struct {
	frame    frame
	filled   bool
	repeat   bool // only a repeat has come
	sequence uint16
	source   int // counts the SSRCs so far
}

// A buffer puts frames in their places, which count the frames that were played. It follows one
// stream, and goes over to another, or to another time, when two packets in a row agree on that.
type buffer struct {
	delay  int64
	slots  [slotCount]slot
	now    int64  // the place that plays next
	played uint16 // the sequence number of the last frame that did
	pace   pace

	source int  // 0 before the first packet
	newest mark // the packet with the highest place,
	place  int64

	stranger        arrival // the last packet, if it did not fit; otherwise its count is 0
	strangerAt      int64
	retired         uint32 // the SSRC before this one
	retiredUntil    int64
	late, lateSince int64 // late packets in a row, and when the first came
}

func (b *buffer) slot(place int64) *slot { return &b.slots[place%slotCount] }

func (b *buffer) take(a *arrival, stats *Stats) {
	if b.source == 0 {
		b.follow(a.mark, b.now+b.delay)
	}
	frames, packets, ok := a.since(b.newest)
	place := b.place + frames
	end := place + int64(a.count-a.repeats)
	switch {
	case !ok || place > max(b.place, b.now+b.delay)+maxLead || end > b.now+slotCount || place < b.now-maxLag:
		b.takeStranger(a, stats)
	case frames == 0 && packets == 0 && end <= b.now:
		stats.Duplicates++
	case end <= b.now:
		b.takeLate(a, stats)
	default:
		if frames > 0 {
			b.newest, b.place, b.stranger.count, b.late = a.mark, place, 0, 0
		}
		if b.store(a, place) {
			b.pace.note(place - b.now)
		} else {
			stats.Duplicates++
		}
	}
}

// takeLate drops a packet, unless nothing but late ones have come for a while.
func (b *buffer) takeLate(a *arrival, stats *Stats) {
	// Only a packet that is newer than all others says when the stream comes now.
	if frames, _, _ := a.since(b.newest); frames > 0 {
		b.newest, b.place = a.mark, b.place+frames
		if b.late++; b.late == 1 {
			b.lateSince = b.now
		}
		if b.late >= latePackets && b.now-b.lateSince >= lateTime {
			stats.Restarts++
			b.follow(a.mark, b.now+b.delay)
			b.store(a, b.place)
			return
		}
	}
	stats.Late++
}

// takeStranger keeps a packet that does not fit, or follows it if the last one was of its stream.
func (b *buffer) takeStranger(a *arrival, stats *Stats) {
	frames, packets, ok := a.since(b.stranger.mark)
	near := packets != 0 && max(packets, -packets) <= strangerReach && max(frames, -frames) <= maxLead
	switch {
	case a.ssrc == b.retired && b.now < b.retiredUntil:
		stats.Strays++
	case b.stranger.count == 0 || !ok || !near:
		stats.Strays++
		b.stranger, b.strangerAt = *a, b.now
	default:
		stats.Strays--
		stats.Restarts++
		first := b.stranger
		b.follow(first.mark, max(b.strangerAt+b.delay, b.now-max(frames, 0)))
		b.store(&first, b.place)
		b.take(a, stats)
	}
}

// follow puts a packet's stream at a place. Earlier frames still play.
func (b *buffer) follow(m mark, place int64) {
	if b.source == 0 || m.ssrc != b.newest.ssrc {
		b.source, b.retired, b.retiredUntil = b.source+1, b.newest.ssrc, b.now+retireTime*int64(min(b.source, 1))
	}
	for at := max(place, b.now); at < b.now+slotCount; at++ {
		*b.slot(at) = slot{}
	}
	b.newest, b.place, b.stranger.count, b.late, b.pace = m, place, 0, 0, pace{}
}

// store fills the slots of a packet that are still to play. It reports whether it was new.
func (b *buffer) store(a *arrival, place int64) (fresh bool) {
	for i := range a.count {
		at, repeat := place+int64(i-a.repeats), i < a.repeats
		if at < b.now {
			continue
		}
		if s := b.slot(at); !s.filled || s.repeat && !repeat {
			*s, fresh = slot{a.frames[i], true, repeat, a.sequence, b.source}, true
		}
	}
	return fresh
}

// next takes the slot that is due.
func (b *buffer) next() slot {
	s := *b.slot(b.now)
	if *b.slot(b.now), b.now = (slot{}), b.now+1; s.filled {
		b.played = s.sequence
	}
	return s
}

// isLost tells a loss from a pause, for the slot that has just been taken without a frame. A
// sender stops after a descriptor, and leaves no sequence number out.
func (b *buffer) isLost(s slot, talking bool) bool {
	if s.filled {
		return false
	}
	for at := b.now; at <= b.place; at++ {
		if next := b.slot(at); next.filled {
			missing := int64(int16(next.sequence - b.played - 1))
			if talking {
				return missing != 0
			}
			// In a pause, the packets that are missing are taken to be the last ones.
			return next.frame.isSpeech() && next.source == b.source && at-b.now < missing && missing <= strangerReach
		}
	}
	return talking
}
