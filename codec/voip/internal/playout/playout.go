// Package playout decides when each frame of a call is played. It sees no sound and has no timer:
// its clock counts the reads, and all its times are in reads, which are frames of 20 ms.
//
// A frame's place is its number in the stream, pauses included. A packet's transit is
// the read at which it came less its place: its time on the network, plus a constant that nobody
// knows. The floor is the transit of the quickest packets of late, and the wait is how long such a
// packet lies in the buffer. If place 100 comes at read 107, place 101 at read 110 and place 102
// at read 109, the floor is 7, and it takes a wait of 2 to play all three in turn.
//
// Five rules keep the time:
//
//   - While the sequence numbers run on, the packets are one stream, whatever their timestamps
//     say (numbering.go).
//   - The floor follows only packets that keep coming, and the wait aims at a target that covers
//     the lateness that keeps coming back (jitter.go).
//   - A frame is too late only when a later one has been played. Until then the stream goes back
//     for it, so a stall, a slower route and a sender that took a break all lose nothing (stream.go).
//   - Where there is no frame, the wait goes straight to its target. Where there is, the caller
//     makes the sound longer or shorter, and frames are discarded only beyond the longest wait
//     (turn.go).
//   - Packets of another source or under other numbers gather in a second stream, which takes over
//     when the first has fallen silent (candidate.go).
package playout

// Counts holds what has become of packets and of time.
type Counts struct {
	// Packets that were dropped: they had come before, came too late, or fitted no stream that was played.
	Duplicates, Late, Strays int64
	// Restarts counts the streams that took over.
	Restarts int64
	// Skipped counts the places that were passed without a read of their own.
	Skipped int64
	// Discarded counts those of them whose frames had waited too long to be heard.
	Discarded int64
}

// Bounds holds the limits of the wait, in frames. Each is at least 1, and at least the one before it.
type Bounds struct {
	// Least is the wait at rest, and Most is the longest wait for a sender that keeps real time.
	Least, Most int64
	// Ahead is the longest wait for a sender that runs ahead of its clock.
	Ahead int64
}

// A Playout is the jitter buffer of one call.
type Playout struct {
	Counts Counts

	now                int64 // the next read
	current, candidate *stream
	claim              claim // of the candidate
}

// New returns a Playout before the first packet of a call.
func New(bounds Bounds) *Playout {
	return &Playout{current: newStream(bounds), candidate: newStream(bounds)}
}

// Push takes a packet that has come before the next read.
func (p *Playout) Push(packet *Packet) {
	place, fit := p.current.locate(packet, p.now)
	restarted := p.continuesRestart(packet)
	switch {
	case !p.current.inUse:
		p.current.start(packet, p.now, p.current.jitter)
		p.current.store(packet, 0, p.now)
	case fit == duplicate:
		p.Counts.Duplicates++
		// A sender that restarts may say the same under the same numbers. It begins at the beginning.
		if restarted || place <= maxLead && place < p.current.last-maxLead {
			p.offer(packet, true)
		}
	case p.isOldCopy(packet, place):
		p.Counts.Duplicates++
	case fit == stray || restarted:
		p.Counts.Strays++
		p.offer(packet, false)
	default:
		p.take(packet, place)
	}
}

// take gives the current stream a packet that fits it.
func (p *Playout) take(packet *Packet, place int64) {
	if place > p.current.last {
		p.weaken(packet)
	}
	stored := p.current.store(packet, place, p.now)
	p.discard(stored.overflow)
	if !stored.inTime {
		p.Counts.Late++
	}
	if stored.jumped {
		p.Counts.Restarts++
	}
}

// PushForeign takes the numbers of a packet without frames, such as a DTMF event. It shows that
// its source lives, and that its sequence number is no loss.
func (p *Playout) PushForeign(ssrc uint32, sequence uint16) {
	s := p.current
	if ssrc != s.ssrc {
		s = p.candidate
	}
	if ssrc == s.ssrc {
		s.noteForeign(sequence)
		s.heard = p.now
	}
}

// Next returns what a read plays, and ends that read. If the turn is [Discarded], the read goes
// on, and Next must be called again.
func (p *Playout) Next() Turn {
	if p.shouldSwitch() {
		p.switchOver()
	}
	turn := Turn{Kind: Paused}
	if p.current.inUse {
		p.current.jitter.tick(p.now)
		p.Counts.Skipped += p.current.skipGap(p.now)
		turn = p.current.turn(p.now)
	}
	if turn.Kind == Discarded {
		p.discard(1)
	} else {
		p.now++
	}
	return turn
}

func (p *Playout) discard(frames int64) {
	p.Counts.Skipped += frames
	p.Counts.Discarded += frames
}

// Hold stands in for Next in a read that needs no frame, because the caller has made the sound
// longer. The wait grows by one.
func (p *Playout) Hold() { p.now++ }

// Early returns the next frame ahead of its read, if it has come and the wait is too long. The
// caller makes the sound shorter, and the wait shrinks by one.
func (p *Playout) Early() (turn Turn, ok bool) {
	if p.Excess() <= 0 {
		return Turn{}, false
	}
	p.Counts.Skipped++
	return p.current.take(p.now), true
}

// Excess returns by how many frames the sound should be made shorter or, if negative, longer.
// It is 0 where no frame is due: in a gap, Next sets the wait by itself.
func (p *Playout) Excess() int64 {
	s := p.current
	if s.due < s.unplayed || !s.has(s.due) {
		return 0
	}
	if lack := s.jitter.target - s.wait(p.now); lack > 0 {
		return -lack
	}
	return max(s.reserve(p.now)-s.jitter.target, 0)
}

// Wait returns the wait, with the held frames that the caller has taken early and not yet played.
// While it is being brought back within its bounds, it returns the nearer bound.
func (p *Playout) Wait(held int64) int64 {
	s := p.current
	if !s.inUse {
		return s.jitter.Least
	}
	return min(max(s.wait(p.now)+held, s.jitter.Least), s.jitter.Most)
}
