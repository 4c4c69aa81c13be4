// Package playout decides when each frame of a call is played. It sees no sound and has no timer:
// its clock counts the reads, and all its times are in reads, which are frames of 20 ms.
//
// A frame's place is its number in the stream, by the sender's timestamps. A packet's transit is
// the read at which it came less its place: its time on the network, plus a constant that nobody
// knows. The floor is the transit of the quickest packets of late, and the wait is how long such a
// packet lies in the buffer. If place 100 comes at read 107, place 101 at read 110 and place 102
// at read 109, the floor is 7, and it takes a wait of 2 to play all three in turn.
//
// Four rules keep the time:
//
//   - The wait aims at a target, which covers the lateness that keeps coming back (jitter.go).
//   - A frame is too late only when a later one has been played. Until then the stream goes back
//     for it, so a stall, a slower route and a sender that took a break all lose nothing (stream.go).
//   - Where there is no frame, the wait goes straight to its target. Where there is, the caller
//     makes the sound longer or shorter, and frames are discarded only beyond the longest wait
//     (turn.go).
//   - Packets that do not fit the stream's numbers (numbering.go) gather in a second stream, which
//     takes over when the first has fallen silent (candidate.go).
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

// A Playout is the jitter buffer of one call.
type Playout struct {
	Counts Counts

	now       int64 // the next read
	current   *stream
	candidate *stream
	// pending counts the candidate's packets since the stream's last. They count as dropped until it takes over.
	pending Counts
}

// New returns a Playout whose wait lies between two bounds, of at least one frame.
func New(least, most int64) *Playout {
	return &Playout{current: newStream(least, most), candidate: newStream(least, most)}
}

// Push takes a packet that has come before the next read.
func (p *Playout) Push(packet *Packet) {
	if p.current.packets == 0 {
		p.current.start(packet, p.now, p.current.jitter)
	}
	place, fit := p.current.locate(packet, p.now)
	if fit == fits && p.candidate.continuedBy(packet, p.now) {
		// A sender that has gone back a little soon reaches numbers that would fit both.
		fit = stray
	}
	switch fit {
	case fits:
		p.pending = Counts{}
		inTime, overflow := p.current.store(packet, place, p.now)
		p.discard(overflow)
		if !inTime {
			p.Counts.Late++
		}
	case duplicate:
		p.Counts.Duplicates++
	case oldCopy:
		p.Counts.Duplicates++
		if p.offer(packet) {
			p.pending.Duplicates++
		}
	case stray:
		p.Counts.Strays++
		if p.offer(packet) {
			p.pending.Strays++
		}
	}
}

// PushForeign takes the numbers of a packet without frames, such as a DTMF event. It shows that
// its source lives, and that its sequence number is no loss.
func (p *Playout) PushForeign(ssrc uint32, sequence uint16) {
	if ssrc != p.current.ssrc {
		return
	}
	p.current.noteForeign(sequence)
	// If the source has restarted, the packet says nothing for its old stream.
	if p.candidate.packets == 0 || p.candidate.ssrc != ssrc {
		p.current.heard = p.now
	}
}

// Next returns what a read plays, and ends that read. If the turn is [Discarded], the read goes
// on, and Next must be called again.
func (p *Playout) Next() Turn {
	if p.shouldSwitch() {
		p.switchOver()
	}
	turn := Turn{Kind: Paused}
	if p.current.packets > 0 {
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

// Wait returns the wait, with so many frames that the caller has taken early and still holds.
// While it is being brought back within its bounds, it returns the nearer bound.
func (p *Playout) Wait(held int64) int64 {
	s := p.current
	if s.packets == 0 {
		return s.jitter.least
	}
	return min(max(s.wait(p.now)+held, s.jitter.least), s.jitter.most)
}
