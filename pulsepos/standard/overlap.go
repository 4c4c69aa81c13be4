package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// An overlap is for amr-nb-11 and g729d-11. Each of them has two pulses, and some slots may hold either
// pulse. So their two tracks overlap, and two pulses in the shared slots can be sent in either order.
type overlap struct {
	// replaces says that in one slot the second pulse replaces the first. Otherwise they add up.
	replaces bool
}

// share completes the sorting. That puts a pulse in a shared slot on the second track, which may so
// end up with both pulses. If it has, share moves one to the first track: the lower pulse if the
// first track has its slot, and otherwise the higher.
func (o *overlap) share(sorted *byTrack, l *layout) {
	const oneOnSecond, twoOnSecond = 1 << 8, 2 << 8
	both := sorted.units[1]
	switch {
	case sorted.counts == oneOnSecond && o.replaces:
		both = both.then(1, both) // a single pulse is sent as two in one slot
	case sorted.counts != twoOnSecond || o.replaces && both.first(1) == both.rest():
		return
	}
	for i, u := range [2]units{both, both.rest()} {
		position := slices.Index(l.tracks[0].slots, l.tracks[1].slots[u.position()])
		if position >= 0 {
			sorted.units[0] = unit(uint64(position), u.minus())
			sorted.units[1] = both.from(1 - i).first(1)
			sorted.counts = l.counts
			return
		}
	}
}

// drops reports whether the second pulse replaces the first.
func (o *overlap) drops(lists *[maxTracks]units, l *layout) bool {
	return o.replaces && l.tracks[0].slots[lists[0].position()] == l.tracks[1].slots[lists[1].position()]
}

// books takes the slots of the two tracks, and divides the format's vectors among codebooks whose
// tracks share no slot.
func (o *overlap) books(first, second []int) [][]pulsepos.Track {
	keep := func(slots, others []int, shared bool) []int {
		return slices.DeleteFunc(slices.Clone(slots), func(slot int) bool { return slices.Contains(others, slot) != shared })
	}
	both, secondOnly := keep(first, second, true), keep(second, first, false)
	one := func(slots []int) pulsepos.Track { return pulsepos.Track{Slots: slots, Pulses: 1} }
	books := [][]pulsepos.Track{{one(keep(first, second, false)), one(second)}, {one(both), one(secondOnly)}}
	if !o.replaces {
		return append(books, []pulsepos.Track{{Slots: both, Pulses: 2}})
	}
	for i := 1; i < len(both); i++ {
		books = append(books, []pulsepos.Track{one(both[i-1 : i]), one(both[i:])})
	}
	return append(books, []pulsepos.Track{one(both)})
}
