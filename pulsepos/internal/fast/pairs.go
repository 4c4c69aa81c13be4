package fast

import "cmp"

// Pairs lists every vector of some tracks that hold one or two unit pulses each. It serves the code
// tracks and the standards' formats, which number a track's vectors in different ways.
// For tracks of 2, 2, 1 and 1 pulses it is 3 to 8 times as fast as a Signed for each track.
//
// To rank, it needs no sorting. Each unit pulse has a key, and the sum of two keys tells which
// pair they are. One uint64 holds such a sum for every track, in KeyBits each.
type Pairs struct {
	Tracks []PairTrack
	// Terms has what a pulse adds to the Sums, by its slot and by its value plus 2.
	Terms [PairSlots][5]Sums
	// Counts is what Sums.Counts comes to for a valid vector.
	Counts uint64
}

// The limits of Pairs, and the bits that a track has in Sums.
const (
	PairSlots     = 64
	PairTracks    = 5
	PairPositions = 16
	KeyBits       = 12
)

// Sums has each track's sum of keys and its number of unit pulses, the first track's lowest.
type Sums struct{ Keys, Counts uint64 }

// A Unit is a unit pulse on a track: 1 + 2·position, and 1 more for minus. 0 is no pulse.
type Unit uint8

// unitKeys has the key of each Unit. It is the Mian–Chowla sequence, in which no two pairs have the same sum.
var unitKeys = [1 + 2*PairPositions]uint64{
	0, 1, 2, 4, 8, 13, 21, 31, 45, 66, 81, 97, 123, 148, 182, 204, 252,
	290, 361, 401, 475, 565, 593, 662, 775, 822, 916, 970, 1016, 1159, 1312, 1395, 1523,
}

// A PairTrack has the vectors of one track.
type PairTrack struct {
	vectors [2 * PairPositions * PairPositions]struct {
		slots  [2]uint8
		values [2]int8 // if the slots are the same, the second value is the whole of it
	}
	indices []uint16 // for each sum of two keys, the vector's index plus one, or 0 if there is none
	size    uint64
}

// AddTrack adds a track with a slot for each position. The list has its vectors in the order of their indices.
func (p *Pairs) AddTrack(slots []int, list [][2]Unit) {
	t, weight := PairTrack{indices: make([]uint16, 2*unitKeys[2*len(slots)]+1), size: uint64(len(list))}, uint64(1)<<(KeyBits*len(p.Tracks))
	for index, units := range list {
		v := &t.vectors[index]
		for i, unit := range [2]Unit{units[0], cmp.Or(units[1], units[0])} {
			v.slots[i], v.values[i] = uint8(slots[(unit-1)/2]), 2*int8(unit%2)-1
		}
		if units[0] == units[1] {
			v.values[1] *= 2
		}
		t.indices[unitKeys[units[0]]+unitKeys[units[1]]] = uint16(index + 1)
	}
	for position, slot := range slots {
		plus, minus := weight*unitKeys[1+2*position], weight*unitKeys[2+2*position]
		p.Terms[slot] = [5]Sums{{2 * minus, 2 * weight}, {minus, weight}, {}, {plus, weight}, {2 * plus, 2 * weight}}
	}
	p.Tracks, p.Counts = append(p.Tracks, t), p.Counts+weight*uint64(1+min(list[0][1], 1))
}

// Index returns the track's index, or −1. Its sum must be lowest in keys, and its number of pulses must have been checked.
func (t *PairTrack) Index(keys uint64) int { return int(t.indices[keys%(1<<KeyBits)]) - 1 }

// Put sets the track's pulses in dst, whose other values it leaves.
func (t *PairTrack) Put(dst []int, index uint) {
	v := &t.vectors[index%uint(len(t.vectors))]
	dst[v.slots[0]] = int(v.values[0])
	dst[v.slots[1]] = int(v.values[1])
}

// StackedList returns the vectors of a stacked code of one or two pulses, in its order.
func StackedList(positions, pulses int) [][2]Unit {
	list := make([][2]Unit, 0, 2*positions*positions)
	for signs := 0; signs < 4 && pulses == 2; signs++ {
		for high := range positions {
			for low := range high {
				list = append(list, [2]Unit{Unit(1 + 2*low + signs%2), Unit(1 + 2*high + signs/2)})
			}
		}
	}
	for i := range 2 * positions {
		unit := Unit(1 + 2*(i%positions) + i/positions)
		list = append(list, [2]Unit{unit, unit * Unit(pulses-1)})
	}
	return list
}

// Rank returns the index of a vector whose slots all have a track, if it is in the code. The tracks'
// indices are its digits, the first most significant.
func (p *Pairs) Rank(vector []int) (index uint64, known bool) {
	var keys, counts uint64
	for slot, value := range vector[:min(len(vector), PairSlots)] {
		if uint(value+2) > 4 {
			return 0, false
		}
		keys += p.Terms[slot][value+2].Keys
		counts += p.Terms[slot][value+2].Counts
	}
	for i := 0; i < len(p.Tracks) && counts == p.Counts; i++ {
		index = index*p.Tracks[i].size + uint64(p.Tracks[i].Index(keys))
		keys >>= KeyBits
	}
	return index, counts == p.Counts
}

// Unrank fills dst with the vector of index. It is the inverse of Rank.
func (p *Pairs) Unrank(dst []int, index uint64) {
	clear(dst)
	for i := len(p.Tracks) - 1; i > 0; i-- {
		t := &p.Tracks[i]
		t.Put(dst, uint(index%t.size))
		index /= t.size
	}
	p.Tracks[0].Put(dst, uint(index))
}
