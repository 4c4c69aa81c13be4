package capture

import (
	"cmp"
	"fmt"
	"math/rand"
	"slices"
	"testing"
	"time"
)

// series returns count packets that count on from a sequence number and a timestamp. Their Number goes on from first.
func series(first, count, sequence, timestamp int) (packets []Packet) {
	for i := range count {
		packets = append(packets, Packet{Number: int64(first + i), Sequence: uint16(sequence + i), Timestamp: uint32(timestamp + 160*i), Payload: be32(first + i)})
	}
	return packets
}

func TestOrderAndCounts(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	shuffled, reversed, long := series(0, 2000, 65000, -100000), series(0, 5000, 0, 0), series(0, 70000, 0, 0)
	rng.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	slices.Reverse(reversed)
	before, after := series(0, 300, 1000, 0), series(300, 300, 40000, 1<<30)
	damaged := before[298]
	damaged.Payload = nil
	for name, c := range map[string]struct {
		packets []Packet
		// want has the packets, lost and repeated, and then the reordered unless there are many.
		want string
	}{
		"shuffled across both wraps": {shuffled, "2000 0 0"},
		"reversed":                   {reversed, "5000 0 0 4999"},
		"one very late":              {slices.Concat(long[:100], long[101:30000], long[100:101], long[30000:]), "70000 0 0 1"},
		"all again":                  {slices.Concat(long[:20000], long[:20000]), "20000 0 20000 0"},
		"a damaged copy":             {append(slices.Clone(before), damaged), "300 0 1 0"},
		"a long loss":                {slices.Concat(long[:10], long[5010:5020]), "20 5000 0 0"},
		"a new start":                {slices.Concat(before, after), "600 0 0 0"},
		"the same start again":       {slices.Concat(before, series(300, 400, 1000, 0), series(700, 9, 1000, 0)), "709 0 0 0"},
		"a jump of the sequence":     {slices.Concat(before, series(300, 9, 9000, 48000)), "309 0 0 0"},
		"a step back of it":          {slices.Concat(before[:20], series(20, 9, 950, 8000)), "29 0 0 0"},
		"a damaged number":           {slices.Concat(before[:9], series(9, 1, 20000, 1440), before[10:]), "300 0 0 0"},
		"stragglers of the old run":  {slices.Concat(before[:298], before[299:], after[:2], before[298:], after[2:]), "600 0 1 1"},
	} {
		var o Orderer
		var kept []Packet
		for _, p := range c.packets {
			if o.Place(&p) {
				kept = append(kept, p)
			}
		}
		slices.SortFunc(kept, func(a, b Packet) int { return cmp.Compare(a.Order, b.Order) })
		missing := int64(0)
		for i := 1; i < len(kept); i++ {
			missing += kept[i].Order.MissingSince(kept[i-1].Order)
			if kept[i].Number <= kept[i-1].Number {
				t.Fatalf("%s: packet %d follows %d", name, kept[i].Number, kept[i-1].Number)
			}
		}
		if got := fmt.Sprint(o.Packets, o.Lost(), o.Repeated, o.Reordered); got[:min(len(c.want), len(got))] != c.want || missing != o.Lost() {
			t.Errorf("%s: %s with %d missing, want %s", name, got, missing, c.want)
		}
		if len(o.current.pages) > Window/pageSize+2 {
			t.Errorf("%s: %d pages are kept", name, len(o.current.pages))
		}
	}
}

func TestAJumpOfTheClockIsNoLength(t *testing.T) {
	for name, c := range map[string]struct {
		step    int
		elapsed time.Duration
		want    time.Duration
	}{
		"a pause": {240000, 30 * time.Second, 30 * time.Second}, "a jump": {240000, time.Second / 50, time.Second / 50},
		"a jump back": {-240000, 5 * time.Second, 5 * time.Second}, "no capture times": {240000, 0, 30 * time.Second},
	} {
		var s Stream
		s.count(&Packet{})
		s.count(&Packet{Sequence: 1, Timestamp: uint32(c.step), Time: c.elapsed})
		if got := s.Span(8000); got != c.want {
			t.Errorf("%s lasts %v, want %v", name, got, c.want)
		}
	}
}
