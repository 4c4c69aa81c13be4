package streams

import (
	"slices"
	"time"

	"github.com/pulsecode/pulsecode/internal/capture"
)

// A timeline takes the frames of packets that are in order, and passes them to a Listener. It drops a
// frame that an earlier packet has carried, and adds a frame for each that is missing (gaps.go).
type timeline struct {
	info     Info
	listener Listener
	notes    notes

	// slots holds some that were passed on, and from next on those that wait. They wait so that
	// a later packet can still bring a lost frame, or show that a step of the clock was no pause.
	slots []slot
	next  int
	// passed counts the slots that were passed on, with those that fill gaps.
	passed int64

	// Since the last slot, missing packets were lost, and signalled says that DTMF or comfort noise has come.
	missing   int64
	signalled bool
	// clockRuns says that the packets have different times of capture.
	clockRuns bool
}

// A slot is the time of one frame. It has a frame for each channel.
type slot struct {
	frames    []Frame
	timestamp uint32
	time      time.Duration
	// siblings is the number of new slots that its packet has brought.
	siblings int64
	// missing and signalled are those of the timeline when the slot came.
	missing   int64
	signalled bool
	// jumped says that the clock has jumped just before it.
	jumped bool
	// number is its place among the slots that were passed on.
	number int64
}

// keptSlots is how many slots wait, and how many are remembered after that.
const keptSlots = 64

// place adds the frames of a packet.
func (t *timeline) place(p *capture.Packet, frames []Frame) error {
	channels := max(t.info.Channels, 1)
	count, first := len(frames)/channels, len(t.slots)
	t.clockRuns = t.clockRuns || first > 0 && p.Time != t.slots[first-1].time
	stampOf := func(i int) uint32 { return p.Timestamp + uint32(int64(i)*t.info.Codec.ticks) }
	bringsNews := t.find(stampOf(count-1), first) < 0
	for i := range count {
		s := slot{frames: frames[i*channels : (i+1)*channels], timestamp: stampOf(i), time: p.Time, missing: t.missing, signalled: t.signalled}
		if earlier := t.find(s.timestamp, first); earlier >= 0 && t.merge(earlier, &s, bringsNews) {
			continue
		}
		t.slots = append(t.slots, s)
		t.missing, t.signalled = 0, false
	}
	for i := first; i < len(t.slots); i++ {
		t.slots[i].siblings = int64(len(t.slots) - first)
	}
	return t.emit(keptSlots)
}

// find returns the latest of the first end slots that has a timestamp, or -1.
func (t *timeline) find(timestamp uint32, end int) int {
	for i := end - 1; i >= max(end-keptSlots, 0); i-- {
		if t.slots[i].timestamp == timestamp {
			return i
		}
	}
	return -1
}

// merge reports whether a slot repeats an earlier one with the same timestamp. If it does not, the sender's
// clock has stalled or gone back, and both count. A packet with redundancy ends in a new slot, which bringsNews
// tells. It may repeat a frame in another mode, hold the place of one with an empty frame, or fill such a place.
func (t *timeline) merge(earlier int, s *slot, bringsNews bool) bool {
	old := t.slots[earlier].frames
	switch {
	case slices.EqualFunc(old, s.frames, func(a, b Frame) bool { return a.equals(&b) }):
	case !bringsNews:
		return false
	case worth(&s.frames[0]) > worth(&old[0]):
		t.slots[earlier].frames = s.frames
	case worth(&s.frames[0]) < worth(&old[0]):
	case !t.info.Codec.IsAMR():
		return false
	case old[0].Type == s.frames[0].Type:
		t.notes.add("overlap", int64(s.frames[0].Line), "a frame has the time of a different one in the packet before, and both are kept; "+
			"the stream may have several channels, which only its SDP can tell")
		return false
	}
	return true
}

// worth ranks two versions of a frame: an empty one, one that its sender has marked as damaged, and any other.
func worth(f *Frame) int {
	switch {
	case f.isEmpty():
		return 0
	case !f.Valid && f.codec.IsAMR():
		return 1
	}
	return 2
}

// emit passes on slots until only keep of them wait.
func (t *timeline) emit(keep int) error {
	for ; len(t.slots)-t.next > keep; t.next++ {
		s := &t.slots[t.next]
		if err := t.fill(t.gapBefore(t.next), s); err != nil {
			return err
		}
		s.number = t.passed
		if err := t.pass(s.frames, &s.timestamp); err != nil {
			return err
		}
	}
	if t.next > 4*keptSlots {
		t.slots = slices.Delete(t.slots, 0, t.next-keptSlots)
		t.next = keptSlots
	}
	return nil
}

// fill passes on the frames of the gap before a slot.
func (t *timeline) fill(g gap, s *slot) error {
	if g.slots == 0 {
		return nil
	}
	frames := make([]Frame, len(s.frames))
	for i := range g.slots {
		frame := t.info.Codec.untransmittedFrame()
		if i >= g.firstLost && i < g.firstLost+g.lost {
			frame = t.info.Codec.lostFrame()
		}
		frame.Offset = s.frames[0].Offset
		for channel := range frames {
			frames[channel] = frame
		}
		timestamp := s.timestamp - uint32((g.slots-i)*t.info.Codec.ticks)
		if err := t.pass(frames, &timestamp); err != nil {
			return err
		}
	}
	return nil
}

// pass gives the listener the frames of one slot.
func (t *timeline) pass(frames []Frame, timestamp *uint32) error {
	for channel, frame := range frames {
		frame.Frame, frame.Timestamp, frame.Stream = t.passed*int64(len(frames))+int64(channel), timestamp, t.info.Stream
		if t.info.Channels > 0 {
			frame.Channel = &channel
		}
		if err := t.listener.Frame(&frame); err != nil {
			return err
		}
	}
	t.passed++
	return nil
}

// passUntimed passes on frames that have no timestamp, when no slot waits. The time before and after them is no gap.
func (t *timeline) passUntimed(frames []Frame) error {
	t.slots, t.next = nil, 0
	for i := range frames {
		if err := t.pass(frames[i:i+1], nil); err != nil {
			return err
		}
	}
	return nil
}
