package histogram

import (
	"math/bits"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// The signs of d pulses are a word of 0 for plus and 1 for minus. It is numbered among all
// of its length: first by its number of minus signs, then by the multilevel coder.

// RankSigns returns the index of signs.
func RankSigns(signs []int) (x wide.Nat) {
	d, minus, words := len(signs), counting.Sum(signs), wide.One
	for m := range minus {
		x, words = x.Add(words), words.Scale(d-m, m+1)
	}
	return x.Add(RankWord(signs, Histogram{[]int{0, 1}, []int{d - minus, minus}}))
}

// UnrankSigns inverts RankSigns.
func UnrankSigns(dst []int, x wide.Nat) {
	d, minus, words := len(dst), 0, wide.One
	for ; !x.Less(words); minus++ {
		x, words = x.Sub(words), words.Scale(d-minus, minus+1)
	}
	UnrankWord(dst, x, Histogram{[]int{0, 1}, []int{d - minus, minus}}, words)
}

const (
	// MaxMaskSigns is the most signs that a SignTable takes.
	MaxMaskSigns = 32
	// listedSigns is how many of them it looks up at once.
	listedSigns = 12
)

// A SignTable is RankSigns and UnrankSigns for signs that are the bits of a mask, the first
// lowest. Among the masks with so many bits set, colex order is their numerical order.
type SignTable struct {
	// For up to listedSigns, at 2^d plus a mask or an index.
	indices, masks [2 << listedSigns]uint16
	// C(d,m), and the sum of those with a smaller m.
	binomials, before [MaxMaskSigns + 1][MaxMaskSigns + 1]uint64
}

// Signs returns the one SignTable.
var Signs = sync.OnceValue(func() *SignTable {
	t := new(SignTable)
	for d := range t.binomials {
		t.binomials[d][0] = 1
		for m := 1; m <= d; m++ {
			t.binomials[d][m], t.before[d][m] = t.binomials[d-1][m-1]+t.binomials[d-1][m], t.before[d][m-1]+t.binomials[d][m-1]
		}
		next := t.before[d]
		for mask := 0; d <= listedSigns && mask < 1<<d; mask++ {
			index := &next[bits.OnesCount(uint(mask))]
			t.indices[1<<d+mask], t.masks[1<<d+*index] = uint16(*index), uint16(mask)
			*index++
		}
	}
	return t
})

// Rank returns the index of d signs.
func (t *SignTable) Rank(mask uint64, d int) uint64 {
	if d <= listedSigns {
		return uint64(t.indices[1<<uint(d)+mask])
	}
	return t.rankLong(mask, d)
}

func (t *SignTable) rankLong(mask uint64, d int) uint64 {
	low := mask % (1 << listedSigns)
	minus := bits.OnesCount64(low)
	x := uint64(t.indices[1<<listedSigns+low]) - t.before[listedSigns][minus]
	for at := listedSigns; at < d; at++ {
		set := mask >> at & 1
		minus += int(set)
		x += t.binomials[at][minus] & -set
	}
	return x + t.before[d][minus]
}

// Unrank inverts Rank.
func (t *SignTable) Unrank(x uint64, d int) (mask uint64) {
	if d <= listedSigns {
		return uint64(t.masks[1<<uint(d)+x])
	}
	return t.unrankLong(x, d)
}

func (t *SignTable) unrankLong(x uint64, d int) (mask uint64) {
	minus := counting.Floor(t.before[d][:d+1], x)
	x -= t.before[d][minus]
	for at := d - 1; at >= listedSigns; at-- {
		term := t.binomials[at][minus]
		_, unset := bits.Sub64(x, term, 0)
		x, mask, minus = x-term&(unset-1), 2*mask+1-unset, minus-1+int(unset)
	}
	return mask<<listedSigns | uint64(t.masks[1<<listedSigns+t.before[listedSigns][minus]+x])
}
