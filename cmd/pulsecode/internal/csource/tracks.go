package csource

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func (p *program) tracks(code codespec.Code) {
	// A track without pulses adds nothing to the index.
	tracks := slices.DeleteFunc(slices.Clone(code.Tracks), func(t pulsepos.Track) bool { return t.Pulses == 0 })
	stacks, pulses, weights := make([]stack, len(tracks)), make([]int, len(tracks)), make([]uint64, len(tracks))
	weight := big.NewInt(1)
	for t, track := range slices.Backward(tracks) {
		stacks[t] = stack{len(track.Slots), track.Pulses}
		pulses[t], weights[t] = track.Pulses, weight.Uint64()
		_, size := stacks[t].starts()
		weight.Mul(weight, size)
	}
	if len(stacks) == 1 && stacks[0].n == code.N {
		p.body = "stacked" // one track has every slot
	} else if len(stacks) > 0 {
		p.Tracks, p.AllPulses = len(tracks), code.Book.Profile().MaxPulses
		p.tables["track_pulses"], p.tables["track_weights"] = flat(pulses), flat(weights)
		p.addPlaces(tracks)
		p.addTrackSlots(tracks)
	}
	kind := "uneven"
	if code.Interleaved() {
		kind = "interleaved"
	}
	p.stacking(code, fmt.Sprintf("%s signed unit pulses on %s tracks, in %d slots", commas(code.Lists[0]), kind, code.N), stacks)
}

// addPlaces adds the way from a slot of the vector to its track, and to its place in that track.
func (p *program) addPlaces(tracks []pulsepos.Track) {
	var list []int
	begins := []int{0}
	for _, track := range tracks {
		list = append(list, track.Slots...)
		begins = append(begins, len(list))
	}
	places := slices.Repeat([]int{len(list)}, p.N)
	for place, slot := range list {
		places[slot] = place
	}
	p.Unlisted = len(list) < p.N
	p.tables["track_begins"], p.tables["places"] = flat(begins), flat(places)
}

// addTrackSlots adds the way back. That is a first slot and a step for each track, or the list of all
// slots if some track has no such step.
func (p *program) addTrackSlots(tracks []pulsepos.Track) {
	var firsts, steps []int
	var lists [][]int
	even := true
	for _, track := range tracks {
		first := track.Slots[0]
		step := track.Slots[min(1, len(track.Slots)-1)] - first
		for i, slot := range track.Slots {
			even = even && slot == first+i*step
		}
		firsts = append(firsts, first)
		steps = append(steps, step)
		lists = append(lists, track.Slots)
	}
	if even {
		p.tables["track_firsts"], p.tables["track_steps"] = flat(firsts), flat(steps)
	} else {
		p.tables["track_slots"] = flat(lists...)
	}
}
