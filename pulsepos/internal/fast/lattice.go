package fast

// A Lattice is the multilevel coder as a graph, with every term worked out beforehand. It takes
// a symbol in one look-up, where the plain form divides twice.
//
// Each node is the histogram of a prefix of a word, and each edge adds one symbol. What that symbol adds
// to the index is the edge's term, and depends on the edge alone: among the words of the node that the
// edge leads to, it is the number that end in a lower symbol. This is the graph of the words with two 0s
// and one 1, with each edge written as symbol:+term:
//
//	{} ──0:+0──▶ {0} ──0:+0──▶ {0,0}
//	│1:+0        │1:+1         │1:+2
//	▼            ▼             ▼
//	{1} ─0:+0─▶ {0,1} ─0:+0─▶ {0,0,1}
//
// Ranking follows the word forward from the empty histogram, and adds the terms up. Unranking goes
// back from the word's histogram, each time by the edge with the largest term that fits. It skips the
// last steps, because the node of a short prefix has a list of all its words.
//
// For the counts 4, 2, 3 it is over 20 times as fast as the plain form, and for 8, 8, 8, 8 it is 5 to 12.
type Lattice struct {
	goals   []goal // one for each histogram that it was made for
	symbols int    // all are below this

	// forward has a row for each node: a header, and then an edge for each symbol up to the highest
	// that can follow. A node is identified by the place of its edge for symbol 0.
	forward []forwardEdge
	// backward has fan edges for each node, by ascending term. Unused edges have a term that never fits.
	backward []backwardEdge
	fan      int

	// listed has the words of up to listedLength symbols, node by node. A word is packed into one
	// uint64, with symbolBits bits for each symbol and its first symbol in the lowest bits.
	listed                   []uint64
	listedLength, symbolBits int
}

// A goal is a node at which whole words end.
type goal struct {
	words uint64
	place uint32 // in backward or, for short words, in listed
}

// A forwardEdge holds its own symbol, so that step can check it: a symbol that is too high for a row
// lands on an entry of a later row.
//
// A row's header has this type too. Its term is the node's number of words. Its field to is the
// goal's number plus one, or 0 if the node is not a goal.
type forwardEdge struct {
	term       uint64
	to, symbol uint32
}

// A backwardEdge's link holds its symbol in the high half, and in the low half the place
// that it leads to, in backward or in listed.
type backwardEdge struct{ term, link uint64 }

func newBackwardEdge(term uint64, symbol, to uint32) backwardEdge {
	return backwardEdge{term, uint64(symbol)<<32 | uint64(to)}
}

func (e backwardEdge) symbol() uint32 { return uint32(e.link >> 32) }
func (e backwardEdge) to() uint32     { return uint32(e.link) }

// or returns other if mask is all ones, and e if it is 0.
func (e backwardEdge) or(other backwardEdge, mask uint64) backwardEdge {
	return backwardEdge{e.term ^ (e.term^other.term)&mask, e.link ^ (e.link^other.link)&mask}
}

// fits returns all ones if the term of e does not exceed index, and otherwise 0. Both are below 2^63.
func (e backwardEdge) fits(index uint64) uint64 { return uint64(int64(e.term+^index) >> 63) }

const (
	// minFan is how many edges a step back compares without a loop.
	minFan = 4
	// The first row is a dead end, and the second is the empty word's.
	deadEnd, start = 1, 2
)

// step returns the node that symbol leads to from node, and what the symbol adds to the index. If no
// word has that symbol there, it returns deadEnd, from which no goal can be reached.
func (l *Lattice) step(node, symbol int) (next int, term uint64) {
	if uint(symbol) < uint(l.symbols) {
		if e := &l.forward[node+symbol]; int(e.symbol) == symbol {
			return int(e.to), e.term
		}
	}
	return deadEnd, 0
}

// words returns the number of words that lead to a node. That is 0 only at the dead end.
func (l *Lattice) words(node int) uint64 { return l.forward[node-1].term }

// goalAt returns the place of a node among the goals, or −1.
func (l *Lattice) goalAt(node int) int { return int(l.forward[node-1].to) - 1 }

// Rank returns the index of a word, if it has one of the histograms.
func (l *Lattice) Rank(word []int) (index uint64, known bool) {
	node := start
	for _, symbol := range word {
		var term uint64
		node, term = l.step(node, symbol)
		index += term
	}
	return index, l.goalAt(node) >= 0
}

// Unrank fills dst with the word of index. The argument histogram is a place in the list that NewLattice got.
func (l *Lattice) Unrank(dst []int, histogram int, index uint64) {
	at, n := int(l.goals[histogram].place), len(dst)
	for backward, fan := l.backward, l.fan; n > l.listedLength; n-- {
		e := (*[minFan]backwardEdge)(backward[at : at+minFan : at+minFan])
		lower, upper := e[0].or(e[1], e[1].fits(index)), e[2].or(e[3], e[3].fits(index))
		chosen := lower.or(upper, e[2].fits(index))
		for i := at + minFan; i < at+fan; i++ {
			chosen = chosen.or(backward[i], backward[i].fits(index))
		}
		dst[n-1] = int(chosen.symbol())
		index -= chosen.term
		at = int(chosen.to())
	}
	packed, shift := l.listed[at+int(index)], uint(l.symbolBits)&63
	for i := range dst[:n] {
		dst[i] = int(packed & (1<<shift - 1))
		packed >>= shift
	}
}
