package standard

import (
	"math"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A track holds so many unit pulses, and has an index of its own.
type track struct {
	slots   []int // by position, which is the standard's number for a slot of the track
	pulses  int
	rule    rule
	indices uint64 // those from here on are invalid
}

// A rule is a standard's index of k pulses on one track. Its write takes them by ascending slot.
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

// A layout is the tracks of a format. Some formats have several, and send which one is used.
type layout struct {
	tracks []track
	places [maxSlots]struct{ track, position uint8 } // of each slot
	counts uint64                                    // the pulses of each track, a byte for each
}

// noTrack is the track of a slot that no track has.
const noTrack = maxTracks

func only(tracks ...track) []layout { return []layout{{tracks: tracks}} }

// prepare gives each slot to the last track that has it, and returns the tracks for a codebook.
func (l *layout) prepare() (book []pulsepos.Track) {
	for slot := range l.places {
		l.places[slot].track = noTrack
	}
	for i, t := range l.tracks {
		for position, slot := range t.slots {
			l.places[slot].track, l.places[slot].position = uint8(i), uint8(position)
		}
		l.counts += uint64(t.pulses) << (8 * i)
		if t.pulses > 0 {
			book = append(book, pulsepos.Track{Slots: t.slots, Pulses: t.pulses})
		}
	}
	return book
}

// byTrack has a vector's unit pulses on each track of a layout. They fit the layout if the
// counts are the layout's.
type byTrack struct {
	units  [8]units // those of noTrack too; with 8, an index needs no check
	counts uint64   // as in a layout
}

// sort puts pulses that are summed on the tracks of l.
func (b *byTrack) sort(l *layout, pulses []pulsepos.Pulse) {
	b.units = [8]units{}
	var counts, total uint64
	for _, p := range pulses {
		place, size := l.places[uint(p.Slot)%maxSlots], sizeOf(p.Value)
		stack := (everyUnit * unit(uint64(place.position), uint64(p.Value)>>63)).first(int(size))
		shift := 8 * place.track & 63
		b.units[place.track%8] = b.units[place.track%8].then(int(counts>>shift), stack)
		counts += size << shift
		total += size
	}
	b.counts = counts
	if total > maxUnits {
		b.counts = 0 // a count may have overflowed its byte
	}
}
