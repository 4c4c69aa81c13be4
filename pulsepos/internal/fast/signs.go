package fast

import (
	"math/bits"
	"sync"
)

const (
	// maxSigns is the most signs that a signTable takes.
	maxSigns = 32
	// listedSigns is how many signs it looks up at once.
	listedSigns = 12
)

// A signTable ranks signs that are given as a mask: bit i is 1 if sign i is a minus. Among the masks with
// equally many bits set, colex order is their numerical order. So the table lists the indices for the
// first listedSigns signs, and each minus after those adds its entry of the trellis.
type signTable struct {
	// For d ≤ listedSigns signs, indices[2^d + mask] is the index, and masks[2^d + index] is the mask.
	indices, masks [2 << listedSigns]uint16
	// For d signs with m of them minus: C(d,m), and the number of masks with fewer minus signs.
	binomials, before [maxSigns + 1][maxSigns + 1]uint64
}

// signs returns the one signTable, which all codes share.
var signs = sync.OnceValue(func() *signTable {
	t := new(signTable)
	for d := range t.binomials {
		t.binomials[d][0] = 1
		for m := 1; m <= d; m++ {
			t.binomials[d][m] = t.binomials[d-1][m-1] + t.binomials[d-1][m]
			t.before[d][m] = t.before[d][m-1] + t.binomials[d][m-1]
		}
	}
	for d := range listedSigns + 1 {
		next := t.before[d] // the next index, by the number of minus signs
		for mask := range 1 << d {
			minus := bits.OnesCount(uint(mask))
			t.indices[1<<d+mask] = uint16(next[minus])
			t.masks[1<<d+next[minus]] = uint16(mask)
			next[minus]++
		}
	}
	return t
})

// rank returns the index of d signs.
func (t *signTable) rank(mask uint64, d int) uint64 {
	if d <= listedSigns {
		return uint64(t.indices[1<<uint(d)+mask])
	}
	return t.rankLong(mask, d)
}

func (t *signTable) rankLong(mask uint64, d int) uint64 {
	first := mask % (1 << listedSigns)
	minus := bits.OnesCount64(first)
	index := uint64(t.indices[1<<listedSigns+first]) - t.before[listedSigns][minus]
	for place := listedSigns; place < d; place++ {
		bit := mask >> place & 1
		minus += int(bit)
		index += t.binomials[place][minus] & -bit
	}
	return t.before[d][minus] + index
}

// unrank returns the mask of d signs.
func (t *signTable) unrank(index uint64, d int) (mask uint64) {
	if d <= listedSigns {
		return uint64(t.masks[1<<uint(d)+index])
	}
	return t.unrankLong(index, d)
}

func (t *signTable) unrankLong(index uint64, d int) (mask uint64) {
	minus := floor(t.before[d][:d+1], index)
	index -= t.before[d][minus]
	for place := d - 1; place >= listedSigns; place-- {
		term := t.binomials[place][minus]
		bit := atMost(term, index)
		index -= term & -uint64(bit)
		mask = 2*mask + uint64(bit)
		minus -= bit
	}
	return mask<<listedSigns | uint64(t.masks[1<<listedSigns+t.before[listedSigns][minus]+index])
}
