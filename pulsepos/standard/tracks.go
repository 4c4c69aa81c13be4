package standard

import (
	"math"
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A track holds so many unit pulses, and has an index of its own.
type track struct {
	slots   []int // by position
	pulses  int
	rule    rule
	indices uint64 // those from here on are invalid
}

// A rule is a standard's index of k pulses on one track. Write takes them ascending.
type rule struct {
	write func(u units, k int) uint64
	read  func(index uint64, k int) units
}

func newTrack(slots []int, pulses int, r rule) track { return track{slots, pulses, r, math.MaxUint64} }

// grid returns the slots of n that are one of the firsts plus a multiple of step, ascending.
func grid(n, step int, firsts ...int) (slots []int) {
	for base := 0; base < n; base += step {
		for _, first := range firsts {
			slots = append(slots, base+first)
		}
	}
	return slots
}

// interleave gives track t of T the slots t, t+T, … and its number of pulses.
func interleave(n int, r rule, pulses ...int) (tracks []track) {
	for t, count := range pulses {
		tracks = append(tracks, newTrack(grid(n, len(pulses), t), count, r))
	}
	return tracks
}

// A choice is one way to lay out a format's tracks.
type choice struct {
	tracks []track
	seats  [maxSlots]struct{ track, position uint8 }
	counts uint64 // of pulses, a byte for each track
}

// noTrack is the seat of a slot that no track has.
const noTrack = maxTracks

func only(tracks ...track) []choice { return []choice{{tracks: tracks}} }

// prepare seats each slot on the last track that has it, and returns the tracks for a codebook.
func (c *choice) prepare() (book []pulsepos.Track) {
	for slot := range c.seats {
		c.seats[slot].track = noTrack
	}
	for i, t := range c.tracks {
		for position, slot := range t.slots {
			c.seats[slot].track, c.seats[slot].position = uint8(i), uint8(position)
		}
		c.counts += uint64(t.pulses) << (8 * i)
		if t.pulses > 0 {
			book = append(book, pulsepos.Track{Slots: t.slots, Pulses: t.pulses})
		}
	}
	return book
}

// A tally is a vector, with a bit for each slot that may have a pulse.
type tally struct {
	values  [maxSlots]int8
	touched uint64
}

// add adds a value to a slot, unless that makes more than any format has.
func (v *tally) add(slot, value int) bool {
	sum := int(v.values[slot%maxSlots]) + value
	v.values[slot%maxSlots] = int8(sum)
	v.touched |= 1 << (slot % maxSlots)
	return uint(sum+maxUnits) <= 2*maxUnits
}

// hands are a vector's pulses on each track of a choice.
type hands struct {
	units  [8]units
	counts uint64 // as in a choice
}

// deal sorts the pulses of v onto the tracks of c, ascending.
func (h *hands) deal(c *choice, v *tally) {
	*h = hands{}
	total := uint64(0)
	for left := v.touched; left != 0; left &= left - 1 {
		slot := bits.TrailingZeros64(left) % maxSlots
		seat, value := c.seats[slot], int(v.values[slot])
		size, at := max(value, -value), 8*seat.track&63
		run := (everyUnit * unit(uint64(seat.position), bit(value < 0))).first(size)
		h.units[seat.track%8] |= run << (8 * (h.counts >> at) & 63)
		h.counts += uint64(size) << at
		total += uint64(size)
	}
	if total > maxUnits {
		h.counts = 0 // a count may have run into the next
	}
}
