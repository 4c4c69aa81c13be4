package playout

// A slot holds a frame until its turn, and stays as it is afterwards.
type slot struct {
	frame    Frame
	place    int64
	repeat   bool // only a repeat has come
	sequence uint16
}

// A stream is the frames of one source under one numbering, and the place that is due.
//
// The due place moves on by one in each read, also while nothing comes. A frame that then comes
// for an earlier place takes it back there, as long as no later frame has been played.
type stream struct {
	numbering
	jitter jitter
	slots  []slot // a ring, by place

	// A successor has another stream before it, which had the frames that its first packets repeat.
	successor bool

	packets      int64 // 0 while the stream is not in use
	began, heard int64 // the reads before which its first and its last packet came
	transit      int64 // of the last packet
	packetTime   int64 // of the last packet that ended in speech
	inBoundAt    int64 // when the newest packet last came within the longest wait
	last         int64 // the highest place that has come
	inPause      bool  // its frame is no speech

	due      int64
	unplayed int64 // the place after the last frame that was played
	// Of that frame: its read, its packet's sequence number, and whether it was speech.
	playedAt       int64
	playedSequence uint16
	talking        bool

	overSince    int64 // the last read in which the wait was within its bound
	discardUntil int64 // a place
}

func newStream(least, most int64) *stream {
	return &stream{jitter: jitter{least: least, most: most, target: least}, slots: make([]slot, most+spareSlots)}
}

// start gives a packet the place 0, and takes over what is known of the network.
func (s *stream) start(p *Packet, now int64, known jitter) {
	clear(s.slots)
	*s = stream{slots: s.slots, jitter: known, began: now, inBoundAt: now, playedSequence: p.Sequence - 1}
	s.numbering = numbering{ssrc: p.SSRC, timestamp: p.Timestamp, sequence: p.Sequence}
	s.jitter.start(now, now)
	s.due = s.aim(now)
	s.unplayed, s.discardUntil = s.due, s.due
	s.playedAt = now - stallTime
}

// locate returns the place of a packet's first new frame, and whether it is of this stream.
func (s *stream) locate(p *Packet, now int64) (int64, fit) {
	expected := max(now-s.jitter.quickest(keptBlocks), s.last)
	return s.place(p, expected+maxLead)
}

// continuedBy reports whether the stream is under way, and a packet is its very next.
func (s *stream) continuedBy(p *Packet, now int64) bool {
	if s.packets < 2 || p.Sequence != s.sequence+1 {
		return false
	}
	_, fit := s.locate(p, now)
	return fit == fits
}

// aim returns the place that is due if the wait is at its target.
func (s *stream) aim(now int64) int64 { return now - s.jitter.floor - s.jitter.target }

// wait returns how long a packet that comes at the floor's transit lies in the buffer.
func (s *stream) wait(now int64) int64 { return now - s.jitter.floor - s.due }

// reserve returns as much of the wait as is surely there to be given up: no more than the last
// packet has and, while more speech is to come, no more than the buffer holds.
func (s *stream) reserve(now int64) int64 {
	reserve := min(s.wait(now), now-s.transit-s.due)
	if s.inPause {
		return reserve
	}
	return min(reserve, s.last-s.due+1)
}

// silent reports whether a packet that was due so long after the last is clearly overdue.
func (s *stream) silent(now, interval int64) bool { return now-s.heard >= interval+silentTime }

func (s *stream) slot(place int64) *slot {
	size := int64(len(s.slots))
	return &s.slots[(place%size+size)%size]
}

// has reports whether the frame of a place has come. It may have been played.
func (s *stream) has(place int64) bool {
	slot := s.slot(place)
	return slot.place == place && slot.frame.Length > 0
}

// makeRoom gives up the oldest frames if the ring cannot hold them and a place too. It returns their number.
func (s *stream) makeRoom(place int64) (frames int64) {
	start := place - int64(len(s.slots)) + 1
	for at := max(s.due, s.unplayed); at < start && at <= s.last; at++ {
		if s.has(at) {
			frames++
		}
	}
	s.due = max(s.due, start)
	return frames
}

// store takes a packet that fits, and reports whether it came in time to be of use.
func (s *stream) store(p *Packet, place, now int64) (inTime bool) {
	first, last := place-int64(p.Repeats), place+p.newFrames()-1
	s.measure(p, place, now)
	s.note(p, place)
	s.packets++
	s.heard = now
	if last >= s.last {
		s.last, s.inPause = last, !p.endsInSpeech()
	}

	// The stream goes back for a frame as far as the longest wait allows.
	oldest := min(s.due, now-s.jitter.floor-s.jitter.most)
	oldest = max(oldest, s.unplayed, s.last-int64(len(s.slots))+1)
	for i, data := range p.Frames {
		at, repeat := first+int64(i), i < p.Repeats
		known := repeat && (s.has(at) || s.successor && at < 0)
		if at < oldest || len(data) == 0 || known {
			continue
		}
		*s.slot(at) = slot{FrameOf(data), at, repeat, p.Sequence}
		if at < s.due {
			s.due = min(at, s.aim(now))
		}
	}
	if last < oldest {
		s.jitter.dropped++
	}
	return last >= oldest
}

