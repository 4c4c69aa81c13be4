package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A pairTable is the fast twin of a format whose tracks have two pulses each, and whose
// parameters are the tracks' indices, whole or cut in two. It lists what the rules give. What
// it does not find goes to them, and they say what is wrong.
type pairTable struct {
	tracks            int
	highBits, lowBits uint // of an index; lowBits is 0 if it is whole
	vectors           [maxTracks][pairIndices]pairVector
	// Each track has keyBits of a sum of keys, and the same bits of a sum of counts.
	pulses  [maxSlots][5]struct{ key, count uint64 } // by the slot, and the value plus 2
	counts  uint64
	indices [1 << keyBits]uint16 // one more than the index, by the sum of two keys
}

// A pairVector has both its slots set to the sum if they are the same.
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
	tracks, wires := f.choices[0].tracks, f.joint.wires
	if len(f.choices) > 1 || f.joint.join != nil || slices.ContainsFunc(tracks, func(t track) bool { return t.pulses != 2 }) {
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

// unrank takes a dst and parameters of the right lengths, and reports whether those are in range.
func (table *pairTable) unrank(dst, parameters []int) bool {
	clear(dst)
	vectors := table.vectors[:table.tracks]
	highs, lows := parameters[:len(vectors)], parameters[len(parameters)-len(vectors):][:len(vectors)]
	var anyHigh, anyLow uint
	// A whole index is its own low part, with the weight 0.
	weight, lowWeight := uint(1)<<(table.lowBits&31), min(table.lowBits, 1)
	for t := range vectors {
		high, low := uint(highs[t]), uint(lows[t])*lowWeight
		anyHigh, anyLow = anyHigh|high, anyLow|low
		v := &vectors[t][(high*weight+low)%pairIndices]
		dst[v.slots[0]], dst[v.slots[1]] = int(v.values[0]), int(v.values[1])
	}
	return anyHigh>>(table.highBits&31) == 0 && anyLow < weight
}

// rank takes a dst of the right length, and reports whether it found the pulses.
func (table *pairTable) rank(dst []int, pulses []pulsepos.Pulse, slots int) bool {
	var keys, counts uint64
	for _, p := range pulses {
		if uint(p.Slot) >= uint(slots) || uint(p.Value+2) > 4 {
			return false
		}
		entry := &table.pulses[uint(p.Slot)%maxSlots][p.Value+2]
		keys, counts = keys+entry.key, counts+entry.count
	}
	found := counts == table.counts && len(pulses) <= 2*maxTracks
	var indices [maxTracks]int
	for t := range indices[:table.tracks] {
		indices[t], keys = int(table.indices[keys%(1<<keyBits)])-1, keys>>keyBits
		found = found && indices[t] >= 0
	}
	for t := 0; found && t < table.tracks; t++ {
		dst[len(dst)-table.tracks+t] = indices[t] & (1<<(table.lowBits&31) - 1)
		dst[t] = indices[t] >> (table.lowBits & 31)
	}
	return found
}
