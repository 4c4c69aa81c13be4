package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A pairTable is a fast path for the formats whose tracks have two pulses each, and whose
// parameters are the tracks' indices, whole or cut in two. It lists what the rules give. Whatever it
// does not find goes to the rules, which say what is wrong. It is two to four times as fast as they are.
//
// To rank, it needs no sorting. Each unit pulse has a key, and the sum of two keys tells which
// pair they are. One uint64 holds such a sum for every track, in keyBits each.
type pairTable struct {
	tracks            int
	highBits, lowBits uint // of a track's index; lowBits is 0 if it is sent whole
	vectors           [maxTracks][pairIndices]pairVector

	// pulses has, by the slot and by the value plus 2, what a pulse adds to the sums of
	// keys and to the tracks' counts of unit pulses, which are packed in the same way.
	pulses  [maxSlots][5]struct{ key, count uint64 }
	counts  uint64               // 2 for each track
	indices [1 << keyBits]uint16 // one more than the index, by the sum of two keys
}

// A pairVector is a track's two pulses. If they share a slot, both values are their sum.
type pairVector struct {
	slots  [2]uint8
	values [2]int8
}

const pairIndices, keyBits = 1 << 9, 12

// unitKeys has a key for each position and sign. It is the Mian–Chowla sequence, in which no
// two pairs have the same sum.
var unitKeys = [16][2]uint64{
	{1, 2}, {4, 8}, {13, 21}, {31, 45}, {66, 81}, {97, 123}, {148, 182}, {204, 252},
	{290, 361}, {401, 475}, {565, 593}, {662, 775}, {822, 916}, {970, 1016}, {1159, 1312}, {1395, 1523},
}

// newPairTable returns nil if f is not of the kind. All its tracks have one rule.
func newPairTable(f *Format) *pairTable {
	tracks, wires := f.layouts[0].tracks, f.wiring.wires
	if len(f.layouts) > 1 || f.wiring.join != nil || slices.ContainsFunc(tracks, func(t track) bool { return t.pulses != 2 }) {
		return nil
	}
	table := &pairTable{tracks: len(tracks), highBits: uint(wires[0].width), lowBits: uint(wires[0].low)}
	for i, t := range tracks {
		for index := range 1 << (table.highBits + table.lowBits) {
			a := t.rule.read(uint64(index), 2)
			b := a.rest()
			v := pairVector{[2]uint8{uint8(t.slots[a.position()]), uint8(t.slots[b.position()])}, [2]int8{int8(a.sign()), int8(b.sign())}}
			if a.position() == b.position() {
				v.values = [2]int8{2 * v.values[0], 2 * v.values[0]}
			}
			table.vectors[i][index] = v
			table.indices[unitKeys[a.position()][a.minus()]+unitKeys[b.position()][b.minus()]] = uint16(index + 1)
		}
		for position, slot := range t.slots {
			for value := -2; value <= 2; value++ {
				entry := &table.pulses[slot][value+2]
				entry.count = sizeOf(value) << (keyBits * i)
				entry.key = entry.count * unitKeys[position][bit(value < 0)]
			}
		}
		table.counts += 2 << (keyBits * i)
	}
	return table
}

// unrank takes a dst and parameters of the right lengths. It reports false, and leaves dst as it
// was, if a parameter is out of range.
func (table *pairTable) unrank(dst, parameters []int) bool {
	vectors := table.vectors[:table.tracks]
	// If the indices are sent whole, these are the same, and the mask keeps nothing of the lows.
	highs, lows := parameters[:len(vectors)], parameters[len(parameters)-len(vectors):][:len(vectors)]
	lowMask := -min(table.lowBits, 1)
	var anyHigh, anyLow uint
	for t := range vectors {
		anyHigh |= uint(highs[t])
		anyLow |= uint(lows[t])
	}
	if anyHigh>>(table.highBits&31)|anyLow&lowMask>>(table.lowBits&31) != 0 {
		return false
	}
	clear(dst)
	weight := uint(1) << (table.lowBits & 31)
	for t := range vectors {
		v := &vectors[t][(uint(highs[t])*weight+uint(lows[t])&lowMask)%pairIndices]
		dst[v.slots[0]] = int(v.values[0])
		dst[v.slots[1]] = int(v.values[1])
	}
	return true
}

// rank takes a dst of the right length. It reports false, and leaves dst as it was, if it does
// not find the pulses.
func (table *pairTable) rank(dst []int, pulses []pulsepos.Pulse, slots int) bool {
	// With more pulses, a sum could overflow into the next track's.
	if len(pulses) > 2*maxTracks {
		return false
	}
	var keys, counts uint64
	for _, p := range pulses {
		if uint(p.Slot) >= uint(slots) || uint(p.Value+2) > 4 {
			return false
		}
		entry := &table.pulses[uint(p.Slot)%maxSlots][p.Value+2]
		keys += entry.key
		counts += entry.count
	}
	found := counts == table.counts
	var indices [maxTracks]int
	for t := range indices[:table.tracks] {
		indices[t] = int(table.indices[keys%(1<<keyBits)]) - 1
		found = found && indices[t] >= 0
		keys >>= keyBits
	}
	for t := 0; found && t < table.tracks; t++ {
		// The low part comes first, because a whole index has the same place.
		dst[len(dst)-table.tracks+t] = indices[t] & (1<<(table.lowBits&31) - 1)
		dst[t] = indices[t] >> (table.lowBits & 31)
	}
	return found
}
