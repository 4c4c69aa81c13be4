package fast

import (
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// A topList unranks a small combination in two look-ups. For G.723.1's 6 of 30, that takes half the time
// of the rows' guides. A top is a choice of slots for all the rows above the Trellis's tail, and the list
// has every top. An index belongs to the last top whose first index does not exceed it. The difference
// between the two is an index of the tail.
type topList struct {
	tops []top
	tail []uint32
	// The guide maps an index's leading bits to the first top that it can belong to. With about
	// eight entries for each top, the search from there seldom takes more than one step.
	guide      []uint16
	guideShift int
}

type top struct {
	first uint64 // its first index
	slots uint64 // a byte for each slot, above the bytes of the tail
}

const maxTops = 1 << 12

// newTopList returns nil unless t has few tops, and its slots fit the bytes of a uint64.
func newTopList(t *Trellis) *topList {
	k, size := t.fewest, t.entries[len(t.entries)-1]
	count := counting.Binomial(t.n-t.tailRows, k-t.tailRows).Lo
	if k > 8 || t.n > 256 || count > maxTops {
		return nil
	}
	l := &topList{tops: make([]top, 0, count+1), tail: t.tail}
	var list func(r, below int, so top)
	list = func(r, below int, so top) {
		if r < t.tailRows {
			l.tops = append(l.tops, so)
			return
		}
		for slot := r; slot < below; slot++ {
			list(r-1, slot, top{so.first + t.entries[r*t.stride+slot], so.slots | uint64(slot)<<(8*r)})
		}
	}
	list(k-1, t.n, top{})
	l.tops = append(l.tops, top{first: size})

	l.guideShift = max(bits.Len64(size)-bits.Len64(count)-3, 0)
	l.guide = make([]uint16, (size-1)>>l.guideShift+1)
	at := 0
	for key := range l.guide {
		for l.tops[at+1].first <= uint64(key)<<l.guideShift {
			at++
		}
		l.guide[key] = uint16(at)
	}
	return l
}

// slots returns the slots of index, one in each byte, with the lowest slot in the lowest byte.
func (l *topList) slots(index uint64) uint64 {
	at := int(l.guide[index>>(l.guideShift&63)])
	at += atMost(l.tops[at+1].first, index)
	for l.tops[at+1].first <= index {
		at++
	}
	return l.tops[at].slots | uint64(l.tail[index-l.tops[at].first])
}
