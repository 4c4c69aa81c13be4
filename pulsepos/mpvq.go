package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewMPVQ returns the vectors of [NewStacked] in the order of Bluetooth LC3 and of EVS.
// Those codecs send two parameters: the index's lowest bit, which is 1 if the first
// pulse is negative, and the rest of the index.
func NewMPVQ(n, k int) (*Codebook, error) {
	size, err := stackedSize(n, k)
	if err != nil {
		return nil, err
	}
	return newCodebook(Code{mpvq: &mpvq{counting.NewDelannoy(n, k, size)}}, n, size, stackedProfile(n, k))
}

// An mpvq counts as a pvq does, but keeps each pulse's sign as one bit of the index. A slot
// with p pulses before it has the weight 2^p. It adds its weight if its value is negative. If it
// leaves k units for the m slots that follow, it also adds twice its weight times D(m,k−1).
type mpvq struct{ start counting.Delannoy }

func (p *mpvq) rank(vector []int) (index wide.Nat, err error) {
	if err := checkStacked(vector, p.start.K); err != nil {
		return index, err
	}
	rest, weight := p.start, wide.One
	for _, value := range vector {
		if value < 0 {
			index = index.Add(weight)
		}
		for range max(value, -value) {
			rest.TakeUnit()
		}
		doubled := weight.Add(weight)
		index = index.Add(doubled.Mul(rest.Fewer))
		if value != 0 {
			weight = doubled
		}
		rest.NextSlot()
	}
	return index, nil
}

func (p *mpvq) unrank(dst []int, index wide.Nat) {
	rest := p.start
	index, sign := takeSign(index)
	for slot := range dst {
		dst[slot] = 0
		for index.Less(rest.Fewer) {
			rest.TakeUnit()
			dst[slot] += sign
		}
		index = index.Sub(rest.Fewer)
		if dst[slot] != 0 {
			index, sign = takeSign(index)
		}
		rest.NextSlot()
	}
}

// takeSign takes the lowest bit off an index, as the sign of the next pulse.
func takeSign(index wide.Nat) (rest wide.Nat, sign int) {
	rest, minus := index.DivMod(wide.FromInt(2))
	return rest, 1 - 2*int(minus.Lo)
}
