package playout

import (
	"slices"
	"testing"
)

func TestJitterWithinTheLeastWaitChangesNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := s.send(0, 20*second)
		c := play(s.jittered(packets, s.between(0, 2)))
		c.wantDelay(t, packets, s.delay(), s.delay())
		c.wantCounts(t, Counts{})
		if slices.Min(c.waits) != rest || slices.Max(c.waits) != rest {
			t.Errorf("the waits are %v", c.waits)
		}
	})
}

func TestSteadyJitterSettlesAndDoesNotHunt(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		const end = 60 * second
		most, settled := s.between(3, 10), 5*second
		if s.dtx {
			settled = 12 * second // pauses have few packets to measure
		}
		packets := s.jittered(s.send(0, end), most)
		if s.Intn(2) == 0 {
			packets = inOrder(packets)
		}
		c := playWithin(2, longest, packets)
		c.wantHeard(t, since(packets, settled), end/200)
		waits := c.waits[settled:end]
		concealed, inserted := c.count(Concealed, settled, end), c.count(Inserted, settled, end)
		if concealed+inserted > end/100 || slices.Max(waits) > int64(2*most) || waits[len(waits)-1] > int64(most+2) {
			t.Errorf("jitter of %d: %d concealed, %d inserted, waits %v", most, concealed, inserted, slices.Compact(waits))
		}
	})
}

func TestTheWaitComesDownWhenTheJitterEnds(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := s.send(0, 60*second)
		c := play(slices.Concat(s.jittered(without(packets, 20*second, 60*second), 10), since(packets, 20*second)))
		if c.waits[19*second] < 8 {
			t.Errorf("a wait of %d under jitter", c.waits[19*second])
		}
		c.wantDelay(t, since(packets, 45*second), s.delay(), s.delay())
	})
}

func TestJitterThatNeverLetsUpIsCoveredHoweverHigh(t *testing.T) {
	packets := plain().jittered(plain().send(0, 40*second), 30)
	c := play(packets)
	c.wantDelay(t, since(packets, 15*second), 30, 36)
	if c := playWithin(rest, 20, packets); slices.Max(c.waits) != 20 || c.Late < 400 {
		t.Errorf("with a bound, waits up to %d and %+v", slices.Max(c.waits), c.Counts)
	}
}

func TestAStallWithinTheBoundLosesNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		from := s.between(second, 5*second)
		to := from + s.between(1, longest-1)
		packets := s.send(0, 15*second)
		c := play(stalled(packets, from, to, s.between(2, 50)))
		c.wantHeard(t, packets, 0)
		c.wantDelay(t, since(packets, to+5*second), s.delay(), s.delay())
		if c.Late+c.Strays+c.Restarts != 0 {
			t.Errorf("%+v", c.Counts)
		}
	})
}

func TestABurstInAnyOrderLosesNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := s.send(0, 10*second)
		held := stalled(packets, 2*second, 2*second+s.between(5, 45), 1000)
		s.Shuffle(len(held)-1, func(i, j int) { held[i+1], held[j+1] = held[j+1], held[i+1] })
		c := play(held)
		c.wantHeard(t, packets, 0)
		c.wantDelay(t, since(packets, 8*second), s.delay(), s.delay())
	})
}

func TestALongStallOrABacklogIsCutToTheBound(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		from, length, speed := s.Intn(2)*s.between(second, 3*second), s.between(longest+10, 8*second), 1000
		if from > 0 {
			speed = s.between(4, 20)
		}
		drained := from + length + length/(speed-1)
		packets := s.send(0, drained+10*second)
		c := play(stalled(packets, from, from+length, speed))
		// It takes three blocks to see that the packets go on, and in a pause each has one descriptor.
		cut := drained + second
		if s.dtx {
			cut += second
		}
		c.wantHeard(t, since(packets, cut-longest), 0)
		for number, read := range c.heard {
			if read > cut && read-number > longest+s.packetTime {
				t.Fatalf("frame %d is heard at %d, and the link drained at %d", number, read, drained)
			}
		}
		c.wantDelay(t, since(packets, drained+6*second), s.delay(), s.delay())
		if c.Late+c.Strays+c.Restarts != 0 || slices.Max(c.waits) > longest {
			t.Errorf("%+v, with waits up to %d", c.Counts, slices.Max(c.waits))
		}
	})
}

