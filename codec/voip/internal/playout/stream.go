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
	last         int64 // the highest place that has come
	inPause      bool  // its frame is no speech
	// The newest packets have come later than the longest wait, from a read on.
	late      bool
	lateSince int64

	due      int64 // the place that the next read plays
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
	*s = stream{slots: s.slots, jitter: known, began: now, playedSequence: p.Sequence}
	s.numbering = numbering{ssrc: p.SSRC, timestamp: p.Timestamp, sequence: p.Sequence}
	s.jitter.start(now, now)
	s.due = s.aim(now)
	s.unplayed, s.discardUntil = s.due, s.due
	s.playedAt = now - stallTime // it begins as after a gap
}

// locate returns the place of a packet's first new frame, and whether it is of this stream.
func (s *stream) locate(p *Packet, now int64) (int64, fit) {
	expected := max(now-s.jitter.quickest(keptBlocks), s.last)
	return s.place(p, expected+maxLead)
}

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

// store takes a packet that fits, and reports whether it came in time to be of use, and how
// many frames had to make room for it.
func (s *stream) store(p *Packet, place, now int64) (inTime bool, overflow int64) {
	first, last := place-int64(p.Repeats), place+p.newFrames()-1
	overflow = s.makeRoom(last)
	s.measure(p, place, now)
	s.note(p, place)
	s.packets++
	s.heard = now
	if last >= s.last {
		s.last, s.inPause = last, !p.endsInSpeech()
	}

	// The stream goes back for a frame as far as the longest wait allows.
	oldest := max(min(s.due, now-s.jitter.floor-s.jitter.most), s.unplayed)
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
	inTime = last >= oldest
	if !inTime {
		s.jitter.dropped++
	}
	return inTime, overflow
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
	wasLate := s.late
	s.late = lateness > s.jitter.most
	if s.late && !wasLate {
		s.lateSince = now
	}
	return lateness-s.jitter.target >= stallTime || s.late && now-s.lateSince >= stallTime
}
