package streams

import (
	"fmt"
	"slices"
	"time"
)

// Between two frames, the timestamp may step by more than a frame. There are four causes.
//
//   - Packets were lost. The sequence numbers show how many.
//   - The sender paused.
//   - The clock wanders, and soon makes up for the step. One real sender steps by 320, −160 and 320 where
//     each step should be 160. So a gap is measured between the neighbours on both sides, and not between two frames.
//   - The clock jumps. Then the capture's own clock has not moved to match.

const (
	// maxWander is the longest step back that is no jump.
	maxWander = 200 * time.Millisecond
	// A gap is believed without the capture's clock up to trustAfterSpeech, or up to trustInPause if a pause has begun.
	trustAfterSpeech, trustInPause = 2 * time.Second, 10 * time.Second
	// trustBlindly is the same limit where there is no clock to ask, as in tshark's lines.
	trustBlindly = 10 * time.Minute
	// longestGap keeps a damaged packet from asking for millions of frames.
	longestGap = time.Hour
	// At a jump, the capture's clock measures the pause, but only from shortestSilence on. Less may be jitter.
	shortestSilence = time.Second
	// At a jump, the sequence numbers measure the loss, but only up to mostLostAtJump packets.
	mostLostAtJump = 100
	// neighbourPackets is how many packets on each side measure a gap.
	neighbourPackets = 8
)

// A gap is a number of slots without a frame. Of those, lost were lost from firstLost on, and the others were not sent.
type gap struct{ slots, firstLost, lost int64 }

// gapBefore returns the gap between slot i and the one before, and notes a jump of the clock.
func (t *timeline) gapBefore(i int) gap {
	if i == 0 {
		return gap{}
	}
	before, s, codec := &t.slots[i-1], &t.slots[i], t.info.Codec
	inPause := before.frames[0].isPause() || s.signalled
	lost := s.missing * max(before.siblings, s.siblings)
	// A packet is sent when its first frame is due, so the silence starts once all its frames have played.
	silence := s.time - before.time - time.Duration(before.siblings)*codec.FrameTime

	step, slots := t.timeOf(t.stepTo(i)), int64(0)
	if step >= codec.FrameTime/2 {
		slots = t.measure(i, inPause, lost)
	}
	if length := time.Duration(slots) * codec.FrameTime; step < -maxWander || !t.believes(length, silence, inPause, lost) {
		t.noteJump(s, step)
		slots = 0
		if s.missing <= mostLostAtJump {
			slots = lost
		}
		if silence >= shortestSilence && silence <= longestGap {
			slots = int64((silence + codec.FrameTime/2) / codec.FrameTime)
		}
	} else if slots > 0 && !inPause && lost == 0 && t.clockRuns && silence < length/2 {
		t.notes.add("unconfirmed", int64(s.frames[0].Line), fmt.Sprintf("the timestamp skips %.2f s, which is filled as a pause, though the packet came on time", length.Seconds()))
	}
	g := gap{slots: slots, lost: min(lost, slots)}
	if inPause { // what is lost in a pause is most likely the start of the speech after it
		g.firstLost = g.slots - g.lost
	}
	return g
}

// stepTo returns by how many ticks slot i starts after the end of the slot before.
func (t *timeline) stepTo(i int) int64 {
	return int64(int32(t.slots[i].timestamp-t.slots[i-1].timestamp)) - t.info.Codec.ticks
}

func (t *timeline) timeOf(ticks int64) time.Duration {
	return time.Duration(ticks) * t.info.Codec.FrameTime / time.Duration(t.info.Codec.ticks)
}

// measure returns the number of slots that are missing before slot i, where the lost packets would have had lost slots.
//
// Each slot before the gap says where the gap starts, and each slot after it says where it ends. A wandering
// clock makes them disagree. The gap is what three quarters of each side agree on, and never more than the step itself.
func (t *timeline) measure(i int, inPause bool, lost int64) int64 {
	ticks, origin := t.info.Codec.ticks, t.slots[i].timestamp
	neighbours := int(min(neighbourPackets*max(t.slots[i].siblings, t.slots[i-1].siblings), keptSlots))
	var starts, ends []int64
	for j := i - 1; j >= max(i-neighbours, 0) && (j == i-1 || !t.slots[j+1].jumped); j-- {
		starts = append(starts, int64(int32(t.slots[j].timestamp-origin))+(t.passed-t.slots[j].number)*ticks)
	}
	for j := i; j < min(i+neighbours, len(t.slots)) && t.timeOf(t.stepTo(j)) >= -maxWander; j++ {
		ends = append(ends, int64(int32(t.slots[j].timestamp-origin))-int64(j-i)*ticks)
	}
	slices.Sort(starts)
	slices.Sort(ends)
	length := min(ends[len(ends)/4], 0) - max(starts[len(starts)-1-len(starts)/4], -t.stepTo(i))
	switch off := length - lost*ticks; {
	case lost > 0 && length%ticks != 0 && max(off, -off) < 2*ticks:
		return lost // the clock is too unsteady to know better
	case inPause:
		return max(length+ticks/2, 0) / ticks
	}
	return max(length+ticks/8, 0) / ticks
}

// believes reports whether a gap of a length is real, when the capture's clock shows a silence.
func (t *timeline) believes(length, silence time.Duration, inPause bool, lost int64) bool {
	trust := trustAfterSpeech
	switch {
	case !t.clockRuns:
		trust = trustBlindly
	case inPause:
		trust = trustInPause
	}
	unexplained := length - time.Duration(lost)*t.info.Codec.FrameTime
	return length <= longestGap && (unexplained <= trust || silence >= length/2)
}

func (t *timeline) noteJump(s *slot, step time.Duration) {
	s.jumped = true
	text := fmt.Sprintf("the timestamp jumps by %.0f s, which is not filled as a pause", step.Seconds())
	if step < 0 {
		text = fmt.Sprintf("the timestamp goes back by %.2f s, and the frames after it follow those before", -step.Seconds())
	}
	if t.notes.unit == "line" {
		text += "; if the list has several streams, filter by rtp.ssrc"
	}
	t.notes.add("jump", int64(s.frames[0].Line), text)
}
