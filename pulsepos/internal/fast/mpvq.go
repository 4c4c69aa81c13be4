package fast

// An MPVQ is an mpvq code of up to 64 bits, as all those of LC3 and EVS are.
// For (16,8) it ranks 18 times as fast as the plain form, and unranks 5 times as fast.
type MPVQ struct {
	k     int
	table []uint64
}

// NewMPVQ returns nil if the table would take more than budget bytes.
func NewMPVQ(n, k, budget int) *MPVQ {
	if table := delannoyTable(n, k, budget); table != nil {
		return &MPVQ{k, lowHalves(table)}
	}
	return nil
}

// Rank returns the index of a vector, if it is in the code.
func (p *MPVQ) Rank(vector []int) (index uint64, known bool) {
	row, left, weight := 0, p.k, uint64(1)
	for _, value := range vector {
		negative := signMask(value)
		size := withSign(value, negative)
		if uint(size) > uint(left) {
			return 0, false
		}
		left -= size
		index += weight * (2*p.table[row+left] + uint64(negative&1))
		weight <<= min(uint(size), 1)
		row += p.k + 2
	}
	return index, left == 0
}

// Unrank fills dst with the vector of index.
func (p *MPVQ) Unrank(dst []int, index uint64) {
	negative := -int(index & 1)
	index >>= 1
	at := p.k // the start of the slot's row, plus the unit pulses that are left
	for slot := range dst {
		size := 0
		for index < p.table[at-size] {
			size++
		}
		dst[slot] = withSign(size, negative)
		index -= p.table[at-size]
		if size > 0 {
			negative = -int(index & 1)
			index >>= 1
		}
		at += p.k + 2 - size
	}
}