// A full queue on the link keeps the first packets of a stall, and drops the rest.
func TestAStallSoonAfterABreakIsCaughtUpWhileItDrains(t *testing.T) {
	const from, length = 7 * second, 4 * second
	sent := plain().send(0, 20*second)
	afterBreak := change(sent, 3*second, func(p *packet) { p.read += 2 * second })
	alone, c := play(stalled(sent, from, from+length, 2)), play(stalled(afterBreak, from, from+length, 2))
	if c.Discarded != alone.Discarded || c.Discarded >= length-longest {
		t.Errorf("%d frames are discarded, want %d as without the break, and fewer than %d", c.Discarded, alone.Discarded, length-longest)
	}
}

func TestAStallWithLossIsStillOneStream(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := without(s.send(0, 15*second), 3*second+s.between(1, 20), 5*second)
		c := play(stalled(packets, 3*second, 5*second, 1000))
		c.wantDelay(t, since(packets, 10*second), s.delay(), s.delay())
		c.wantHeard(t, since(packets, 5*second), 0)
		if c.Strays+c.Restarts != 0 {
			t.Errorf("%+v", c.Counts)
		}
	})
}

func TestStallsNowAndThenDoNotRaiseTheWait(t *testing.T) {
	sent := plain().send(0, 40*second)
	packets := sent
	for from := second; from < 30*second; from += 3 * second / 2 {
		packets = stalled(packets, from, from+14, 1000)
	}
	c := play(packets)
	c.wantHeard(t, sent, 0)
	if wait := c.waits[28*second-1]; wait != rest {
		t.Errorf("a wait of %d before a stall", wait)
	}
}

func TestShortStallsThatKeepComingAreCovered(t *testing.T) {
	packets := plain().send(0, 20*second)
	for from := second; from < 20*second; from += second {
		packets = stalled(packets, from, from+11, 1000)
	}
	play(packets).wantDelay(t, since(packets, 9*second), 12, 12)
}

func TestTheWaitFollowsAnotherRoute(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		const before = 25
		step := []int{-25, -6, -2, 2, 4, 5, 9, 30, 200}[s.Intn(9)]
		sent := s.send(0, 30*second)
		packets := change(sent, 0, func(p *packet) { p.read += before })
		c := play(inOrder(change(packets, 3*second, func(p *packet) { p.read += step })))
		c.wantHeard(t, sent, 0)
		c.wantDelay(t, since(sent, 20*second), s.delay()+before+step, s.delay()+before+step)
	})
}

func TestTheWaitFollowsThePacketTime(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		long := s
		long.packetTime = 10
		for _, pair := range [][2]sender{{s, long}, {long, s}} {
			first, next := pair[0].send(0, 4*second), pair[1].send(4*second, 40*second)
			packets := slices.Concat(first, continued(first, next))
			c := play(inOrder(packets))
			c.wantHeard(t, packets, 0)
			c.wantDelay(t, since(packets, 30*second), pair[1].delay()-1, pair[1].delay())
		}
	})
}

// continued gives the next packets the numbers that follow those of the first.
func continued(first, next []packet) []packet {
	last := first[len(first)-1]
	sequence := last.Sequence
	return change(next, 0, func(p *packet) {
		sequence++
		p.Sequence, p.Timestamp = sequence, last.Timestamp+uint32(160*(p.frame-last.frame))
	})
}

// A bot's timestamps stand still between its sentences.
func TestASenderThatTakesBreaksLosesNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		sent := s.send(0, 15*second)
		packets, behind := slices.Clone(sent), 0
		for i := 1; i < len(packets); i++ {
			if packets[i].frame/40 != packets[i-1].frame/40 {
				behind += s.between(second/2, 6*second)
			}
			packets[i].read += behind
		}
		c := play(packets)
		c.wantHeard(t, sent, 0)
		for _, p := range packets {
			if wait := c.heard[p.frame] - p.read; wait != rest {
				t.Fatalf("frame %d waits %d", p.frame, wait)
			}
		}
	})
}

func TestLossAloneMovesNothing(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := slices.DeleteFunc(s.send(0, 20*second), func(p packet) bool { return p.frame > 0 && s.Intn(10) == 0 })
		packets = without(packets, 5*second, s.between(5*second, 15*second))
		c := play(packets)
		c.wantDelay(t, packets, s.delay(), s.delay())
		c.wantCounts(t, Counts{})
	})
}

