package playout

import (
	"slices"
	"testing"
)

func TestTimestampsOffTheGridLoseNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets, step, spread := s.send(0, 20*second), s.between(-1, 1), s.between(1, 25)
		off := change(packets, 0, func(p *packet) { p.Timestamp += uint32(step*p.frame + s.between(-spread, spread)) })
		c := play(s.jittered(off, 2))
		c.wantDelay(t, packets, s.delay(), s.delay())
		c.wantCounts(t, Counts{})
	})
}

func TestARestartIsFollowed(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		at := s.between(second/2, 30*second)
		first, next := s.send(0, at), s.send(at, at+12*second)
		start := first[0]
		again := continued([]packet{{Packet: Packet{Sequence: start.Sequence - 1, Timestamp: start.Timestamp}, frame: at}}, next)
		for name, next := range map[string][]packet{
			"random numbers":   next,
			"the same numbers": again,
			"the time alone":   change(continued(first, next), 0, func(p *packet) { p.Timestamp -= uint32(160 * at) }),
			"a time ahead":     change(continued(first, next), 0, func(p *packet) { p.Timestamp += 160 * 2 * second }),
			"the sequence":     change(continued(first, next), 0, func(p *packet) { p.Sequence -= uint16(len(first)) }),
			"another source":   change(next, 0, func(p *packet) { p.SSRC++ }),
		} {
			t.Run(name, func(t *testing.T) {
				packets := slices.Concat(first, next)
				c := play(s.jittered(packets, s.between(0, 2)))
				c.wantHeard(t, packets, 3)
				c.wantDelay(t, since(packets, at+7*second), s.delay(), s.delay()+1)
				if c.Restarts != 1 && name != "the sequence" || c.Strays > 2 || c.Duplicates > 0 {
					t.Errorf("%+v", c.Counts)
				}
			})
		}
	})
}

func TestASuccessorFollowsWithoutAGap(t *testing.T) {
	s := plain()
	s.redundancy = 3
	packets := change(s.send(0, 4*second), 2*second, func(p *packet) { p.SSRC++ })
	c := play(packets)
	c.wantHeard(t, packets, 0)
	c.wantDelay(t, packets, rest, rest)
	c.wantCounts(t, Counts{Restarts: 1})
}

// Nothing tells this from copies but that the first stream has ended.
func TestASenderThatRestartsAndSaysTheSameIsHeardTwice(t *testing.T) {
	first := plain().send(0, 4*second)
	c := play(slices.Concat(first, change(first, 0, func(p *packet) { p.read += 4 * second })))
	if !slices.Equal(c.order, slices.Concat(speech(first), speech(first))) {
		t.Error(c.order)
	}
	c.wantCounts(t, Counts{Restarts: 1, Skipped: maxLead - rest})
}

func TestCopiesAreNeverPlayed(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		const end = 20 * second
		packets, lag := s.send(0, end), []int{0, 3, maxLead, 2 * second, 8 * second}[s.Intn(5)]
		copies := change(packets, 0, func(p *packet) { p.read += lag })
		c := play(slices.Concat(packets, copies))
		c.wantHeard(t, packets, 0)
		c.wantDelay(t, packets, s.delay(), s.delay())
		c.wantCounts(t, Counts{Duplicates: int64(len(copies))})
	})
}

func TestOneWildPacketChangesNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := s.send(0, 10*second)
		wild := packets[s.between(1, len(packets)-1)]
		switch s.Intn(3) {
		case 0:
			wild.SSRC++
		case 1:
			wild.Timestamp += uint32(160 * s.between(2*second, 3600*second))
		default:
			wild.Timestamp -= uint32(160 * s.between(2*second, 3600*second))
		}
		wild.read++
		c := play(append(packets, wild))
		c.wantDelay(t, packets, s.delay(), s.delay())
		c.wantCounts(t, Counts{Strays: 1})
	})
}

// rival returns the packets of another source from one read to another. Its frames have numbers from rivals on.
func (s sender) rival(from, to int) []packet {
	return change(s.send(rivals+from, rivals+to), 0, func(p *packet) {
		p.SSRC = 2
		p.read -= rivals
	})
}

const rivals = 1 << 20

