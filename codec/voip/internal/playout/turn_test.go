package playout

import (
	"slices"
	"strings"
	"testing"
)

// script returns packets of one frame each from a letter for each frame: s is speech, d a
// descriptor, a dot is not sent, x is speech that is lost, and e is a foreign packet.
func script(letters string) (packets []packet) {
	frames := make([][]byte, len(letters))
	for i, letter := range letters {
		if letter == 'd' {
			frames[i] = frameBytes(i, 8)
		} else if letter != '.' {
			frames[i] = frameBytes(i, 16)
		}
	}
	for _, p := range plain().pack(0, frames) {
		p.foreign = letters[p.frame] == 'e'
		if letters[p.frame] != 'x' {
			packets = append(packets, p)
		}
	}
	return packets
}

// letters has one for each read: # for a frame, r for a repeat, c if concealed, a dot in a pause, and + if inserted.
func (c *call) letters(reads int) string {
	var text strings.Builder
	for _, kind := range c.kinds[:reads] {
		text.WriteByte("#r?c.+"[kind])
	}
	return text.String()
}

func TestALossIsToldFromAPause(t *testing.T) {
	for sent, want := range map[string]string{
		"ssxxss":           "##cc##c",
		"sd....ss":         "##....##",
		"sd....xxss":       "##....cc##",
		"sd.x..d":          "##....#..",
		"sdxxxxxxxxs":      "##cccccccc#",
		"sdxxxxxxxxxs":     "##.........#",
		"sseeeeeeeeeeeess": "##............##",
		"ssexess":          "##ccc##",
		"sd..eess":         "##....##",
	} {
		// The wait is long enough to see each gap's end, but for the foreign packets'.
		const wait = 10
		want = strings.Repeat(".", wait) + want
		if got := playWithin(wait, longest, script(sent)).letters(len(want)); got != want {
			t.Errorf("%s: %s, want %s", sent, got, want)
		}
	}
}