func TestRepeatsAreWaitedFor(t *testing.T) {
	s := plain()
	s.redundancy = 3
	sent := s.send(0, 20*second)
	packets := slices.DeleteFunc(slices.Clone(sent), func(p packet) bool { return p.frame%20 > 16 && p.frame < 10*second })
	c := playWithin(1, longest, packets)
	c.wantHeard(t, sent, 0)
	if recovered := c.count(Recovered, 5*second, 10*second); c.count(Concealed, 5*second, 20*second) != 0 || recovered < 35 || c.waits[9*second] != 3 {
		t.Errorf("%d recovered, at a wait of %d", recovered, c.waits[9*second])
	}
	// Without loss they are not.
	c.wantDelay(t, since(sent, 18*second), 1, 1)
}

func TestAFixedWaitDropsWhatIsLate(t *testing.T) {
	s := plain()
	s.dtx = true
	packets := change(s.send(0, 60*second), 0, func(p *packet) {
		if p.Sequence%2 == 0 && p.frame > 0 {
			p.read += s.between(0, 9)
		}
	})
	inTime := slices.DeleteFunc(slices.Clone(packets), func(p packet) bool { return p.read-p.frame > rest })
	c := playWithin(rest, rest, packets)
	c.wantDelay(t, inTime, rest, rest)
	c.wantCounts(t, Counts{Late: int64(len(packets) - len(inTime))})
}

func TestAFixedWaitIsKeptAfterAStallAndOnAnotherRoute(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		sent := s.send(0, 20*second)
		c := playWithin(rest, rest, stalled(sent, 2*second, 2*second+s.between(1, 2*second), 1000))
		c.wantDelay(t, since(sent, 5*second), s.delay(), s.delay())

		step := s.between(rest+1, second)
		c = playWithin(rest, rest, change(sent, 2*second, func(p *packet) { p.read += step }))
		c.wantHeard(t, sent, stallTime+2*s.packetTime)
		c.wantDelay(t, since(sent, 4*second), s.delay()+step, s.delay()+step)
		if slices.Min(c.waits) != rest || slices.Max(c.waits) != rest {
			t.Errorf("the waits are %v", slices.Compact(c.waits))
		}
	})
}

func TestClocksThatDriftForAnHour(t *testing.T) {
	hour := 3600 * second
	if testing.Short() {
		hour /= 10
	}
	for _, dtx := range []bool{false, true} {
		s := plain()
		s.dtx = dtx
		sent := s.jittered(s.send(0, hour), 2)
		for _, drift := range []int{-hour / 1000, hour / 5000} { // −1000 and 200 ppm
			c := play(change(sent, 0, func(p *packet) { p.read += p.frame * drift / hour }))
			c.wantHeard(t, sent, 0)
			inserted := c.count(Inserted, 0, hour)
			if off := inserted - int(c.Skipped) - drift; off < -2 || off > 2 || min(inserted, int(c.Skipped)) > 2 || c.count(Concealed, 0, hour-200) > 0 {
				t.Errorf("DTX %v, a drift of %d: %d inserted, %+v", dtx, drift, inserted, c.Counts)
			}
		}
	}
}

func TestAPacketThatIsSentBeforeItIsFullMovesNothing(t *testing.T) {
	s := plain()
	s.packetTime = 10
	packets := s.send(0, 2*second+2)
	packets[len(packets)-1].read -= 8
	play(packets).wantDelay(t, packets, s.delay(), s.delay())
}

func TestJitterThatReordersIsCoveredWithinASecond(t *testing.T) {
	packets := plain().jittered(plain().send(0, 5*second), 10)
	playWithin(2, longest, packets).wantHeard(t, since(packets, 3*second/2), 1)
}

func TestEveryFrameOfABacklogIsHeardOrCounted(t *testing.T) {
	for _, length := range []int{longest, longest + 10, farthest, farthest + spareSlots - 1, farthest + spareSlots, 30 * second} {
		packets := plain().send(0, length+10*second)
		backlog := change(packets, 0, func(p *packet) { p.read = max(p.read-length, 0) })
		for _, c := range []*call{play(backlog), playWithin(rest, longest, backlog)} {
			c.wantHeard(t, since(packets, length), 0)
			discarded := len(c.unheard(packets))
			if discarded > max(length-longest+rest, 0) || c.Discarded != int64(discarded) || c.count(Decoded, 0, len(c.kinds))+int(c.Skipped) != len(packets) {
				t.Errorf("a backlog of %d: %d frames are not heard; %+v", length, discarded, c.Counts)
			}
			c.wantDelay(t, since(packets, length+6*second), rest-length, rest-length)
		}
	}
}

