package playout

// A packet that is not of the current stream may be a freak, a second talker, an old copy, or the
// first after a transfer or a restart. One packet cannot tell. So such packets gather in a
// candidate, a stream that is not played. When it takes over depends on how it began:
//
//   - A successor began when the current stream had stopped speaking. It takes over at once.
//   - A rival has run beside the current stream's speech. It waits until that stream has ended,
//     and then gives up its place if the stream has a successor.
//   - A stream that has given way comes back if it speaks again, so the first source stays while it lives.

// A claim is what speaks for and against the candidate.
type claim struct {
	began           int64 // the read of its first packet
	packets, speech int64 // its packets since then, and the frames of those with speech
	overlap         int64 // how long it has run beside the current stream's speech
	gaveWay         bool
	thirdBegan      int64 // the first read since then in which a third source was heard, or 0
	// Its packets that would be played. They count as dropped until it takes over.
	strays, copies int64
}

// onlyCopies reports whether the candidate has only repeated the current stream's packets.
func (c *claim) onlyCopies() bool { return c.copies > 0 && c.strays == 0 }

// offer gives the candidate a packet that is not of the current stream, or is a copy of one that is.
func (p *Playout) offer(packet *Packet, isCopy bool) {
	c := p.candidate
	// A sender that runs ahead is still being played long after it was last heard.
	if p.now-max(c.heard, c.playedAt) > claimLife {
		p.claim = claim{}
	}
	place, fit := c.locate(packet, p.now)
	if fit != fits {
		if p.claim.thirdBegan == 0 && packet.SSRC != p.current.ssrc && packet.SSRC != c.ssrc {
			p.claim.thirdBegan = p.now
		}
		if !p.mayReplace(packet, isCopy, fit) {
			return
		}
		place, p.claim = 0, claim{gaveWay: p.claim.gaveWay && packet.SSRC == c.ssrc}
		c.start(packet, p.now, p.current.jitter)
		c.successor = true
	}
	if !c.store(packet, place, p.now).inTime {
		return
	}
	if p.claim.packets == 0 {
		p.claim.began = p.now
	}
	p.claim.packets++
	if packet.hasSpeech() {
		p.claim.speech += packet.newFrames()
	}
	if isCopy {
		p.claim.copies++
	} else {
		p.claim.strays++
	}
}

// mayReplace reports whether a packet that does not fit the candidate starts a new one.
func (p *Playout) mayReplace(packet *Packet, isCopy bool, fit fit) bool {
	c := p.candidate
	if isCopy {
		return p.claim.packets == 0 && (!p.claim.gaveWay || packet.SSRC == c.ssrc)
	}
	silent := overdue(p.now-c.heard, c.packetTime)
	otherSource := c.ssrc != p.current.ssrc
	if p.claim.gaveWay {
		// It says little in its pause. Only its own restart, or a successor, may take its place.
		return fit == stray && silent && (otherSource && packet.SSRC == c.ssrc || overdue(p.now-p.current.spoke, 0))
	}
	// The current source's own restart goes before any other source, and any source goes before mere copies.
	restart := otherSource && packet.SSRC == p.current.ssrc
	vacant := p.claim.packets == 0 || silent || p.claim.onlyCopies() && packet.SSRC != c.ssrc
	return fit == stray && (vacant || restart || p.thirdSucceeds())
}

// thirdSucceeds reports whether the current stream has ended, and a third source has begun as it
// ended. That source goes before a candidate that has run beside the stream's speech.
func (p *Playout) thirdSucceeds() bool {
	s := p.current
	ended := overdue(p.now-s.spoke, s.packetTime)
	if s.inPause() {
		ended = overdue(p.now-s.heard, s.packetTime+pausePatience)
	}
	return p.claim.overlap > 0 && ended && p.claim.thirdBegan >= s.spoke-briefOverlap
}

// weaken takes a new packet of the current stream, which speaks against the candidate.
func (p *Playout) weaken(packet *Packet) {
	switch {
	case p.claim.copies > 0:
		// The sender has not restarted, so they were only copies.
		p.claim, p.candidate.inUse = claim{}, false
	case p.claim.packets > 0 && packet.hasSpeech():
		p.claim.overlap = min(p.claim.overlap+packet.newFrames(), p.candidate.heard-p.claim.began)
		p.claim.strays = 0
	case p.claim.overlap > briefOverlap:
		p.claim.strays = 0
	}
}

// continuesRestart reports whether the current source seems to have restarted, and a packet's
// sequence number is nearer to the new numbers than to the old. The packet may fit both.
func (p *Playout) continuesRestart(packet *Packet) bool {
	distance := func(s *stream) int {
		d := int(int16(packet.Sequence - s.newest.sequence))
		return max(d, -d)
	}
	return p.claim.strays+p.claim.copies >= 2 && packet.SSRC == p.candidate.ssrc && distance(p.candidate) <= distance(p.current)
}

// isOldCopy reports whether a packet is a late copy from the stream that has given way. After a
// restart under the same numbers it may fit the current stream too, but its timestamp does not.
func (p *Playout) isOldCopy(packet *Packet, place int64) bool {
	return p.claim.gaveWay && p.candidate.hasCome(packet) && place != p.current.newest.placeOf(packet.Timestamp)
}

// shouldSwitch reports whether the candidate takes over.
func (p *Playout) shouldSwitch() bool {
	current, candidate, claim := p.current, p.candidate, &p.claim
	onlyCopies := claim.onlyCopies()
	// An overlap adds patience, so that a second talker does not get in at the first stall.
	patience := current.packetTime + min(2*claim.overlap, rivalPatience)
	switch {
	case onlyCopies && candidate.heard-claim.began < maxLead:
		return false // copies are a restart only if they go on
	case claim.gaveWay && claim.speech > briefOverlap && !onlyCopies:
		return true
	case claim.packets < 2 || candidate.heard <= current.spoke || current.due <= current.lastSpeech:
		return false
	case claim.speech > 0 && claim.overlap <= briefOverlap && !onlyCopies:
		return overdue(p.now-current.spoke, patience)
	case current.inPause():
		patience += pausePatience
	}
	return candidate.heard > current.heard && overdue(p.now-current.heard, patience)
}

// switchOver swaps the two streams. As the candidate, the old one still knows its last packets and their copies.
func (p *Playout) switchOver() {
	old, next := p.current, p.candidate
	// What a rival said well before the old stream was last heard is past, and so is a pause after that.
	if p.claim.overlap > briefOverlap {
		next.due = max(next.due, min(old.heard-next.jitter.floor-maxLead, next.aim(p.now)))
	}
	for next.due < next.aim(p.now) && !next.hasSpeech(next.due) {
		next.due++
	}
	next.keepWait(p.now)
	p.Counts.Restarts++
	p.Counts.Duplicates -= p.claim.copies
	p.Counts.Strays -= p.claim.strays
	p.current, p.candidate, p.claim = next, old, claim{gaveWay: !p.claim.gaveWay}
}

// overdue reports whether a silence is clearly longer than the patience for it.
func overdue(silence, patience int64) bool { return silence >= patience+silentTime }
