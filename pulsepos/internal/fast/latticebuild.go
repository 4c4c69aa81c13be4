package fast

import (
	"math"
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
)

const (
	// maxNodes keeps the making of a Lattice within about a millisecond.
	maxNodes = 1 << 13
	// maxFan is the most different symbols in a word. With 13, its prefixes have 2^13 histograms or more.
	maxFan = 13
	// maxSymbols lets one uint64 say which symbols a histogram has.
	maxSymbols = 64
	// maxListed keeps the listed words within 256 KiB.
	maxListed = 1 << 15
	edgeBytes = 16
)

// NewLattice returns the Lattice of some histograms. It returns nil if that would have more than
// maxNodes or take more than budget bytes, or if a histogram has 2^63 words or more.
func NewLattice(histograms []histogram.Histogram, budget int) *Lattice {
	l := &Lattice{symbols: 1, fan: minFan}
	var most [maxSymbols]int // of each symbol
	room := 0                // for nodes
	for _, h := range histograms {
		nodes := 1
		for level, symbol := range h.Values {
			nodes *= min(h.Counts[level], maxNodes) + 1
			if symbol >= maxSymbols || nodes > maxNodes {
				return nil
			}
			most[symbol] = max(most[symbol], h.Counts[level])
			l.symbols = max(l.symbols, symbol+1)
		}
		l.fan = max(l.fan, len(h.Values))
		room += nodes
	}
	listLimit := min(budget/32, maxListed)
	room = min(room, maxNodes, (budget-8*listLimit)/((1+l.symbols+l.fan)*edgeBytes))
	b := newBuilder(most[:l.symbols], l.fan, room)
	if b == nil {
		return nil
	}
	goals := make([]uint32, len(histograms))
	for i, h := range histograms {
		goals[i] = b.add(h)
		if goals[i] == noNode {
			return nil
		}
	}
	l.chooseListed(b.nodes, listLimit)
	l.link(b.nodes, b.edges, goals)
	return l
}

// A builder finds the nodes of a Lattice and numbers them, each after all the nodes that lead to it.
type builder struct {
	nodes []node
	edges []backwardEdge // fan edges for each node; here, they lead to node numbers
	fan   int

	counts  [maxSymbols]int    // the histogram that is being visited
	weights [maxSymbols]uint64 // a histogram's key is the sum of its counts times these
	byKey   []uint16           // a hash table of the nodes' numbers, which takes a third of the time of a map
}

// noNode is the number of no node.
const noNode = 0

type node struct {
	key, words        uint64
	length            int32
	following         uint32 // one more than the highest symbol that can follow
	forward, backward uint32 // its places in the Lattice
}

// newBuilder returns a builder for up to room nodes of fan edges each. Symbol s occurs at most most[s] times
// in a word. It returns nil if room is below 1, or if the histograms' keys would not fit 64 bits.
func newBuilder(most []int, fan, room int) *builder {
	if room < 1 {
		return nil
	}
	b := &builder{
		nodes: make([]node, 1, 1+room),
		edges: make([]backwardEdge, fan, (1+room)*fan),
		fan:   fan,
		byKey: make([]uint16, 2<<bits.Len(uint(room))),
	}
	weight := uint64(1)
	for symbol, count := range most {
		b.weights[symbol] = weight
		var overflow uint64
		overflow, weight = bits.Mul64(weight, uint64(count+1))
		if overflow != 0 {
			return nil
		}
	}
	return b
}

// add returns the number of the node of h, or noNode if the Lattice is too large.
func (b *builder) add(h histogram.Histogram) uint32 {
	var key, present uint64
	for level, symbol := range h.Values {
		b.counts[symbol] = h.Counts[level]
		key += uint64(h.Counts[level]) * b.weights[symbol]
		present |= 1 << symbol
	}
	return b.visit(key, present, h.Total())
}

