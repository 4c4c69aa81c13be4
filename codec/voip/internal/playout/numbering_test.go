package playout

import "testing"

// at returns a packet of one frame of speech. Both its numbers wrap on the way to 2000.
func at(place, sequence int) *Packet {
	return &Packet{SSRC: 7, Timestamp: uint32(160*place - 999), Sequence: uint16(sequence - 1500), Checksum: 1, Frames: [][]byte{make([]byte, 16)}}
}

// upTo returns a numbering that has had a packet for each place up to last, but for those that
// end in 5 and those from 1200 to 1299.
func upTo(last int) *numbering {
	n := &numbering{ssrc: 7}
	for place := range last + 1 {
		if place%10 != 5 && place/100 != 12 {
			n.note(at(place, place), int64(place))
		}
	}
	return n
}

func with(p *Packet, change func(*Packet)) *Packet {
	change(p)
	return p
}

func shifted(p *Packet, samples int) *Packet {
	return with(p, func(p *Packet) { p.Timestamp += uint32(samples) })
}

func TestHowAPacketFits(t *testing.T) {
	const newest, clock, limit = 2000, 2010, 2010 + maxLead
	old, young, pausing, slipped := upTo(newest), upTo(3), upTo(newest), upTo(newest)
	pausing.note(with(at(2001, 2001), func(p *Packet) { p.Frames[0] = make([]byte, 8) }), 2001)
	slipped.note(at(1996, 2001), 2001)
	for name, c := range map[string]struct {
		n      *numbering
		packet *Packet
		place  int64
		fit    fit
	}{
		"the next":                       {old, at(2001, 2001), 2001, fits},
		"the next of another source":     {old, with(at(2001, 2001), func(p *Packet) { p.SSRC++ }), 0, stray},
		"a copy from another source":     {old, with(at(2000, 2000), func(p *Packet) { p.SSRC++ }), 0, stray},
		"159 samples late":               {old, shifted(at(2001, 2001), 159), 2001, fits},
		"a frame is skipped":             {old, at(2002, 2001), 2002, fits},
		"more is skipped than can be":    {old, at(limit, 2001), clock, fits},
		"far more":                       {old, at(limit+1, 2001), 2001, fits},
		"the same time, a new number":    {old, at(newest, 2001), 2001, fits},
		"after an odd timestamp":         {slipped, at(2002, 2002), 2002, fits},
		"after a step back":              {slipped, at(1997, 2002), 2002, fits},
		"after the longest pause":        {pausing, at(limit, 2002), limit, fits},
		"after a pause that cannot be":   {pausing, at(limit+1, 2002), clock, fits},
		"after a pause, 79 samples late": {pausing, shifted(at(2005, 2002), 79), 2005, fits},
		"after a pause, 80 early":        {pausing, shifted(at(2005, 2002), -80), 2005, fits},
		"after a loss with a pause":      {old, at(limit+maxLead, 2002), limit + maxLead, fits},
		"after a lost foreign packet":    {old, at(2001, 2002), 2001, fits},
		"a wild time after a loss":       {old, at(9999, 2001+maxMissing), 2001 + maxMissing, fits},
		"a wild time after a long one":   {old, at(9999, 2002+maxMissing), 0, stray},
		"the time alone runs on":         {old, at(2001, 9999), 2001, fits},
		"the time alone, at the limit":   {old, at(limit, 9999), limit, fits},
		"the time alone, beyond it":      {old, at(limit+1, 9999), 0, stray},
		"the time alone stands still":    {old, at(newest, 9999), 0, stray},
		"a missing one, off the grid":    {old, shifted(at(1995, 1995), 120), 1995, fits},
		"a missing one, with an odd one": {old, at(1999, 1995), 1995, fits},
		"one of many missing":            {old, shifted(at(1250, 1250), -79), 1250, fits},
		"a copy of the newest":           {old, at(newest, newest), newest, duplicate},
		"an old copy":                    {old, at(1000, 1000), 1000, duplicate},
		"the same numbers, other data":   {old, with(at(1999, 1999), func(p *Packet) { p.Checksum++ }), 0, stray},
		"the same data, another time":    {old, at(1998, 1999), 0, stray},
		"the oldest that can be known":   {old, at(900, newest-keptPackets+9), 981 + 4, fits},
		"one that is forgotten":          {old, at(900, newest-keptPackets), 0, stray},
		"just before the first":          {young, at(-maxLead, -1), -maxLead, fits},
		"long before the first":          {young, at(-maxLead-1, -1), 0, stray},
	} {
		if place, fit := c.n.place(c.packet, clock, 0); place != c.place || fit != c.fit {
			t.Errorf("%s: place %d and fit %d, want %d and %d", name, place, fit, c.place, c.fit)
		}
	}

	old.noteForeign(at(0, newest).Sequence)
	if _, fit := old.place(at(newest, newest), clock, 0); fit != duplicate {
		t.Error("a foreign packet has taken another's record")
	}

	// When the sequence alone starts again, its numbers are free for packets that are out of order.
	for _, sequence := range []int{newest, 1000} {
		n := upTo(newest)
		n.note(at(newest+2, sequence), newest+2)
		if _, fit := n.place(at(newest+1, sequence-1), clock, 0); fit != fits {
			t.Errorf("after a restart at %d, fit %d", sequence, fit)
		}
	}
}
