package playout

// A packet that is not of the current stream may be a freak, a second talker, an old copy, or the
// first after a restart. One packet cannot tell. So such packets gather in a candidate, a stream
// that is not played. If the current stream then falls silent while the candidate goes on, the
// candidate takes over, from its first frame.

// offer gives the candidate a packet that is not of the current stream, and reports whether it
// was taken. One that does not fit there either starts a new candidate, unless the old one lives.
func (p *Playout) offer(packet *Packet) bool {
	c := p.candidate
	if c.packets > 0 && p.now-c.heard <= candidateLife {
		switch place, fit := c.locate(packet, p.now); fit {
		case fits:
			inTime, _ := c.store(packet, place, p.now)
			return inTime
		case duplicate:
			return false
		}
		// The current source's own restart goes before any other source.
		restart := packet.SSRC == p.current.ssrc && c.ssrc != p.current.ssrc
		if !c.silent(p.now, c.packetTime) && !restart {
			return false
		}
	}
	p.pending = Counts{}
	c.start(packet, p.now, p.current.jitter)
	c.successor = true
	c.store(packet, 0, p.now)
	return true
}

// shouldSwitch reports whether the candidate takes over.
func (p *Playout) shouldSwitch() bool {
	current, candidate := p.current, p.candidate
	if candidate.packets < 2 || candidate.heard <= current.heard || current.due <= current.last {
		return false
	}
	// Copies are a restart only if they go on after the stream has ended.
	copies := p.pending.Duplicates > 0
	if copies && candidate.silent(p.now, candidate.packetTime) {
		return false
	}
	// In a pause a source says little. Its silence means nothing, unless it has new numbers itself.
	patience := current.packetTime
	if current.inPause && (copies || candidate.ssrc != current.ssrc) {
		patience = pausePatience
	}
	// A successor begins where the stream ends. What has run beside it is more likely a second
	// talker, who must not get in at the first stall.
	overlap := max(current.heard-candidate.began, 0)
	return current.silent(p.now, patience+min(2*overlap, rivalPatience))
}

func (p *Playout) switchOver() {
	old, next := p.current, p.candidate
	// What the candidate said well before the old stream ended is past.
	next.due = max(next.due, old.heard-next.jitter.floor-maxLead)
	old.packets = 0
	p.current, p.candidate = next, old
	p.Counts.Restarts++
	p.Counts.Duplicates -= p.pending.Duplicates
	p.Counts.Strays -= p.pending.Strays
}

// continuedBy reports whether the stream is under way, and a packet is its very next.
func (s *stream) continuedBy(p *Packet, now int64) bool {
	if s.packets < 2 || p.Sequence != s.sequence+1 {
		return false
	}
	_, fit := s.locate(p, now)
	return fit == fits
}

// silent reports whether a packet that was due so long after the last is clearly overdue.
func (s *stream) silent(now, interval int64) bool { return now-s.heard >= interval+silentTime }