// find returns the entry of the hash table that holds the node with key, or the free entry where that belongs.
func (b *builder) find(key uint64) *uint16 {
	const goldenRatio = 0x9E3779B97F4A7C15
	for at := int(key * goldenRatio >> 40); ; at++ {
		if entry := &b.byKey[at&(len(b.byKey)-1)]; *entry == noNode || b.nodes[*entry].key == key {
			return entry
		}
	}
}

// visit is add for the histogram in b.counts. The mask present has a bit set for each symbol that occurs in it.
func (b *builder) visit(key, present uint64, length int) uint32 {
	if known := *b.find(key); known != noNode {
		return uint32(known)
	}
	var space [maxFan]backwardEdge
	edges, words := space[:0], uint64(0)
	for left := present; left != 0; left &= left - 1 {
		symbol, others := bits.TrailingZeros64(left), present
		b.counts[symbol]--
		if b.counts[symbol] == 0 {
			others &^= 1 << symbol
		}
		shorter := b.visit(key-b.weights[symbol], others, length-1)
		b.counts[symbol]++

		before := &b.nodes[shorter]
		if shorter == noNode || before.words > math.MaxInt64-words {
			return noNode
		}
		edges = append(edges, newBackwardEdge(words, uint32(symbol), shorter))
		words += before.words
		before.following = max(before.following, uint32(symbol+1))
	}
	number := uint32(len(b.nodes))
	if len(b.nodes) == cap(b.nodes) {
		return noNode
	}
	for len(edges) < b.fan {
		edges = append(edges, newBackwardEdge(math.MaxInt64, 0, noNode))
	}
	*b.find(key) = uint16(number)
	b.nodes = append(b.nodes, node{key: key, words: max(words, 1), length: int32(length)})
	b.edges = append(b.edges, edges...)
	return number
}

// chooseListed sets listedLength as high as it can: at most limit words are listed, and each must fit 64 bits.
func (l *Lattice) chooseListed(nodes []node, limit int) {
	l.symbolBits = max(bits.Len(uint(l.symbols-1)), 1)
	longest := 64 / l.symbolBits
	var wordsOfLength [64 + 1]int
	for _, n := range nodes {
		if int(n.length) <= longest {
			wordsOfLength[n.length] += int(min(n.words, maxListed+1))
		}
	}
	total := 1 // the empty word
	for l.listedLength < longest && total+wordsOfLength[l.listedLength+1] <= limit {
		l.listedLength++
		total += wordsOfLength[l.listedLength]
	}
	l.listed = make([]uint64, 1, total)
}

// link makes the tables from a builder's nodes and edges.
func (l *Lattice) link(nodes []node, edges []backwardEdge, goals []uint32) {
	rows := uint32(0)
	for i := range nodes {
		nodes[i].forward = rows + 1
		rows += 1 + nodes[i].following
	}
	// A symbol that is too high for the last row must still find an entry.
	l.forward = make([]forwardEdge, int(rows)+l.symbols)
	for i := range l.forward {
		l.forward[i].symbol = math.MaxUint32
	}
	l.backward = edges
	for number := 1; number < len(nodes); number++ {
		n := &nodes[number]
		short := int(n.length) <= l.listedLength
		switch {
		case !short:
			n.backward = uint32(number * l.fan)
		case n.length > 0:
			n.backward = uint32(len(l.listed))
		}
		l.forward[n.forward-1].term = n.words
		for i := number * l.fan; i < (number+1)*l.fan && edges[i].to() != noNode; i++ {
			term, symbol, before := edges[i].term, edges[i].symbol(), &nodes[edges[i].to()]
			l.forward[before.forward+symbol] = forwardEdge{term, n.forward, symbol}
			edges[i] = newBackwardEdge(term, symbol, before.backward)
			if short {
				last := uint64(symbol) << (int(before.length) * l.symbolBits)
				for _, word := range l.listed[before.backward:][:before.words] {
					l.listed = append(l.listed, word|last)
				}
			}
		}
	}
	l.goals = make([]goal, len(goals))
	for i, number := range goals {
		n := &nodes[number]
		l.goals[i] = goal{n.words, n.backward}
		l.forward[n.forward-1].to = uint32(i + 1)
	}
}
