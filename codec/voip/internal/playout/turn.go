package playout

// This file hands a stream's frames out, and stream.go takes them in.

// aim returns the place that is due if the wait is at its target.
func (s *stream) aim(now int64) int64 { return now - s.jitter.floor - s.jitter.target }

// wait returns how long a packet that comes at the floor's transit lies in the buffer.
func (s *stream) wait(now int64) int64 { return now - s.jitter.floor - s.due }

// held returns how long the newest frames will wait: no longer than the last packet does and,
// while more speech is to come, no longer than the buffer lasts.
func (s *stream) held(now int64) int64 {
	if s.inPause() {
		return now - s.jitter.transit - s.due
	}
	return min(now-s.jitter.transit-s.due, s.last-s.due+1)
}

// reserve returns as much of the wait as is surely there to be given up.
func (s *stream) reserve(now int64) int64 { return min(s.wait(now), s.held(now)) }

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

// bound brings the wait back within its bounds, once it has been above them for a while. After a
// gap there is no sound to keep whole, so it does that at once.
func (s *stream) bound(now int64) {
	j := &s.jitter
	over := max(s.reserve(now)-j.Most, s.held(now)-j.Ahead)
	s.leastOver = min(s.leastOver, over)
	afterGap := now-s.playedAt >= stallTime
	if over > rounding {
		if now-s.overSince < overTime && !afterGap {
			return
		}
		// A sender that is too far ahead counts as late from here on, so the sound catches up.
		j.floor = min(j.floor, now-s.due-over-j.Most)
		if s.leastOver > overSlack || afterGap && over > overSlack {
			s.discardUntil = s.due + over
		}
	}
	s.overSince, s.leastOver = now, never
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
		return s.talking && !s.isForeign(s.newest.sequence+1)
	}
	next := s.slot(place)
	missing := s.missing(s.playedSequence, next.sequence)
	if s.talking {
		return missing > 0
	}
	// In a pause, the packets that are missing are taken to be the last ones.
	return next.frame.IsSpeech() && place-s.due <= missing && missing <= maxMissing
}
