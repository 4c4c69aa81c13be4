package standard

import (
	"encoding/binary"
	"math"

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

// hands are a vector's pulses on each track of a choice.
type hands struct {
	units  [maxTracks]units
	counts uint64 // as in a choice
}

// deal sorts tidy pulses onto the tracks of c.
func (h *hands) deal(c *choice, pulses []pulsepos.Pulse) {
	// Each pulse is written eight times from its track's end on, and the next cuts that short.
	// Adding to the lists in place would make each pulse wait for the one before.
	var lists [8 * 32]byte
	var counts, total uint64
	for _, p := range pulses {
		seat, size := c.seats[uint(p.Slot)%maxSlots], sizeOf(p.Value)
		at := 8 * seat.track & 63
		end := 32*uint(seat.track%8) + uint(counts>>at)%16
		binary.LittleEndian.PutUint64(lists[end:], uint64(everyUnit*unit(uint64(seat.position), uint64(p.Value)>>63)))
		counts, total = counts+size<<at, total+size
	}
	// With more, a count may have run into the next.
	if h.counts = counts; total > maxUnits {
		h.counts = 0
	}
	for t := range c.tracks {
		h.units[t] = units(binary.LittleEndian.Uint64(lists[32*t:])).first(int(byte(counts >> (8 * t))))
	}
}
