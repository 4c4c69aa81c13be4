package standard

import (
	"fmt"
	"math/bits"
	"slices"
)

// evs lists the formats of 3GPP TS 26.445.
func evs() (list []*Format) {
	for _, kind := range []struct {
		// fuller lists the tracks that have one pulse more, for each layout. Without it they are the first ones.
		fuller [][]int
		modes  map[int]int // the pulses, by the bits
	}{
		{nil, map[int]int{
			15: 3, 20: 4, 24: 5, 28: 6, 32: 7, 36: 8, 40: 9, 43: 10, 47: 11, 50: 12, 53: 13, 56: 14, 59: 15, 62: 16, 65: 17,
			68: 18, 70: 19, 73: 20, 75: 21, 78: 22, 80: 23, 83: 24, 85: 25, 87: 26, 89: 27, 92: 28, 94: 29, 96: 30, 98: 31,
		}},
		{[][]int{{0, 2}}, map[int]int{10: 2}},
		{[][]int{{0}, {1}, {2}, {3}}, map[int]int{7: 1, 26: 5, 55: 13}},
		{[][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, map[int]int{12: 2, 30: 6, 46: 10, 58: 14}},
		{[][]int{{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}}, map[int]int{17: 3, 34: 7, 49: 11, 61: 15}},
	} {
		for width, pulses := range kind.modes {
			fuller := kind.fuller
			if fuller == nil {
				fuller = [][]int{[]int{0, 1, 2}[:pulses%4]}
			}
			list = append(list, evsCodebook(width, pulses, fuller))
		}
	}
	slices.SortFunc(list, func(a, b *Format) int { return a.Bits() - b.Bits() })
	list = append(list, wired(singles("evs-single-7", 64, [][]int{grid(64, 1, 0)}), []span{{0, 0, 7}}))
	for k := 1; k <= 8; k++ {
		f := &Format{name: fmt.Sprint("evs-track-", k), slots: 16, layouts: only(evsTrack(grid(16, 1, 0), k))}
		list = append(list, wired(f, []span{{0, 0, evsWidth(k)}}))
	}
	return list
}

func evsTrack(slots []int, k int) track {
	return track{slots, k, rule{writeEVS, readEVS}, stackedCounts[16][k]}
}

func evsWidth(k int) int { return bits.Len64(stackedCounts[16][k] - 1) }

func evsCodebook(width, pulses int, fuller [][]int) *Format {
	f := &Format{name: fmt.Sprint("evs-", width), slots: 64, layouts: make([]layout, len(fuller))}
	for i := range f.layouts {
		for t := range 4 {
			k := pulses/4 + int(bit(slices.Contains(fuller[i], t)))
			f.layouts[i].tracks = append(f.layouts[i].tracks, evsTrack(grid(64, 4, t), k))
		}
	}
	selector := span{layoutDigit, 0, bits.Len(uint(len(fuller) - 1))}
	width -= selector.width
	switch {
	case pulses < 8:
		f.wiring.join, f.wiring.split = f.concatenate, f.separate
		return wired(f, words(selector, span{0, 0, width})...)
	case f.name == "evs-43":
		return evs43(f)
	}
	j := &evsJoint{f.layouts, 8}
	if pulses > 28 {
		j.bits = 24
	} else if pulses >= 16 {
		j.bits = 16
	}
	f.wiring.join, f.wiring.split = j.join, j.split
	number, order := []span{selector}, []int{0, 1, 2, 3}
	if j.bits == 8 {
		order = []int{1, 0, 3, 2}
	}
	for _, t := range order {
		number = append(number, span{t, 0, min(j.bits, width)})
		width -= min(j.bits, width)
	}
	return wired(f, words(append(number, span{carryDigit, 0, width})...)...)
}

// concatenate puts the tracks' indices side by side in the first digit, track 0 highest.
func (f *Format) concatenate(d digits) digits {
	joined := digits{layoutDigit: d[layoutDigit]}
	for i, t := range f.layouts[d[layoutDigit]].tracks {
		joined[0] = joined[0]<<evsWidth(t.pulses) | d[i]
	}
	return joined
}

func (f *Format) separate(d digits) digits {
	joined := d[0]
	for i, t := range slices.Backward(f.layouts[d[layoutDigit]].tracks) {
		d[i] = field(joined, 0, evsWidth(t.pulses))
		joined >>= evsWidth(t.pulses)
	}
	return d
}

// An evsJoint is EVS's joint index of the four tracks. Each track's index is cut into a low part,
// which is sent as it is, and a high part. The high parts are joined in mixed radix, track by track.
// To keep that number short, each step moves its lowest bits out, to fill the track's low
// part up to so many bits.
type evsJoint struct {
	layouts []layout
	bits    int
}

// carryDigit holds what is left of that number at the end.
const carryDigit = 4

// By a track's pulses: the bits of its low part, and the radix of its high part.
var (
	evsLow   = [...]int{2: 8, 5, 7, 11, 13, 15, 16}
	evsRadix = [...]uint64{2: 2, 172, 345, 140, 190, 223, 463}
)

func (j *evsJoint) join(d digits) digits {
	tracks := j.layouts[d[layoutDigit]].tracks
	carry := d[0] >> evsLow[tracks[0].pulses]
	for t := range tracks {
		if t < 3 {
			next := tracks[t+1].pulses
			carry = carry*evsRadix[next] + d[t+1]>>evsLow[next]
		}
		low := evsLow[tracks[t].pulses]
		d[t] = field(carry, 0, j.bits-low)<<low | field(d[t], 0, low)
		carry >>= j.bits - low
	}
	d[carryDigit] = carry
	return d
}

func (j *evsJoint) split(d digits) digits {
	tracks, carry := j.layouts[d[layoutDigit]].tracks, d[carryDigit]
	for t := 3; t >= 0; t-- {
		low := evsLow[tracks[t].pulses]
		carry = carry<<(j.bits-low) | d[t]>>low
		d[t] = field(d[t], 0, low)
		if t < 3 {
			next := tracks[t+1].pulses
			d[t+1] |= carry % evsRadix[next] << evsLow[next]
			carry /= evsRadix[next]
		}
	}
	d[0] |= carry << evsLow[tracks[0].pulses]
	return d
}

// writeEVS is EVS's index of one track. The i-th pulse, at position p, adds stackedCounts[p][i].
// Just before the last pulse of each position, the index is doubled to take that position's sign.
func writeEVS(u units, k int) (index uint64) {
	for i := 1; i <= k; i, u = i+1, u.rest() {
		if i == k || u.rest().position() != u.position() {
			index = 2*index + u.minus()
		}
		index += stackedCounts[u.position()][i]
	}
	return index
}

func readEVS(index uint64, k int) (u units) {
	for position := uint64(15); k > 0; position-- {
		var minus uint64
		for first := true; k > 0 && index >= stackedCounts[position][k]; k, first = k-1, false {
			index -= stackedCounts[position][k]
			if first {
				index, minus = index/2, index%2
			}
			u = unit(position, minus).then(1, u)
		}
	}
	return u
}