// ahead sends each sentence of some frames at speed times real time, when the last has been spoken.
func ahead(packets []packet, sentence, speed int) []packet {
	return change(packets, 0, func(p *packet) {
		start := p.frame / sentence * sentence
		p.read = start + (p.frame-start)*10/speed
	})
}

func TestASenderThatRunsAheadIsPlayedAtItsOwnPace(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := s.send(0, 30*second)
		tenths := []int{15, 20, 100, 10000}[s.Intn(4)]
		c := play(ahead(packets, s.between(2*second, 10*second), tenths))
		c.wantDelay(t, packets, rest, rest+2)
		c.wantCounts(t, Counts{})
	})
}

// Its timestamps stand still between the sentences, so each begins like the end of a stall.
func TestSentencesAtOnceAfterBreaksLoseNothing(t *testing.T) {
	const sentence = 3 * second
	packets := plain().send(0, 5*sentence)
	for _, gap := range []int{second / 2, 2 * second, 8 * second} {
		c := play(change(ahead(packets, sentence, 100), 0, func(p *packet) { p.read += p.frame / sentence * gap }))
		for i := range 5 {
			c.wantDelay(t, packets[i*sentence:][:sentence], rest+i*gap, rest+i*gap)
		}
	}
}

func TestASenderMayBeginToRunAhead(t *testing.T) {
	packets := plain().send(0, 8*second)
	for _, gap := range []int{0, second} {
		c := play(change(packets, 2*second, func(p *packet) { p.read = 2*second + gap }))
		c.wantDelay(t, since(packets, 2*second), max(gap, rest), gap+rest)
	}
}

// The first sentence cannot be told from the end of a stall, but the later ones can.
func TestASenderThatHasKeptRealTimeMaySendSentencesAtOnce(t *testing.T) {
	const sentence, gap = 2 * second, 5 * second
	packets := plain().send(0, 4*sentence)
	c := play(change(packets, sentence, func(p *packet) { p.read = p.frame / sentence * (sentence + gap) }))
	for i := 2; i < 4; i++ {
		c.wantDelay(t, packets[i*sentence:][:sentence], rest+i*gap, rest+i*gap)
	}
	// Nor does a lone first packet show that a sender keeps real time.
	c = play(change(packets[:sentence], 1, func(p *packet) { p.read = gap }))
	c.wantDelay(t, packets[1:sentence], gap+rest-1, gap+rest-1)
}

func TestAFixedWaitDoesNotStayWithAFewEarlyPackets(t *testing.T) {
	packets := change(plain().send(0, 5*second), 0, func(p *packet) {
		if p.frame%5 > 0 {
			p.read += 10
		}
	})
	playWithin(rest, rest, packets).wantHeard(t, since(packets, second), 0)
}

func TestASenderThatRunsAheadKeepsItsPauses(t *testing.T) {
	packets := change(without(plain().send(0, 8*second), 2*second, 5*second), 5*second, func(p *packet) { p.Sequence -= 3 * second })
	play(ahead(packets, 8*second, 10000)).wantDelay(t, packets, rest, rest)
}

func TestASlowSenderHasNoGaps(t *testing.T) {
	variants(t, func(t *testing.T, s sender) {
		packets := s.send(0, 30*second)
		c := play(change(packets, 0, func(p *packet) { p.read += p.frame / 20 }))
		c.wantHeard(t, packets, 0)
		// A pause has few packets to measure.
		if gaps := c.count(Concealed, 0, 31*second); gaps > 0 && !s.dtx || gaps > 5 || slices.Max(c.waits) > 2*rest {
			t.Errorf("%d gaps, with waits up to %d", gaps, slices.Max(c.waits))
		}
	})
}

// The packets of a reader that is held up seem to come early.
func TestAReaderThatCatchesUpLosesNothing(t *testing.T) {
	const held = overTime
	packets := plain().send(0, 10*second)
	early := change(packets, 0, func(p *packet) {
		if p.read > second && p.read <= second+held {
			p.read = second
		}
	})
	playWithin(rest, rest, early).wantHeard(t, packets, 0)
}
