package standard

import (
	"math"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A track is some of a format's slots, with a fixed number of unit pulses on them. The standards
// number a track's slots from 0, and call those numbers positions.
type track struct {
	slots   []int // by position
	pulses  int
	rule    rule
	indices uint64 // the track's index must be below this
}

// A rule is a standard's way to turn k pulses on one track into an index, and back. The pulses that
// write gets are in the order of their slots.
type rule struct {
	write func(u units, k int) uint64
	read  func(index uint64, k int) units
	// explain shows how the pulses u of the track t give the index.
	explain func(p *page, t *track, u units, index uint64)
}

func newTrack(slots []int, pulses int, r rule) track { return track{slots, pulses, r, math.MaxUint64} }

// grid returns the slots below n that are one of firsts plus a multiple of step, in ascending order.
func grid(n, step int, firsts ...int) (slots []int) {
	for base := 0; base < n; base += step {
		for _, first := range firsts {
			slots = append(slots, base+first)
		}
	}
	return slots
}

// interleave divides n slots among T tracks, where T is len(pulses). Track t gets the slots t, t+T, t+2T
// and so on, pulses[t] pulses, and the rule r.
func interleave(n int, r rule, pulses ...int) (tracks []track) {
	for t, count := range pulses {
		tracks = append(tracks, newTrack(grid(n, len(pulses), t), count, r))
	}
	return tracks
}

// A layout is one way to divide a format's slots and pulses among tracks. Some formats have several
// layouts, and send the number of the one that is used.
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

// A byTrack is a vector's unit pulses, sorted onto the tracks of a layout. The vector fits the
// layout if counts equals the layout's counts.
type byTrack struct {
	units  [8]units // by track, noTrack too; a length of 8 spares the bounds check
	counts uint64   // as in a layout
}

// sort puts pulses on the tracks of l. They must pass areSummed.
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
