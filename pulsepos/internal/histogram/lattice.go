package histogram

// A Lattice is the multilevel coder as a trellis. Its nodes are the histograms of all the
// beginnings of some words, and an edge adds one value. What that value adds to the colex
// index depends on the edge alone: it is the number of the node's words that end in a lower
// value. For the words with two of 0 and one of 1:
//
//	{} ──0:+0──▶ {0} ──0:+0──▶ {0,0}
//	│1:+0        │1:+1         │1:+2
//	▼            ▼             ▼
//	{1} ─0:+0─▶ {0,1} ─0:+0─▶ {0,0,1}
//
// Ranking follows the word from the empty histogram and adds up. Unranking comes back from
// the word's histogram, by the edge with the largest term that fits, until the rest of the
// word is short enough to be listed. Both take one step for each value.
type Lattice struct {
	// Ends has the nodes of the histograms that were given, in their order.
	Ends []End

	width int // the values are below this
	// up has a row for each node: its mark, and its edges up to the highest value that has one. A step
	// past the row finds an entry for another value. Row 0 is a dead end.
	up   []edge
	fan  int      // the most edges into a node, and at least minFan
	down []choice // for each node, so many edges

	tailLength, valueBits int
	tails                 []uint64 // the words up to that length, node by node, packed
}

// An End is the node of a whole word.
type End struct {
	Words uint64
	start uint32 // in down or, for a short word, in tails
}

// A choice is an edge on the way down. Its value, above the place that it leads to in down or
// tails, is its change xor those of the node's earlier edges.
type choice struct{ term, change uint64 }

// An edge leads to a place in up. A node's mark has its words as the term, and
// leads to one more than its place in Ends.
type edge struct {
	term      uint64
	to, value uint32
}

const (
	// minFan is how many edges an unranking step compares without a loop.
	minFan  = 4
	deadEnd = 1
	// Start is the node of the empty word, whose row follows the dead end's.
	Start = 2
)

// Step returns the node after one more value, and what that adds to the index. After a
// value that no word has there, the way leads to no end.
func (l *Lattice) Step(node, value int) (next int, term uint64) {
	if uint(value) < uint(l.width) {
		if e := &l.up[node+value]; int(e.value) == value {
			return int(e.to), e.term
		}
	}
	return deadEnd, 0
}

// Words returns the number of words that lead to a node. That is 0 only past a wrong value.
func (l *Lattice) Words(node int) uint64 { return l.up[node-1].term }

// End returns the place of a node in Ends, or −1.
func (l *Lattice) End(node int) int { return int(l.up[node-1].to) - 1 }

// Rank returns the index of a word, and its histogram's place in Ends, or −1.
func (l *Lattice) Rank(word []int) (x uint64, end int) {
	node := Start
	for _, value := range word {
		var term uint64
		node, term = l.Step(node, value)
		x += term
	}
	return x, l.End(node)
}

// Unrank fills dst with word x of an end.
func (l *Lattice) Unrank(dst []int, end End, x uint64) {
	at, n := int(end.start), len(dst)
	for down, fan := l.down, l.fan; n > l.tailLength; n-- {
		// Each edge whose term fits replaces the one before, by masks and not by a branch.
		e := (*[minFan]choice)(down[at : at+minFan : at+minFan])
		first, second, third := fits(e[1].term, x), fits(e[2].term, x), fits(e[3].term, x)
		link := (e[0].change ^ e[1].change&first) ^ (e[2].change&second ^ e[3].change&third)
		term := e[1].term&first + (e[2].term-e[1].term)&second + (e[3].term-e[2].term)&third
		for i := at + minFan; i < at+fan; i++ {
			further := fits(down[i].term, x)
			link, term = link^down[i].change&further, term+(down[i].term-down[i-1].term)&further
		}
		dst[n-1], x, at = int(link>>32), x-term, int(uint32(link))
	}
	packed, shift := l.tails[at+int(x)], uint(l.valueBits)&63
	for i := range dst[:n] {
		dst[i], packed = int(packed&(1<<shift-1)), packed>>shift
	}
}

// fits returns all ones if term ≤ x, and otherwise 0, for numbers below 2^63.
func fits(term, x uint64) uint64 { return uint64(int64(term+^x) >> 63) }
