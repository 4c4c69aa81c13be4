package standard

import (
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// A sixTable is a fast path of writeSix and readSix, whose branches are hard to predict.
// With it, amr-wb-88 ranks about twice as fast, and unranks 2.5 times as fast.
//
// The index of six pulses is a part that depends only on those in the lower half of the track, plus a part that
// depends only on those in the upper half. The table lists both parts. A half's key is the colex index of its
// pulses as a multiset of six symbols: 0 for a pulse that it lacks, and 1 to 16 from its inner to its outer end.
type sixTable struct {
	terms [6][256]uint64   // what each of the six pulses adds to the key of its half; the upper key is in the high 32 bits
	parts [2][74613]uint32 // by the half and its key, of which there are C(22,6)
	cases [8]sixCase       // by the first three bits of an index
}

// A sixCase reads an index as two fields, each of which has some pulses of one half.
type sixCase struct {
	first, second []units // by the field; the positions count from the start of the half
	split, shift  uint8   // the bits of the second field, and those of the first field's units
	halves        units   // what the halves add to the positions
}

const middle = 8 * everyUnit // pulses at the first position of the upper half

var sixes = sync.OnceValue(func() *sixTable {
	t := new(sixTable)
	for i := range t.terms {
		for symbol := 1; symbol <= 16; symbol++ {
			inner, minus := uint64(symbol-1)/2, uint64(symbol-1)%2
			t.terms[i][unit(7-inner, minus)] = counting.Binomial(symbol+5-i, 6-i).Lo
			t.terms[i][unit(8+inner, minus)] = counting.Binomial(symbol+i, 1+i).Lo << 32
		}
	}
	t.list(0, 0, 0)
	var fields [6][]units // by the number of pulses
	for k := 1; k < len(fields); k++ {
		for index := range uint64(1) << blockWidth(k, 3) {
			fields[k] = append(fields[k], readBlock(index, k, 3))
		}
	}
	for head := range t.cases {
		others := max(head/2, 1)
		t.cases[head] = sixCase{fields[6-others], fields[others], uint8(halfWidth(others, 4)), uint8(8 * (6 - others)), readSix(uint64(head)<<19, 4) & middle}
	}
	return t
})

func (t *sixTable) write(u units, _ int) uint64 {
	keys := t.keys(u)
	return uint64(t.parts[0][uint32(keys)] + t.parts[1][keys>>32])
}

func (t *sixTable) read(index uint64, _ int) units {
	c := &t.cases[index>>19%8]
	return c.first[int(index>>(c.split&63))&(len(c.first)-1)] | c.second[int(index)&(len(c.second)-1)]<<(c.shift&63) | c.halves
}

// list adds the halves that start with the k pulses of u, and go on at the position from or higher. It
// fills the other half with pulses at its first position.
func (t *sixTable) list(u units, k int, from uint64) {
	lower, upper := u.then(k, middle).first(6), u.into(1, k, 4)<<(8*(6-k))
	t.parts[0][uint32(t.keys(lower))] = uint32(writeSix(lower) - writeSix(units(0).then(k, middle).first(6)))
	t.parts[1][t.keys(upper)>>32] = uint32(writeSix(upper))
	for position := from; position < 8; position++ {
		for size := 1; k+size <= 6; size++ {
			for minus := range uint64(2) {
				t.list(u.then(k, (everyUnit*unit(position, minus)).first(size)), k+size, position+1)
			}
		}
	}
}

func (t *sixTable) keys(u units) uint64 {
	return t.terms[0][byte(u)] + t.terms[1][byte(u>>8)] + t.terms[2][byte(u>>16)] +
		t.terms[3][byte(u>>24)] + t.terms[4][byte(u>>32)] + t.terms[5][byte(u>>40)]
}