// measure tells the jitter of a packet that is about to be stored.
func (s *stream) measure(p *Packet, place, now int64) {
	s.transit = now - place
	if p.endsInSpeech() {
		// A sentence's last packet may be sent before it is full. That is no quicker network.
		s.transit += max(s.packetTime-p.newFrames(), 0)
		s.packetTime = p.newFrames()
	}
	if place > s.newest && s.endsStall(now) {
		s.jitter.resume(s.transit, now)
	}
	// A repeat that makes up for a loss must be waited for too. A frame that has come before need not.
	needed := s.jitter.floor
	for i, data := range p.Frames {
		if at := place + int64(i-p.Repeats); len(data) > 0 && !s.has(at) {
			needed = max(needed, now-at)
		}
	}
	s.jitter.note(s.transit, needed, now)
}

// endsStall reports whether the newest packet is so late that the floor may no longer hold. Under
// a tight bound, a packet that is a little late is dropped, and it takes a run of those.
func (s *stream) endsStall(now int64) bool {
	lateness := s.transit - s.jitter.floor
	if lateness <= s.jitter.most {
		s.inBoundAt = now
	}
	return lateness-s.jitter.target >= stallTime || now-s.inBoundAt > stallTime
}

// upcoming returns the first place from the due one on whose frame is still to be played.
func (s *stream) upcoming() (place int64, ok bool) {
	for place = max(s.due, s.unplayed); place <= s.last; place++ {
		if s.has(place) {
			return place, true
		}
	}
	return 0, false
}

// missed counts the places before one that have not been played. The wait before the first
// packet is no part of the stream.
func (s *stream) missed(place int64) int64 { return max(place-max(s.unplayed, 0), 0) }

// skipGap passes the places without a frame, as far as the wait is too long, and returns their number.
func (s *stream) skipGap(now int64) (skipped int64) {
	place, ok := s.upcoming()
	to := min(place, s.aim(now))
	if !ok || to <= s.due {
		return 0
	}
	skipped = s.missed(to) - s.missed(s.due)
	s.due = to
	return skipped
}

// turn returns what is due in a read.
func (s *stream) turn(now int64) Turn {
	s.bound(now)
	switch {
	case s.due < s.unplayed:
		s.due++
		return Turn{Kind: Inserted}
	case s.has(s.due):
		discard := s.due < s.discardUntil
		turn := s.take(now)
		if discard {
			turn.Kind = Discarded
		}
		return turn
	case s.due > s.aim(now):
		return Turn{Kind: Inserted}
	}
	turn := Turn{Kind: Paused}
	if s.isLost() {
		turn.Kind = Concealed
	}
	s.due++
	return turn
}

// bound marks the frames to discard if the wait is too long. After a gap there is no sound to
// keep whole, so it does that at once.
func (s *stream) bound(now int64) {
	over := s.reserve(now) - s.jitter.most
	afterGap := now-s.playedAt >= stallTime
	switch {
	case over <= overSlack:
		s.overSince = now
	case afterGap || now-s.overSince >= overTime:
		s.overSince, s.discardUntil = now, s.due+over
	}
}

// take hands out the frame that is due.
func (s *stream) take(now int64) Turn {
	slot := s.slot(s.due)
	turn := Turn{Kind: Decoded, Frame: slot.frame, SSRC: s.ssrc, Missed: s.missed(s.due)}
	if slot.repeat {
		turn.Kind = Recovered
	}
	s.due++
	s.unplayed = s.due
	s.playedAt, s.playedSequence, s.talking = now, slot.sequence, slot.frame.IsSpeech()
	return turn
}

// isLost tells a loss from a pause, where the due place has no frame. A sender that pauses
// leaves no sequence number out.
func (s *stream) isLost() bool {
	place, ok := s.upcoming()
	if !ok {
		// Speech does not just end, unless foreign packets have taken its place.
		return s.talking && !s.came(s.sequence+1)
	}
	next := s.slot(place)
	missing := s.missing(s.playedSequence, next.sequence)
	if s.talking {
		return missing > 0
	}
	// In a pause, the packets that are missing are taken to be the last ones.
	return next.frame.IsSpeech() && place-s.due <= missing && missing <= maxOnsetLoss
}