func TestTheFirstSourceStaysWhileItLives(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		const end = 20 * second
		begin, other := s.between(10, 5*second), s
		other.dtx = false
		frames := s.talk(0, end)
		for i := range 2 * second {
			frames[begin-10+i] = frameBytes(begin-10+i, 16) // the other begins beside speech
		}
		if s.dtx {
			// Speech that just stops as a new source begins would be a transfer.
			copy(frames[begin-10+2*second:], pause(begin-10+2*second, 2))
		}
		ours := slices.DeleteFunc(s.pack(0, frames), func(p packet) bool { return p.frame > begin+second && s.Intn(30) == 0 })
		theirs := other.rival(begin, end+10*second)
		third := change(other.send(0, 10*second), 0, func(p *packet) {
			p.SSRC = 3
			p.read += begin + 2*second
		})
		c := play(s.jittered(slices.Concat(ours, theirs, third), 1))
		c.wantDelay(t, ours, s.delay(), s.delay())
		// When it has ended, the other takes over.
		c.wantHeard(t, since(theirs, rivals+end+2*second), 0)
		if c.Restarts != 1 || c.Strays < int64(len(third)+(end-begin-second)/s.packetTime) {
			t.Errorf("%+v", c.Counts)
		}
	})
}

func TestARivalDoesNotGetInAtAStall(t *testing.T) {
	ours := plain().send(0, 10*second)
	c := play(slices.Concat(stalled(ours, 3*second, 4*second, 1000), plain().rival(second, 9*second)))
	c.wantHeard(t, ours, 0)
	if c.Restarts != 0 || c.Strays != 8*second {
		t.Errorf("%+v", c.Counts)
	}
}

func TestTheLastPacketsOfTheOldSourceDoNotBringItBack(t *testing.T) {
	old, next := plain().send(0, 2*second), plain().rival(2*second, 6*second)
	c := play(slices.Concat(change(old, 2*second-10, func(p *packet) { p.read += second / 2 }), next))
	c.wantHeard(t, next, 0)
	if c.Restarts != 1 || c.Strays != 10 {
		t.Errorf("%+v", c.Counts)
	}
}

func TestASourceThatRestartsGoesBeforeARival(t *testing.T) {
	s := plain()
	ours := slices.Concat(s.send(0, 3*second), s.send(3*second, 6*second))
	c := play(slices.Concat(plain().rival(second, 6*second), ours))
	c.wantDelay(t, ours, rest, rest)
	c.wantCounts(t, Counts{Restarts: 1, Strays: 5 * second})
}

func TestASuccessorGoesBeforeARival(t *testing.T) {
	const stop = 3 * second
	s := plain()
	rival := change(s.send(0, 6*second), 0, func(p *packet) {
		p.SSRC = 3
		p.read += second
	})
	speaking, pausing := s.send(0, stop), s.pack(0, slices.Concat(s.talk(0, stop), pause(stop, 2)))
	for name, c := range map[string]struct {
		old, rival []packet
		begin      int
		lost       int // the successor's first frames, which come before the old source has ended
	}{
		"after speech":          {speaking, rival, stop, silentTime},
		"after a brief overlap": {speaking, rival, stop - 1 - briefOverlap, 1 + briefOverlap + silentTime},
		"in a pause":            {pausing, rival, stop + 2, pausePatience + silentTime},
		"beside a recent rival": {speaking, since(rival, stop-second-5), stop, silentTime},
	} {
		t.Run(name, func(t *testing.T) {
			next := s.rival(c.begin, 8*second)
			// Copies of the other two sources' packets are no third source.
			copies := change(c.old[:maxLead], 0, func(p *packet) { p.read += 2 * second })
			got := play(slices.Concat(c.old, copies, next, c.rival, c.rival))
			got.wantDelay(t, next[c.lost:], rest-rivals, rest-rivals)
			if unheard := len(got.unheard(next)); unheard != c.lost || got.Restarts != 1 {
				t.Errorf("%d frames are not heard, want %d and one restart; %+v", unheard, c.lost, got.Counts)
			}
		})
	}
}

func TestLateCopiesOfTheOldSourceDoNotHoldUpATransfer(t *testing.T) {
	old, next := plain().send(0, 3*second), plain().rival(3*second, 8*second)
	copies := change(old, 0, func(p *packet) { p.read += 3*second - 10 })
	play(slices.Concat(old, copies, next)).wantHeard(t, next, 0)
}

