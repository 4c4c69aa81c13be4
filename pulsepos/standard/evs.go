package standard

import (
	"fmt"
	"math/bits"
	"slices"
)

// evs lists the formats of 3GPP TS 26.445.
func evs() (list []*Format) {
	for _, kind := range []struct {
		// The pulses are spread evenly over four tracks. For each layout, fuller lists the tracks that
		// have one pulse more than the others. If it is nil, there is one layout, and those are the first tracks.
		fuller [][]int
		modes  map[int]int // the number of pulses, by the format's bits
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
	return track{slots, k, rule{writeEVS, readEVS, explainEVS}, stackedCounts[16][k]}
}

// evsWidth returns the bits of the index of a track with k pulses.
func evsWidth(k int) int { return bits.Len64(stackedCounts[16][k] - 1) }

// evsCodebook returns the format of width bits for the given number of pulses. It is one long number,
// sent as 16-bit words. Its lowest two bits are the layout, if there is a choice of layouts.
//
//	| the four tracks' indices, joined | layout |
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
		f.wiring.join, f.wiring.split, f.wiring.explain = f.concatenate, f.separate, f.explainConcatenation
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
	f.wiring.join, f.wiring.split, f.wiring.explain = j.join, j.split, j.explain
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

// concatenate joins the tracks of a codebook with fewer than eight pulses. It puts their indices side by side
// in the first digit. A track with no, one or two pulses takes 0, 5 or 9 bits.
//
//	| track 0 | track 1 | track 2 | track 3 |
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

// An evsJoint joins the four tracks of a codebook with eight pulses or more. A track's number of indices is
// not a power of two, so a field for each track would waste bits. One number in mixed radix would
// waste none, but is too long for 32-bit arithmetic. EVS does something between the two.
//
// Each track's index is cut into a low part, which is sent as it is, and a high part. The high parts
// are joined in mixed radix, track by track, in a number called the carry. After each step the carry gives
// up its lowest bits, which keeps it short. They fill the track's word, whose width is the field bits:
//
//	word t:     | bits from the carry | low part of track t |
//	the whole:  | what is left of the carry | word 3 | word 2 | word 1 | word 0 |
//
// With words of 8 bits, the order is 2, 3, 0, 1 instead.
type evsJoint struct {
	layouts []layout
	bits    int
}

// carryDigit is the digit that holds what is left of the carry at the end.
const carryDigit = 4

// These have the bits of a track's low part and the radix of its high part, by the track's number of pulses.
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

// writeEVS is EVS's rule for one track. It has no bit fields, but counts the vectors that come before
// the given one, so it wastes no index. It takes the pulses in ascending order, and the i-th, at the
// position p, adds V(p,i). The last pulse at each position first shifts the position's sign in:
//
//	| the index so far | minus |  +  V(p,i)
//
// For example, −1 +2 starts with 2·0 + 1 + V(1,1) = 3, and ends with 2·3 + 0 + V(2,2) = 14.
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