func TestTheTurnsAroundALatePacket(t *testing.T) {
	sent := script(strings.Repeat("s", 60))
	later := func(reads int) []packet { return change(sent, 3, func(p *packet) { p.read += reads }) }
	for name, c := range map[string]struct {
		packets []packet
		most    int64
		want    string
	}{
		"just in time":     {later(2), longest, "..########"},
		"a little late":    {later(2 + stallTime - 1), longest, "..###ccccccccc###"},
		"after a stall":    {later(2 + stallTime), longest, "..###cccccccccc++###"},
		"at the bound":     {later(5), 5, "..###ccc############+###+####"},
		"beyond it, twice": {later(6), 5, "..###ccccc+c###############"},
	} {
		if got := playWithin(2, c.most, c.packets).letters(len(c.want)); got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
	if waits := play(later(second)).waits; slices.Max(waits) != rest {
		t.Errorf("a sender's break gives waits of %v", slices.Compact(waits))
	}
}

func TestARepeatStandsInUntilItsOwnPacketComes(t *testing.T) {
	s := plain()
	s.redundancy = 1
	packets := s.send(0, 6)
	packets[1].read += 2 // after its repeat, in time
	packets[3].read += 6 // after its repeat was played
	c := play(packets)
	if got := c.letters(10); got != "....###r##" {
		t.Error(got)
	}
	c.wantCounts(t, Counts{Late: 1})
	// Whoever joins later hears the repeats that are still in time.
	s.redundancy = 6
	if got := play(s.send(0, 20)[10:]).letters(16)[10:]; got != "rrrr##" {
		t.Error(got)
	}
}

func TestATurnSaysItsSourceAndWhatWasMissed(t *testing.T) {
	p := New(Bounds{1, longest, longest})
	if turn := p.Next(); turn.Kind != Paused || p.Wait(3) != 1 || p.Excess() != 0 {
		t.Errorf("before the call: %+v, at a wait of %d", turn, p.Wait(3))
	}
	for _, next := range script("ssxxsd..s") {
		p.Push(&next.Packet)
	}
	if wait := p.Wait(1); wait != 2 {
		t.Errorf("a wait of %d", wait)
	}
	var missed []int64
	for range 10 {
		if turn := p.Next(); turn.SSRC == 1 {
			missed = append(missed, turn.Missed)
		}
	}
	if !slices.Equal(missed, []int64{0, 0, 2, 0, 2}) || p.Counts != (Counts{}) {
		t.Errorf("%v, %+v", missed, p.Counts)
	}
}

func TestOnlyWhatIsSurelyThereIsExcess(t *testing.T) {
	for name, c := range map[string]struct {
		sent      string
		reads     int
		straggler bool
		excess    int64
	}{
		"a backlog":            {"ssssssssssss", 0, false, 9},
		"and then a stall":     {"ssssssssssss", 5, false, 5},
		"and then a pause":     {"sssssssssssd", 5, false, 9},
		"and then a straggler": {"ssssssssxssd", 5, true, 1},
	} {
		p, packets := New(Bounds{2, longest, longest}), script(c.sent)
		for _, next := range packets {
			p.Push(&next.Packet)
			p.current.jitter.proven = -20
		}
		p.current.skipGap(0)
		for range c.reads {
			p.Next()
		}
		if c.straggler {
			p.Push(&script(strings.ReplaceAll(c.sent, "x", "s"))[8].Packet)
		}
		if p.Excess() != c.excess {
			t.Errorf("%s: an excess of %d", name, p.Excess())
		}
	}
}

func TestTheSoundGoesOnForAMomentBeforeItIsCut(t *testing.T) {
	// From frame 20 on, the packets come 10 reads sooner.
	packets := plain().send(0, 2*second)
	c := playWithin(rest, rest, change(packets, 20, func(p *packet) { p.read = max(p.read-10, 20) }))
	// The reads from 20 on play 16 and so on.
	if unheard := c.unheard(packets); len(unheard) != 10 || unheard[0] != 15+overTime {
		t.Error(unheard)
	}
}

func TestTheWaitGrowsByHoldAndInAPause(t *testing.T) {
	p, c := New(Bounds{2, longest, longest}), &call{heard: map[int]int{}}
	packets := script("sd........s")
	for now := range 15 {
		for _, next := range packets {
			if next.read == now {
				p.Push(&next.Packet)
			}
		}
		if now == 6 || now == 11 {
			p.current.jitter.Least++
			p.current.jitter.target++
		}
		c.read(p, now)
	}
	if got := c.letters(15); got != "..##..+....+..#" {
		t.Error(got)
	}
	p.Hold()
	if p.Wait(0) != 5 {
		t.Errorf("a wait of %d", p.Wait(0))
	}
}

func TestFramesThatWereNotSentAreNeitherPlayedNorWaitedFor(t *testing.T) {
	s := plain()
	s.redundancy = 10
	var frames [][]byte
	for range 100 {
		frames = slices.Concat(frames, [][]byte{frameBytes(len(frames), 16)}, pause(len(frames)+1, 10))
	}
	packets := s.pack(0, frames)
	play(packets).wantDelay(t, packets, rest, rest)

	if got := play([]packet{{Packet: Packet{Frames: [][]byte{nil, frames[0]}}}}).letters(6); got != ".....#" {
		t.Error(got)
	}
}

func TestAfterAGapTheCutIsMadeAtOnce(t *testing.T) {
	for gap, kind := range map[int64]Kind{stallTime - 1: Decoded, stallTime: Discarded} {
		p := New(Bounds{1, 1, 1})
		for _, next := range script("ssssssss") {
			p.Push(&next.Packet)
		}
		p.current.playedAt, p.current.due = -gap, 0
		if turn := p.Next(); turn.Kind != kind {
			t.Errorf("%d reads after the last frame: %+v", gap, turn)
		}
	}
}

func TestAFrameThatFallsOutOfTheRingIsCounted(t *testing.T) {
	// Frame 50 is held up, and comes with the first after a long outage.
	const end = 50 + 2*(farthest+spareSlots)
	c := play(stalled(without(plain().send(0, end+2), 51, end), 50, end, 1<<20))
	if c.Discarded != 1 || len(c.heard) != 52 {
		t.Errorf("%d frames are heard; %+v", len(c.heard), c.Counts)
	}
}
