package playout

import "testing"

func TestHowAPacketFits(t *testing.T) {
	// Places 0 to 2000 have come, a packet each, but for those that end in 5. The numbers wrap on the way.
	const newest, limit = 2000, 2040
	at := func(place, sequence int) *Packet {
		return &Packet{SSRC: 7, Timestamp: uint32(160*place - 999), Sequence: uint16(sequence - 1500), Checksum: 1}
	}
	upTo := func(last int) *numbering {
		n := &numbering{ssrc: 7, timestamp: at(0, 0).Timestamp, sequence: at(0, 0).Sequence}
		for place := range last + 1 {
			if place%10 != 5 {
				n.note(at(place, place), int64(place))
			}
		}
		return n
	}
	with := func(p *Packet, change func(*Packet)) *Packet {
		change(p)
		return p
	}
	old, young := upTo(newest), upTo(3)
	for name, c := range map[string]struct {
		n      *numbering
		packet *Packet
		place  int64
		fit    fit
	}{
		"the next":                     {old, at(2001, 2001), 2001, fits},
		"the next of another source":   {old, with(at(2001, 2001), func(p *Packet) { p.SSRC++ }), 0, stray},
		"a copy from another source":   {old, with(at(2000, 2000), func(p *Packet) { p.SSRC++ }), 0, stray},
		"at the limit":                 {old, at(limit, 2001), limit, fits},
		"beyond it":                    {old, at(limit+1, 2001), 0, stray},
		"79 samples late":              {old, with(at(2001, 2001), func(p *Packet) { p.Timestamp += 79 }), 2001, fits},
		"80 samples early":             {old, with(at(2001, 2001), func(p *Packet) { p.Timestamp -= 80 }), 2001, fits},
		"a missing one, off the grid":  {old, with(at(1995, 1995), func(p *Packet) { p.Timestamp += 79 }), 1995, fits},
		"a copy of the newest":         {old, at(newest, newest), 0, duplicate},
		"the oldest fresh copy":        {old, at(newest-maxLead, newest-maxLead), 0, duplicate},
		"an old copy":                  {old, at(newest-maxLead-1, newest-maxLead-1), 0, oldCopy},
		"the same numbers, other data": {old, with(at(1999, 1999), func(p *Packet) { p.Checksum++ }), 0, stray},
		"the same data, another time":  {old, at(1998, 1999), 0, stray},
		"the same time, a new number":  {old, at(newest, 2001), 0, stray},
		"the oldest that can be known": {old, at(900, newest-keptPackets+9), 900, fits},
		"one that is forgotten":        {old, at(900, newest-keptPackets), 0, stray},
		"just before the first":        {young, at(-maxLead, -1), -maxLead, fits},
		"long before the first":        {young, at(-maxLead-1, -1), 0, stray},
	} {
		if place, fit := c.n.place(c.packet, limit); place != c.place || fit != c.fit {
			t.Errorf("%s: place %d, fit %d", name, place, fit)
		}
	}

	old.noteForeign(at(0, newest).Sequence)
	if _, fit := old.place(at(newest, newest), limit); fit != duplicate {
		t.Error("a foreign packet has taken another's record")
	}

	// When the sequence alone starts again, its numbers are free for packets that are out of order.
	for _, sequence := range []int{newest, 1000} {
		n := upTo(newest)
		n.note(at(newest+2, sequence), newest+2)
		if _, fit := n.place(at(newest+1, sequence-1), limit); fit != fits {
			t.Errorf("after a restart at %d, fit %d", sequence, fit)
		}
	}
}
