package pulsepos

import (
	"math"
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewPVQ returns the vectors of [NewStacked] in the order of Opus CELT (RFC 6716,
// section 4.3.4.2): by the first value, which runs from k down to 0 and then from
// −k up to −1, then by the second in the same way, and so on.
func NewPVQ(n, k int) (*Codebook, error) {
	p, size, err := newPyramid(n, k)
	if err != nil {
		return nil, err
	}
	return newCodebook(Code{pvq: &pvq{p}}, n, size, stackedProfile(n, k))
}

// In a pvq, with k units left and m values to follow, a value v adds D(m,k−|v|−1) to the
// index, and D(m,k) more if it is negative. Both directions take O(n+k) steps.
type pvq struct{ pyramid }

func (p *pvq) rank(vector []int) (wide.Nat, error) {
	if p.table != nil {
		if x, ok := p.rankTabled(vector); ok {
			return wide.Nat{Lo: x}, nil
		}
	}
	if err := checkStacked(vector, p.k); err != nil {
		return wide.Nat{}, err
	}
	if p.pairs != nil {
		return p.rankPairs(vector), nil
	}
	var x wide.Nat
	walk := p.start
	for _, value := range vector {
		if value < 0 {
			x = x.Add(walk.Within)
		}
		for range max(value, -value) {
			walk.Shrink()
		}
		if x = x.Add(walk.Inside); walk.M > 0 {
			walk.DropSlot()
		}
	}
	return x, nil
}

// rankTabled also reports whether the vector is valid.
func (p *pvq) rankTabled(vector []int) (x uint64, ok bool) {
	table, left, width := p.table, p.k, p.k+2
	for slot, value := range vector {
		negative := value >> (bits.UintSize - 1)
		size := (value ^ negative) - negative
		if uint(size) > uint(left) {
			return 0, false
		}
		x += table[slot*width+left+1] & uint64(negative)
		left -= size
		x += table[slot*width+left]
	}
	return x, left == 0
}

func (p *pvq) unrank(dst []int, x wide.Nat) {
	if p.table != nil {
		p.unrankTabled(dst, x.Lo)
		return
	}
	if p.pairs != nil {
		p.unrankPairs(dst, pair{x.Lo, x.Hi})
		return
	}
	walk := p.start
	for slot := range dst {
		sign, before := 1, walk.K
		if !x.Less(walk.Within) {
			sign, x = -1, x.Sub(walk.Within)
		}
		for x.Less(walk.Inside) {
			walk.Shrink()
		}
		dst[slot] = sign * (before - walk.K)
		if x = x.Sub(walk.Inside); walk.M > 0 {
			walk.DropSlot()
		}
	}
}

func (p *pvq) unrankTabled(dst []int, x uint64) {
	clear(dst)
	// The entry at is D(m,left−1) in the slot's row.
	table, width := p.table, p.k+2
	slot, left, at := 0, p.k, p.k
	for ; left > 1; slot, at = slot+1, at+width {
		inside, within := table[at], table[at+1]
		if x-inside < within-inside {
			x -= inside
			continue
		}
		sign := 1
		if x >= within {
			sign, x = -1, x-within
		}
		size := 1
		for x < table[at-size] {
			size++
		}
		at, left = at-size, left-size
		x -= table[at]
		dst[slot] = sign * size
	}
	if left == 1 {
		// The last unit goes down the slots as +1, and comes back as −1.
		rest := len(dst) - slot
		place := min(int(x), 2*rest-1-int(x))
		dst[slot+place] = 1 - 2*min(int(x)-place, 1)
	}
}

func (p *pvq) rankPairs(vector []int) wide.Nat {
	var x pair
	terms, at, width := p.pairs, p.k, p.k+2
	for _, value := range vector {
		negative := value >> (bits.UintSize - 1)
		x = x.plus(terms[at+1], uint64(negative))
		at -= value ^ negative - negative
		x, at = x.plus(terms[at], math.MaxUint64), at+width
	}
	return wide.Nat{Lo: x.lo, Hi: x.hi}
}

func (p *pvq) unrankPairs(dst []int, x pair) {
	terms, at, width := p.pairs, p.k, p.k+2
	for slot := range dst {
		sign, before := 1, at
		if rest, below := x.minus(terms[at+1]); !below {
			sign, x = -1, rest
		}
		rest, below := x.minus(terms[at])
		for below {
			at--
			rest, below = x.minus(terms[at])
		}
		dst[slot], x, at = sign*(before-at), rest, at+width
	}
}