func TestAWildTimestampFromASenderThatRunsAheadMakesNoLongPause(t *testing.T) {
	s := plain()
	sent := s.pack(0, slices.Concat(s.talk(0, 200), pause(200, 10), s.talk(210, 400)))
	jumped := change(sent, 210, func(p *packet) { p.Timestamp += 1 << 30 })
	play(change(jumped, 0, func(p *packet) { p.read /= 10 })).wantDelay(t, sent, rest-10, rest)
}

func TestASourceThatRanAheadComesBackAfterItsSentence(t *testing.T) {
	// Its first sentence takes 5 s to play, and its second comes a second after that.
	ours := change(without(plain().send(0, 8*second), 5*second, 6*second), 0, func(p *packet) {
		if p.frame < 5*second {
			p.read = 0
		}
	})
	c := play(slices.Concat(ours, plain().rival(4*second, 7*second)))
	if unheard := c.unheard(ours); len(unheard) > 0 || c.Restarts != 2 {
		t.Errorf("frames %v are not heard, want none and two restarts; %+v", unheard, c.Counts)
	}
}

func TestASmallStepInTheTimestampsLosesNothing(t *testing.T) {
	sent := plain().send(0, 12*second)
	for _, least := range []int{rest, 15} {
		for step := -40; step <= 40; step++ {
			jump := func(p *packet) { p.Timestamp += uint32(160 * step) }
			once := slices.Clone(sent)
			jump(&once[second])
			for _, packets := range [][]packet{change(sent, second, jump), once} {
				c := playWithin(int64(least), longest, packets)
				if unheard := c.unheard(sent); len(unheard) > 2 {
					t.Errorf("a step of %d at a wait of %d loses %v", step, least, unheard)
				}
				c.wantDelay(t, since(sent, 8*second), least-1, least+1)
			}
		}
	}
}

// padded puts a foreign packet after each of the packets.
func padded(packets []packet) (all []packet) {
	for i, p := range packets {
		p.Sequence = packets[0].Sequence + uint16(2*i)
		all = append(all, p, packet{Packet: Packet{SSRC: p.SSRC, Sequence: p.Sequence + 1}, read: p.read, foreign: true})
	}
	return all
}

func TestForeignPacketsDoNotHoldUpARestart(t *testing.T) {
	s := plain()
	first, next := s.send(0, 2*second), s.send(2*second, 4*second)
	play(slices.Concat(padded(first), padded(next))).wantDelay(t, slices.Concat(first, next), rest, rest)
}

func TestForeignPacketsKeepOnlyTheirOwnSourceAliveBesideARival(t *testing.T) {
	first, other := plain().send(0, 2*second), plain().rival(second, 6*second)
	for ssrc, restarts := range map[uint32]int64{1: 0, 2: 1, 3: 1} {
		events := change(plain().send(2*second, 6*second), 0, func(p *packet) { p.SSRC, p.foreign = ssrc, true })
		if c := play(slices.Concat(first, other, events)); c.Restarts != restarts {
			t.Errorf("events of source %d: %+v", ssrc, c.Counts)
		}
	}
}

func TestATransferInAPauseIsHeardAtOnce(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		const stop = 2 * second
		begin, speaker := stop+s.between(5, 3*second), s
		speaker.dtx = false
		old, next := s.pack(0, slices.Concat(speaker.talk(0, stop), pause(stop, 9*second))), s.rival(begin, 12*second)
		for name, old := range map[string][]packet{
			"it ends":                without(old, begin, rivals),
			"it sends descriptors":   old,
			"it sends comfort noise": change(old, stop+2, func(p *packet) { p.foreign = true }),
		} {
			t.Run(name, func(t *testing.T) {
				c := play(slices.Concat(old, next))
				c.wantDelay(t, next, s.delay()-rivals, s.delay()+1-rivals)
				if c.Restarts != 1 {
					t.Errorf("%+v, want one restart", c.Counts)
				}
			})
		}
	})
}

func TestAStragglerOfTheOldSourceDoesNotHoldUpATransfer(t *testing.T) {
	s := plain()
	old := s.pack(0, slices.Concat(s.talk(0, 100), pause(100, 500)))
	old[99].read += second
	old = append(old[:100], change(old[100:], 0, func(p *packet) { p.foreign = true })...)
	next := change(s.pack(rivals+110, slices.Concat(pause(rivals+110, 90), s.talk(rivals+200, rivals+600))), 0, func(p *packet) {
		p.SSRC = 2
		p.read -= rivals
	})
	play(slices.Concat(old, next)).wantDelay(t, next, rest-rivals, rest-rivals)
}

