package trellis

import (
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// A head is a selection of the rows above the tail.
type head struct {
	first uint64 // index
	slots uint64 // a byte for each, above those of the tail
}

func (t *WordTable) listHeads(k int) {
	size, count := counting.Binomial(t.n, k).Lo, counting.Binomial(t.n-t.tailRows, k-t.tailRows).Lo
	above := make([]int, k-t.tailRows) // the slots, less the tail's rows
	Complement(above, nil)
	for range count {
		var h head
		for i, slot := range above {
			row := t.tailRows + i
			h.first, h.slots = h.first+t.terms[row*t.columns+slot-i], h.slots|uint64(t.tailRows+slot)<<(8*row)
		}
		if t.heads = append(t.heads, h); len(above) > 0 {
			NextColex(above)
		}
	}
	t.heads = append(t.heads, head{first: size}, head{first: size})

	// With some entries for each head, an index is seldom more than one head past its entry's.
	t.headShift = max(bits.Len64(size)-bits.Len64(count)-3, 0)
	t.headGuide = make([]uint16, (size-1)>>t.headShift+1)
	at := 0
	for key := range t.headGuide {
		for t.heads[at+1].first <= uint64(key)<<t.headShift {
			at++
		}
		t.headGuide[key] = uint16(at)
	}
}

// lookUp returns the slots of x by its head, a byte for each.
func (t *WordTable) lookUp(x uint64) uint64 {
	at := int(t.headGuide[x>>(t.headShift&63)])
	at += int((t.heads[at+1].first + ^x) >> 63)
	for x >= t.heads[at+1].first {
		at++
	}
	return t.heads[at].slots | uint64(t.tail[x-t.heads[at].first])
}

// unpack fills dst with up to 8 bytes, the lowest first.
func unpack(dst []int, packed uint64) {
	if len(dst) < 4 {
		for i := range dst {
			dst[i], packed = int(byte(packed)), packed>>8
		}
		return
	}
	// The first four and the last four may overlap.
	first, last, high := (*[4]int)(dst), (*[4]int)(dst[len(dst)-4:]), packed>>(8*(len(dst)-4)&63)
	first[0], first[1], first[2], first[3] = int(byte(packed)), int(byte(packed>>8)), int(byte(packed>>16)), int(byte(packed>>24))
	last[0], last[1], last[2], last[3] = int(byte(high)), int(byte(high>>8)), int(byte(high>>16)), int(byte(high>>24))
}
