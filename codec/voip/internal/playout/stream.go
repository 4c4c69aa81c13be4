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

	inUse bool
	// A successor has another stream before it, which had the frames that its first packets repeat.
	successor bool

	heard, spoke     int64 // the reads before which its last packet, and its newest speech, came
	last, lastSpeech int64 // the highest places that have come
	packetTime       int64 // of the last packet that ended in speech

	due      int64 // the place that the next read plays
	unplayed int64 // the place after the last frame that was played
	// Of that frame: its read, its packet's sequence number, and whether it was speech.
	playedAt       int64
	playedSequence uint16
	talking        bool

	// The wait has been above its bound since the read overSince, by leastOver at least.
	overSince, leastOver int64
	discardUntil         int64 // a place
}

func newStream(bounds Bounds) *stream {
	return &stream{jitter: jitter{Bounds: bounds, target: bounds.Least, proven: never}, slots: make([]slot, bounds.Ahead+spareSlots)}
}

// start readies the stream for its first packet, at the place 0. It takes over what is known of the network.
func (s *stream) start(p *Packet, now int64, known jitter) {
	clear(s.slots)
	*s = stream{slots: s.slots, jitter: known, inUse: true, heard: now, playedSequence: p.Sequence}
	s.ssrc, s.spoke, s.lastSpeech = p.SSRC, -never, -never
	s.jitter.start(now)
	s.due = s.aim(now)
	s.unplayed, s.discardUntil = s.due, s.due
	s.playedAt = now - stallTime // it begins as after a gap
}

// locate returns the place of a packet's first new frame, and whether it is of this stream.
func (s *stream) locate(p *Packet, now int64) (int64, fit) {
	if !s.inUse {
		return 0, stray
	}
	j := &s.jitter
	clock := now - min(j.quickest(keptBlocks), j.transit)
	if min(j.quickest(3), j.transit) < j.floor-maxLead {
		return s.place(p, clock, j.Ahead) // the sender runs ahead, and so may its pauses
	}
	return s.place(p, clock, 0)
}

func (s *stream) inPause() bool { return s.lastSpeech < s.last }

func (s *stream) slot(place int64) *slot {
	size := int64(len(s.slots))
	return &s.slots[(place%size+size)%size]
}

// has reports whether the frame of a place has come. It may have been played.
func (s *stream) has(place int64) bool {
	slot := s.slot(place)
	return slot.place == place && slot.frame.Length > 0
}

func (s *stream) hasSpeech(place int64) bool { return s.has(place) && s.slot(place).frame.IsSpeech() }

// makeRoom gives up the oldest frames if the ring cannot hold both them and a new place. It returns their number.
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

// An outcome says what came of storing a packet.
type outcome struct {
	inTime   bool  // it can still be played
	jumped   bool  // it has confirmed a jump of the timestamps
	overflow int64 // the frames that had to make room for it
}

// store takes a packet that fits.
func (s *stream) store(p *Packet, place, now int64) (result outcome) {
	last := place + p.newFrames() - 1
	result.overflow = s.makeRoom(last)
	transit := now - place
	if p.endsInSpeech() {
		s.packetTime = p.newFrames()
	}
	if place > s.last {
		s.followLeap(transit, now)
	}
	// The stream goes back for a frame as far as the longest wait allows.
	oldest := max(min(s.due, now-s.jitter.floor-s.jitter.Most), s.unplayed, s.last-int64(len(s.slots))+1)
	result.inTime = last >= oldest

	needed := int64(-never) // the transit of the oldest frame that is news
	for i := s.staleRepeats(p, place); i < len(p.Frames); i++ {
		at, data, repeat := place+int64(i-p.Repeats), p.Frames[i], i < p.Repeats
		// A frame that has come before is replaced only if it came as a repeat, and is now the original.
		if len(data) == 0 || s.has(at) && (repeat || !s.slot(at).repeat) {
			continue
		}
		if !s.has(at) {
			needed = max(needed, now-at)
		}
		if isSpeech(len(data)) && at > s.lastSpeech {
			s.lastSpeech, s.spoke = at, now
		}
		if at < oldest {
			continue
		}
		*s.slot(at) = slot{FrameOf(data), at, repeat, p.Sequence}
		if at < s.due {
			s.due = min(at, s.aim(now))
		}
	}
	// No wait could have saved a straggler from beyond the longest one.
	if place > s.last || transit-s.jitter.floor <= s.jitter.Most {
		s.jitter.note(p.Sequence, transit, needed, now)
	}
	// One from far beyond it does not show that the others were early, either.
	if transit-s.jitter.floor <= s.jitter.Most+maxLead {
		s.jitter.noteDrops(transit, min(max(oldest-place, 0), p.newFrames()), p.newFrames())
	}
	result.jumped = s.note(p, place)
	s.heard, s.last = now, max(s.last, last)
	return result
}

// staleRepeats returns how many of a packet's repeats, from the first, are of no use.
func (s *stream) staleRepeats(p *Packet, place int64) int {
	// The packet before had them all. If the sender has skipped time since, they would even be played again.
	if before, came := s.lookUp(p.Sequence - 1); came && before.frames > 0 {
		return p.Repeats
	}
	if s.successor {
		return p.Repeats - int(min(max(place, 0), int64(p.Repeats)))
	}
	return 0
}

// followLeap moves the floor for a new packet that has come far from its time, or is the second
// in a row that the longest wait cannot save.
func (s *stream) followLeap(transit, now int64) {
	j := &s.jitter
	// Packets that were only held up come together, and each is quicker than the one before.
	staysTooLate := min(transit, j.own)-j.floor > j.Most && transit >= j.own-rounding
	switch {
	case transit-j.floor-j.target >= stallTime || staysTooLate:
		// Nothing tells yet whether it was held up, or whether all packets will now be this late.
		if j.floor > j.proven+maxLead {
			j.proven = never // the last delay was not made up, so it was a break and no stall
		}
		if j.keptTime() {
			j.proven = min(j.proven, j.floor) // if this is a stall, it will drain to here
		}
		j.floor = transit
	case j.proven != never && transit < j.proven-maxLead:
		// No stall ends so early. The sender has begun to run ahead, and is played at its own pace.
		j.proven = never
		s.keepWait(now)
	}
}

// keepWait raises the floor so far that the present wait is not too long. If the packets keep
// coming in real time, the floor falls again.
func (s *stream) keepWait(now int64) {
	s.jitter.floor = max(s.jitter.floor, now-s.due-s.jitter.target)
}
