package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// An overlap describes the two formats whose two tracks, of one pulse each, share slots.
type overlap struct {
	// replaces says that in one slot the second pulse replaces the first. Otherwise they add up.
	replaces bool
}

// settle gives the first track the lowest pulse that it can hold, if the second has both.
func (o *overlap) settle(h *hands, c *choice) {
	second := h.units[1]
	switch {
	case h.counts == 1<<8 && o.replaces:
		second = second.then(1, second)
	case h.counts != 2<<8 || o.replaces && second.first(1) == second.rest():
		return
	}
	for i, u := range [2]units{second, second.rest()} {
		position := slices.Index(c.tracks[0].slots, c.tracks[1].slots[u.position()])
		if position >= 0 {
			h.units[0], h.units[1], h.counts = unit(uint64(position), u.minus()), second.from(1-i).first(1), c.counts
			return
		}
	}
}

// drops reports whether the second pulse replaces the first.
func (o *overlap) drops(lists *[maxTracks]units, c *choice) bool {
	return o.replaces && c.tracks[0].slots[lists[0].position()] == c.tracks[1].slots[lists[1].position()]
}

// books divides the vectors among codebooks whose tracks share no slot.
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
