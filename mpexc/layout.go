package mpexc

import (
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// A layout is a codebook's tracks, as the search takes them.
//
// The pulses are placed in rounds. In a round, each of its tracks gets one pulse, in any order. So at every
// step the partial vectors have about the same tracks filled, and their scores can be compared.
type layout struct {
	trackOf []int    // of each slot
	bits    []uint32 // for each slot, its track's bit in a round's mask; 0 if it is on no track
	rounds  []round
}

// A round takes its tracks from one group of 32 tracks, so that each has a bit of its own in the mask.
type round struct {
	group  int
	tracks uint32
}

const groupTracks = 32

// This does not compile unless the kernel tells all slots apart.
const _ = uint(kernel.MaxSlots - MaxSlots)

func newLayout(n int, tracks []pulsepos.Track) *layout {
	l := &layout{trackOf: make([]int, n), bits: make([]uint32, kernel.Padded(n))}
	most := 0
	for t, track := range tracks {
		most = max(most, track.Pulses)
		for _, slot := range track.Slots {
			l.trackOf[slot], l.bits[slot] = t, 1<<(t%groupTracks)
		}
	}
	// The tracks that lack the most pulses go first.
	for lacking := most; lacking > 0; lacking-- {
		for first := 0; first < len(tracks); first += groupTracks {
			r := round{group: first / groupTracks}
			for bit, track := range tracks[first:min(first+groupTracks, len(tracks))] {
				if track.Pulses >= lacking {
					r.tracks |= 1 << bit
				}
			}
			if r.tracks != 0 {
				l.rounds = append(l.rounds, r)
			}
		}
	}
	return l
}

func (l *layout) groupOf(slot int) int { return l.trackOf[slot] / groupTracks }
