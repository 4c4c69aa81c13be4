package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/internal/fast"
)

// A pairTable is a fast path for the formats whose tracks have two pulses each, and whose
// parameters are the tracks' indices, whole or cut in two. It lists what the rules give. Whatever it
// does not find goes to the rules, which say what is wrong. It is two to four times as fast as they are.
type pairTable struct {
	fast.Pairs
	highBits, lowBits uint // of a track's index; lowBits is 0 if it is sent whole
}

// newPairTable returns nil if f is not of the kind.
func newPairTable(f *Format) *pairTable {
	tracks, wires := f.layouts[0].tracks, f.wiring.wires
	if len(f.layouts) > 1 || f.wiring.join != nil || slices.ContainsFunc(tracks, func(t track) bool { return t.pulses != 2 }) {
		return nil
	}
	table := &pairTable{highBits: uint(wires[0].width), lowBits: uint(wires[0].low)}
	list := make([][2]fast.Unit, 1<<(table.highBits+table.lowBits))
	for _, t := range tracks {
		for index := range list {
			both := t.rule.read(uint64(index), 2)
			for i, u := range [2]units{both, both.rest()} {
				list[index][i] = fast.Unit(1 + 2*u.position() + u.minus())
			}
		}
		table.AddTrack(t.slots, list)
	}
	return table
}

// unrank takes a dst and parameters of the right lengths. It reports false, and leaves dst as it
// was, if a parameter is out of range.
func (table *pairTable) unrank(dst, parameters []int) bool {
	tracks := table.Tracks
	// If the indices are sent whole, these are the same, and the mask keeps nothing of the lows.
	highs, lows := parameters[:len(tracks)], parameters[len(parameters)-len(tracks):][:len(tracks)]
	lowMask := -min(table.lowBits, 1)
	var anyHigh, anyLow uint
	for t := range tracks {
		anyHigh |= uint(highs[t])
		anyLow |= uint(lows[t])
	}
	if anyHigh>>(table.highBits&31)|anyLow&lowMask>>(table.lowBits&31) != 0 {
		return false
	}
	clear(dst)
	weight := uint(1) << (table.lowBits & 31)
	for t := range tracks {
		tracks[t].Put(dst, uint(highs[t])*weight+uint(lows[t])&lowMask)
	}
	return true
}

// rank takes a dst of the right length. It reports false, and leaves dst as it was, if it does
// not find the pulses.
func (table *pairTable) rank(dst []int, pulses []pulsepos.Pulse, slots int) bool {
	// With more pulses, a count could overflow into the next track's.
	if len(pulses) > 2*maxTracks {
		return false
	}
	var keys, counts uint64
	for _, p := range pulses {
		if uint(p.Slot) >= uint(slots) || uint(p.Value+2) > 4 {
			return false
		}
		term := &table.Terms[uint(p.Slot)%maxSlots][p.Value+2]
		keys += term.Keys
		counts += term.Counts
	}
	found, tracks := counts == table.Counts, table.Tracks
	var indices [maxTracks]int
	for t := 0; found && t < len(tracks); t++ {
		indices[t] = tracks[t].Index(keys)
		found = indices[t] >= 0
		keys >>= fast.KeyBits
	}
	for t := 0; found && t < len(tracks); t++ {
		// The low part comes first, because a whole index has the same place.
		dst[len(dst)-len(tracks)+t] = indices[t] & (1<<(table.lowBits&31) - 1)
		dst[t] = indices[t] >> (table.lowBits & 31)
	}
	return found
}
