package playout

import (
	"slices"
	"strings"
	"testing"
)

// other returns a script's packets from a read on, of a source, with numbers of their own.
func other(ssrc uint32, read int, letters string) []packet {
	return change(script(letters), 0, func(p *packet) {
		p.SSRC = ssrc
		p.Timestamp += 1 << 30
		p.Sequence += 1 << 14
		p.read += read
	})
}

// takeover returns the read at which another stream takes over, or −1, and the counts by then.
func takeover(least int64, streams ...[]packet) (int, Counts) {
	p, packets := New(Bounds{least, longest, longest}), slices.Concat(streams...)
	for now := range 8 * second {
		for _, next := range packets {
			if next.read == now {
				p.Push(&next.Packet)
			}
		}
		for p.Next().Kind == Discarded {
			continue
		}
		if p.Counts.Restarts > 0 {
			return now, p.Counts
		}
	}
	return -1, p.Counts
}

func TestWhenACandidateTakesOver(t *testing.T) {
	talk := strings.Repeat("s", 300)
	// The first stream's last packet comes at read 99.
	speaking, pausing := script(talk[:100]), script(talk[:99]+"d")
	copies := func(read, count int) []packet { return change(pausing[:count], 0, func(p *packet) { p.read += read }) }
	const soon, inPause = 99 + 1 + silentTime, 99 + 1 + pausePatience + silentTime
	for name, c := range map[string]struct {
		least          int64
		first, another []packet
		read           int
	}{
		"a successor":                      {1, speaking, other(2, 100, talk), soon},
		"once the first is played out":     {20, speaking, other(2, 100, talk), 120},
		"with its second packet":           {1, speaking, other(2, 110, "s....s"), 115},
		"never with one":                   {1, speaking, other(2, 100, "s"), -1},
		"nor if it ended with the first":   {1, speaking, other(2, 90, talk[:10]), -1},
		"nor with packets far apart":       {1, speaking, other(2, 100, "s"+strings.Repeat(".", claimLife)+"s"), -1},
		"with packets less far apart":      {1, speaking, other(2, 100, "s"+strings.Repeat(".", claimLife-1)+"s"), 100 + claimLife},
		"after an overlap":                 {1, speaking, other(2, 94, talk), soon + 8},
		"after a long one":                 {1, speaking, other(2, 10, talk), soon + rivalPatience},
		"a successor in a pause":           {1, pausing, other(2, 100, talk), soon - 1},
		"if the first has only paused":     {1, script("d"), other(2, 1, talk), 2},
		"after a brief overlap":            {1, pausing, other(2, 97-briefOverlap, talk), soon - 1 + 2*briefOverlap},
		"a rival in a pause":               {1, pausing, other(2, 96-briefOverlap, talk), inPause + 2*briefOverlap + 2},
		"one that only pauses":             {1, pausing, other(2, 100, "dd"), inPause},
		"the same source in a pause":       {1, pausing, other(1, 100, talk), soon - 1},
		"copies after speech":              {1, speaking, copies(100, 99), 100 + maxLead},
		"copies in a pause":                {1, pausing, copies(100, 99), inPause},
		"copies that end":                  {1, pausing, copies(100, maxLead), -1},
		"a wild packet is soon forgotten":  {1, speaking, slices.Concat(other(3, 100, "s"), other(2, 101, talk)), 105},
		"a copy does not end a candidate":  {1, pausing, slices.Concat(other(2, 100, "dd"), other(2, 120, "dd")), inPause},
		"two restarts do not displace it":  {1, speaking, slices.Concat(other(1, 100, talk), change(other(1, 100, talk), 0, func(p *packet) { p.Timestamp += 1 << 29 })), soon},
		"nor does a third source, a rival": {1, speaking, slices.Concat(other(2, 100, talk), other(3, 100, talk)), soon},
	} {
		if read, _ := takeover(c.least, c.first, c.another); read != c.read {
			t.Errorf("%s: at read %d, want %d", name, read, c.read)
		}
	}
}

func TestWhatARivalSaidLongAgoIsNotPlayed(t *testing.T) {
	talk := strings.Repeat("s", 390)
	read, counts := takeover(1, script(talk[:300]), other(2, 10, talk))
	// It starts maxLead before the first stream ended, and all but the longest wait of that is discarded.
	if discarded := int64(read - 299 + maxLead - longest); counts != (Counts{Strays: 289, Restarts: 1, Skipped: discarded, Discarded: discarded}) {
		t.Errorf("at %d: %+v", read, counts)
	}
}

func TestAJumpAheadIsARestartOnlyBeyondTheLead(t *testing.T) {
	packets := change(plain().send(0, 4*second), 0, func(p *packet) { p.read += 1000 })
	for step, restarts := range map[uint32]int64{maxLead: 0, maxLead + 1: 1} {
		c := play(change(packets, second, func(p *packet) { p.Timestamp += 160 * step }))
		c.wantHeard(t, packets, 0)
		if c.Restarts != restarts {
			t.Errorf("a step of %d: %+v", step, c.Counts)
		}
	}
}

func TestACandidateKeepsItsPacketsThatWouldFitBoth(t *testing.T) {
	packets := plain().send(0, 2*second)
	play(change(packets, second, func(p *packet) { p.Timestamp -= 2 * 160 })).wantDelay(t, packets, rest, rest)
}

func TestASourceThatReturnsStartsAfresh(t *testing.T) {
	ours, theirs := without(plain().send(0, 4*second), 100, 130), plain().rival(100, 130)
	c := play(slices.Concat(ours, theirs))
	c.wantDelay(t, ours, rest, rest)
	c.wantCounts(t, Counts{Restarts: 2})
}

func TestAShortAnnouncementIsHeardEachTimeItIsSent(t *testing.T) {
	const length = 2 * second
	once := plain().send(0, length)
	after := func(reads int) []packet { return change(once, 0, func(p *packet) { p.read += reads }) }
	if c := play(slices.Concat(once, after(length), after(2*length))); len(c.order) != 3*length {
		t.Errorf("%d frames are played, want %d; %+v", len(c.order), 3*length, c.Counts)
	}
}

func TestASourceThatHasGivenWayComesBackUnderNewNumbers(t *testing.T) {
	s := plain()
	before := s.pack(0, slices.Concat(s.talk(0, 100), pause(100, 200)))
	ours := slices.Concat(before, s.send(300, 400))
	play(slices.Concat(ours, s.rival(150, 400))).wantDelay(t, ours, rest, briefOverlap)
}
