package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewMPVQ returns the vectors of [NewStacked] in the order of Bluetooth LC3 and of EVS.
// Those codecs send two parameters: the index's lowest bit, which is 1 if the first
// pulse is negative, and the rest of the index.
func NewMPVQ(n, k int) (*Codebook, error) {
	p, size, err := newPyramid(n, k)
	if err != nil {
		return nil, err
	}
	return newCodebook(Code{mpvq: &mpvq{p}}, n, size, stackedProfile(n, k))
}

// An mpvq interleaves the signs with the sizes. Pulse p, counted from 0, adds 2^p to the
// index if it is negative. A slot that leaves k units for m more values adds D(m,k−1),
// doubled once and again for each pulse before the slot. Both directions take O(n+k) steps.
type mpvq struct{ pyramid }

func (p *mpvq) rank(vector []int) (x wide.Nat, err error) {
	if err := checkStacked(vector, p.k); err != nil {
		return x, err
	}
	if p.table != nil {
		return wide.Nat{Lo: p.rankTabled(vector)}, nil
	}
	walk, weight := p.start, wide.One
	for _, value := range vector {
		for range max(value, -value) {
			walk.Shrink()
		}
		doubled := weight.Add(weight)
		if x = x.Add(walk.Inside.Mul(doubled)); value < 0 {
			x = x.Add(weight)
		}
		if value != 0 {
			weight = doubled
		}
		if walk.M > 0 {
			walk.DropSlot()
		}
	}
	return x, nil
}

func (p *mpvq) rankTabled(vector []int) (x uint64) {
	at, width, weight := p.k, p.k+2, uint64(1)
	for _, value := range vector {
		size := max(value, -value)
		at -= size
		x += weight * (2*p.table[at] + uint64(value)>>63)
		at, weight = at+width, weight<<min(uint(size), 1)
	}
	return x
}

func (p *mpvq) unrank(dst []int, x wide.Nat) {
	if p.table != nil {
		p.unrankTabled(dst, x.Lo)
		return
	}
	walk, two := p.start, wide.FromInt(2)
	x, minus := x.DivMod(two)
	for slot := range dst {
		before := walk.K
		for x.Less(walk.Inside) {
			walk.Shrink()
		}
		dst[slot] = (before - walk.K) * (1 - 2*int(minus.Lo))
		if x = x.Sub(walk.Inside); dst[slot] != 0 {
			x, minus = x.DivMod(two)
		}
		if walk.M > 0 {
			walk.DropSlot()
		}
	}
}

func (p *mpvq) unrankTabled(dst []int, x uint64) {
	x, minus := x>>1, int(x&1)
	at, width := p.k, p.k+2
	for slot := range dst {
		size := 0
		for x < p.table[at-size] {
			size++
		}
		dst[slot] = size * (1 - 2*minus)
		if x -= p.table[at-size]; size > 0 {
			x, minus = x>>1, int(x&1)
		}
		at += width - size
	}
}
