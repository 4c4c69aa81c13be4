package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewPVQ returns the vectors of [NewStacked] in the order of Opus CELT (RFC 6716,
// section 4.3.4.2): by the first value, which runs from k down to 0 and then from
// −k up to −1, then by the second in the same way, and so on.
func NewPVQ(n, k int) (*Codebook, error) {
	size, err := stackedSize(n, k)
	if err != nil {
		return nil, err
	}
	return newCodebook(Code{pvq: &pvq{counting.NewDelannoy(n, k, size)}}, n, size, stackedProfile(n, k))
}

// A pvq goes through the slots, and counts at each the vectors that have an earlier value there.
// Let D(m,k) be the number of vectors of m values whose sizes sum to at most k. With k units left
// and m slots to follow, a value v comes after the D(m,k−|v|−1) vectors that have a larger value of
// its sign. If it is negative, it also comes after the D(m,k) whose value is not.
type pvq struct{ start counting.Delannoy }

func (p *pvq) rank(vector []int) (index wide.Nat, err error) {
	if err := checkStacked(vector, p.start.K); err != nil {
		return index, err
	}
	rest := p.start
	for _, value := range vector {
		if value < 0 {
			index = index.Add(rest.AtMost)
		}
		for range max(value, -value) {
			rest.TakeUnit()
		}
		index = index.Add(rest.Fewer)
		rest.NextSlot()
	}
	return index, nil
}

func (p *pvq) unrank(dst []int, index wide.Nat) {
	rest := p.start
	for slot := range dst {
		sign := 1
		if !index.Less(rest.AtMost) {
			sign = -1
			index = index.Sub(rest.AtMost)
		}
		dst[slot] = 0
		for index.Less(rest.Fewer) {
			rest.TakeUnit()
			dst[slot] += sign
		}
		index = index.Sub(rest.Fewer)
		rest.NextSlot()
	}
}
