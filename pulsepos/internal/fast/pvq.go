package fast

import "github.com/pulsecode/pulsecode/pulsepos/internal/wide"

// A PVQ is a pvq code of up to 64 bits, as all those of Opus are.
// For (16,8) it ranks 18 times as fast as the plain form, and unranks 4 times as fast.
type PVQ struct {
	k     int
	table []uint64
}

// NewPVQ returns nil if the table would take more than budget bytes.
func NewPVQ(n, k, budget int) *PVQ {
	if table := delannoyTable(n, k, budget); table != nil {
		return &PVQ{k, lowHalves(table)}
	}
	return nil
}

// Rank returns the index of a vector, if it is in the code.
func (p *PVQ) Rank(vector []int) (index uint64, known bool) {
	table, left, width := p.table, p.k, p.k+2
	for slot, value := range vector {
		negative := signMask(value)
		size := withSign(value, negative)
		if uint(size) > uint(left) {
			return 0, false
		}
		index += table[slot*width+left+1] & uint64(negative)
		left -= size
		index += table[slot*width+left]
	}
	return index, left == 0
}

// Unrank fills dst with the vector of index.
func (p *PVQ) Unrank(dst []int, index uint64) {
	clear(dst)
	table, width := p.table, p.k+2
	slot, left := 0, p.k
	for ; left > 1; slot++ {
		at := slot*width + left
		fewer, atMost := table[at], table[at+1]
		// Between those two, the value is 0. Below them, the difference wraps around.
		if index-fewer < atMost-fewer {
			index -= fewer
			continue
		}
		sign := 1
		if index >= atMost {
			sign = -1
			index -= atMost
		}
		size := 1
		for index < table[at-size] {
			size++
		}
		dst[slot] = sign * size
		index -= table[at-size]
		left -= size
	}
	if left == 1 {
		// As the index rises, the last unit goes up the slots as +1, and comes back as −1.
		fromEnd := 2*(len(dst)-slot) - 1 - int(index)
		dst[slot+min(int(index), fromEnd)] = withSign(1, signMask(fromEnd-int(index)))
	}
}

// A WidePVQ is a PVQ of up to 128 bits.
// For (80,23) it ranks 11 times as fast as the plain form, and unranks 4 times as fast.
type WidePVQ struct {
	k     int
	table []wide.Uint128
}

// NewWidePVQ returns nil if the table would take more than budget bytes.
func NewWidePVQ(n, k, budget int) *WidePVQ {
	if table := delannoyTable(n, k, budget); table != nil {
		return &WidePVQ{k, table}
	}
	return nil
}

// Rank returns the index of a vector, if it is in the code.
func (p *WidePVQ) Rank(vector []int) (_ wide.Nat, known bool) {
	var index wide.Uint128
	table, row, left := p.table, 0, p.k
	for _, value := range vector {
		negative := signMask(value)
		size := withSign(value, negative)
		if uint(size) > uint(left) {
			return wide.Nat{}, false
		}
		atMost := table[row+left+1]
		index = index.Add(wide.Uint128{Lo: atMost.Lo & uint64(negative), Hi: atMost.Hi & uint64(negative)})
		left -= size
		index = index.Add(table[row+left])
		row += p.k + 2
	}
	return index.Nat(), left == 0
}

// Unrank fills dst with the vector of index.
func (p *WidePVQ) Unrank(dst []int, index wide.Uint128) {
	table, at := p.table, p.k // at is the entry of the units that are left, in the slot's row
	for slot := range dst {
		sign := 1
		if !index.Less(table[at+1]) {
			sign = -1
			index = index.Sub(table[at+1])
		}
		value := 0
		for index.Less(table[at]) {
			at--
			value += sign
		}
		dst[slot] = value
		index = index.Sub(table[at])
		at += p.k + 2
	}
}