func TestASuccessorIsHeardFromItsStartThoughStragglersGoOn(t *testing.T) {
	old, next := plain().send(0, 8*second), plain().rival(8*second, 12*second)
	old = change(old, 0, func(p *packet) {
		if p.frame%6 == 3 {
			p.read += maxLead + 6
		}
	})
	play(slices.Concat(old, next)).wantHeard(t, next, 0)
}

func TestASourceThatHasGivenWayComesBackAndThenStays(t *testing.T) {
	s := plain()
	ours := s.pack(0, slices.Concat(s.talk(0, 100), pause(100, 200), s.talk(300, 400), pause(400, 200), s.talk(600, 700)))
	theirs, third := s.rival(150, 700), change(s.rival(200, 700), 0, func(p *packet) { p.SSRC = 3 })
	c := play(slices.Concat(ours, theirs, third))
	c.wantDelay(t, theirs[:150], rest-rivals, rest-rivals)
	c.wantDelay(t, ours, rest, briefOverlap)
	if c.Restarts != 2 {
		t.Errorf("%+v, want two restarts", c.Counts)
	}
}

func TestOddTimestampsLoseNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		s.dtx = false
		packets := s.send(0, 10*second)
		odd := change(packets, 1, func(p *packet) {
			if p.Sequence%7 == 0 {
				p.Timestamp += uint32(160 * []int{-s.packetTime, -20, 3, 20, 1 << 20}[s.Intn(5)])
			}
		})
		c := play(odd)
		c.wantDelay(t, packets, s.delay(), s.delay())
		c.wantCounts(t, Counts{})
	})
}

func TestRepeatsAreUsedOnlyWhereAPacketMayBeMissing(t *testing.T) {
	s := plain()
	s.redundancy = 2
	// The sender skips a second and does not tell its payloader, so the repeats have the wrong time.
	muted := change(s.send(0, 20), 10, func(p *packet) {
		p.Timestamp += 160 * second
		p.read += second
	})
	play(muted).wantHeard(t, muted, 0)

	// A DTMF event takes the place of frame 10, and the next packet repeats that frame.
	sent := s.send(0, 20)
	events := slices.Clone(sent)
	events[10].foreign = true
	play(events).wantHeard(t, sent, 0)
}

func TestAKeepAliveMayShareItsNumberWithAPacket(t *testing.T) {
	packets := plain().send(0, 20)
	packets[10].Timestamp -= 160
	keepAlive := packets[10]
	keepAlive.foreign, keepAlive.read = true, 9
	play(append(packets, keepAlive)).wantDelay(t, packets, rest, rest)
}

func TestASuccessorThatRunsAheadIsPlayedWhole(t *testing.T) {
	// The second sentence has come long before the first has been played.
	first, next := ahead(plain().send(0, 3*second), 3*second, 100), plain().rival(0, 3*second)
	next = change(next, 0, func(p *packet) { p.read = 20 + p.read/10 })
	c := play(slices.Concat(first, next))
	c.wantHeard(t, slices.Concat(first, next), 0)
	c.wantCounts(t, Counts{Restarts: 1})
}

func TestOnlyTheSourceThatGaveWayMayInterrupt(t *testing.T) {
	first, next := plain().send(0, second), plain().rival(second, 6*second)
	for ssrc, restarts := range map[uint32]int64{1: 2, 3: 1} {
		// It begins under new numbers, in a moment in which the current source is silent.
		s := plain()
		s.Seed(2)
		later := change(s.send(3*second, 5*second), 0, func(p *packet) { p.SSRC = ssrc })
		holed := change(next, rivals+3*second-3, func(p *packet) { p.read = max(p.read, 3*second+1) })
		if c := play(slices.Concat(first, without(holed, rivals+5*second, 2*rivals), later)); c.Restarts != restarts {
			t.Errorf("source %d: %+v, want %d restarts", ssrc, c.Counts, restarts)
		}
	}
}

func TestCopiesDoNotDisplaceTheSourceThatGaveWay(t *testing.T) {
	ours, theirs := without(plain().send(0, 6*second), second, 3*second), plain().rival(second+10, 6*second)
	copies := change(theirs, 0, func(p *packet) { p.read += second })
	c := play(slices.Concat(ours, theirs, copies))
	c.wantDelay(t, ours, rest, briefOverlap)
}
