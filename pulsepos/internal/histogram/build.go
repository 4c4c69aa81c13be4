package histogram

import (
	"math"
	"math/bits"
)

const (
	// maxNodes keeps the making of a Lattice within about a millisecond, and maxTails its tails within 256 KiB.
	maxNodes, maxTails = 1 << 13, 1 << 15
	maxWidth           = 64
	edgeBytes          = 16
)

// NewLattice returns the Lattice of some histograms, or nil if it would take more than budget
// bytes, or if one has 2^63 words or more.
func NewLattice(ends []Histogram, budget int) *Lattice {
	var most [maxWidth]int
	l, room := &Lattice{width: 1, fan: minFan}, 0
	for _, h := range ends {
		nodes := 1
		for level, value := range h.Values {
			if nodes *= min(h.Counts[level], maxNodes) + 1; value >= maxWidth || nodes > maxNodes {
				return nil
			}
			most[value], l.width = max(most[value], h.Counts[level]), max(l.width, value+1)
		}
		l.fan, room = max(l.fan, len(h.Values)), min(room+nodes, maxNodes)
	}
	if room = min(room, (budget-min(budget/4, 8*maxTails))/((l.width+1+l.fan)*edgeBytes)); room < 1 {
		return nil
	}
	b := builder{fan: l.fan, known: make([]uint16, 2<<bits.Len(uint(room))), nodes: make([]node, 1, room+1), edges: make([]choice, l.fan, (room+1)*l.fan)}
	for value, radix := 0, uint64(1); value < l.width; value++ {
		var overflow uint64
		b.radices[value] = radix
		if overflow, radix = bits.Mul64(radix, uint64(most[value]+1)); overflow != 0 {
			return nil
		}
	}
	ids := make([]uint32, len(ends))
	for i, h := range ends {
		var key, present uint64
		for level, value := range h.Values {
			key, present, b.counts[value] = key+uint64(h.Counts[level])*b.radices[value], present|1<<value, h.Counts[level]
		}
		if ids[i] = b.visit(key, present, h.Total()); ids[i] == 0 {
			return nil
		}
	}
	l.link(b.nodes, b.edges, ids, min(budget/32, maxTails))
	return l
}

// A builder finds the nodes, each after those below it.
type builder struct {
	fan     int
	radices [maxWidth]uint64
	counts  [maxWidth]int // of the node under way
	known   []uint16      // a hash table of the nodes, which takes a third of the time of a map
	nodes   []node
	edges   []choice // as Lattice.down, but each has its own value above the number of its node
}

type node struct {
	key      uint64 // its counts in mixed radix
	words    uint64
	length   int32
	highest  uint32 // one more than the highest value that leads on
	up, down uint32 // its places in the tables
}

// find returns the entry of known that has a key, or is free for it.
func (b *builder) find(key uint64) *uint16 {
	at := int(key * 0x9E3779B97F4A7C15 >> 40)
	for ; ; at++ {
		if id := &b.known[at&(len(b.known)-1)]; *id == 0 || b.nodes[*id].key == key {
			return id
		}
	}
}

// visit returns the number of a node, or 0 if the lattice is too large. Present has a bit for each of its values.
func (b *builder) visit(key, present uint64, length int) uint32 {
	if id := *b.find(key); id != 0 {
		return uint32(id)
	}
	// No more than 13 values fit maxNodes.
	var room [13]choice
	edges, words := room[:0], uint64(0)
	for left := present; left != 0; left &= left - 1 {
		value, still := bits.TrailingZeros64(left), present
		if b.counts[value]--; b.counts[value] == 0 {
			still &^= 1 << value
		}
		below := b.visit(key-b.radices[value], still, length-1)
		b.counts[value]++
		edges = append(edges, choice{words, uint64(value)<<32 | uint64(below)})
		b.nodes[below].highest = max(b.nodes[below].highest, uint32(value+1))
		if words += b.nodes[below].words; below == 0 || words > math.MaxInt64 {
			return 0
		}
	}
	id := uint32(len(b.nodes))
	if len(b.nodes) == cap(b.nodes) {
		return 0
	}
	for len(edges) < b.fan {
		edges = append(edges, choice{term: math.MaxInt64})
	}
	*b.find(key) = uint16(id)
	b.nodes, b.edges = append(b.nodes, node{key: key, words: max(words, 1), length: int32(length)}), append(b.edges, edges...)
	return id
}

// link makes the tables from the nodes and their edges.
func (l *Lattice) link(nodes []node, edges []choice, ends []uint32, tailBudget int) {
	var wordsByLength [66]int
	rows := uint32(0)
	for id := range nodes {
		n := &nodes[id]
		n.up, rows = rows+1, rows+1+n.highest
		wordsByLength[min(n.length, 65)] += int(min(n.words, maxTails+1))
	}
	l.valueBits = max(bits.Len(uint(l.width-1)), 1)
	tails := 1
	for (l.tailLength+1)*l.valueBits <= 64 && tails+wordsByLength[l.tailLength+1] <= tailBudget {
		l.tailLength++
		tails += wordsByLength[l.tailLength]
	}

	l.up, l.down, l.tails = make([]edge, int(rows)+l.width+1), edges, make([]uint64, 1, tails)
	for i := range l.up {
		l.up[i].value = math.MaxUint32
	}
	for id := 1; id < len(nodes); id++ {
		n := &nodes[id]
		short := int(n.length) <= l.tailLength
		if n.down = uint32(id * l.fan); short {
			n.down = uint32(len(l.tails) * min(int(n.length), 1))
		}
		l.up[n.up-1].term = n.words
		var link uint64
		for i := id * l.fan; i < (id+1)*l.fan && edges[i].change != 0; i++ {
			e := &edges[i]
			below, value := &nodes[uint32(e.change)], e.change>>32
			l.up[below.up+uint32(value)] = edge{e.term, n.up, uint32(value)}
			e.change = link ^ (value<<32 | uint64(below.down))
			if link ^= e.change; short {
				for _, word := range l.tails[below.down:][:below.words] {
					l.tails = append(l.tails, word|value<<(int(below.length)*l.valueBits))
				}
			}
		}
	}
	for i, id := range ends {
		l.Ends, l.up[nodes[id].up-1].to = append(l.Ends, End{nodes[id].words, nodes[id].down}), uint32(i+1)
	}
}
