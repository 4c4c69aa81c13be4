package pulsepos

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/fast"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// This file alone chooses between the plain forms and the fast paths of package fast. Nothing
// here changes a result. A fast path that does not know a vector passes it on to the plain form,
// which ranks it or says what is wrong with it.

// tableBudget is the most bytes that a code spends on tables.
const tableBudget = 4 << 20

// The fastPaths each stand in for a whole plain form. At most one is set.
type fastPaths struct {
	combination *fast.Combination
	multilevel  *fast.Lattice
	longWords   *fast.LongWords
	category    *fast.Category
	signed      *fast.Signed
	pvq         *fast.PVQ
	widePVQ     *fast.WidePVQ
	mpvq        *fast.MPVQ
	pairs       *fast.Pairs
}

// addFastPaths gives c the fast paths that serve its shape and fit budget bytes. Each
// constructor of package fast returns nil for a shape that it does not serve.
func (c *Code) addFastPaths(budget int) {
	switch {
	case c.combination != nil:
		t, order := &c.combination.trellis, c.combination.order
		t.addFastPaths(budget)
		if t.table != nil && !t.dual && t.size.IsUint64() {
			c.fast.combination = fast.NewCombination(t.table, order != Colex, order == Lex)
		}
	case c.multiset != nil:
		c.multiset.spread.trellis.addFastPaths(budget)
	case c.composition != nil:
		c.composition.bars.trellis.addFastPaths(budget)
	case c.multilevel != nil && c.multilevel.split != nil:
		all := c.multilevel.split.trellises
		for i := range all {
			all[i].addFastPaths(budget / len(all))
		}
	case c.multilevel != nil && c.size.Big != nil && slices.Max(c.multilevel.symbols.Values) < c.length:
		symbols := c.multilevel.symbols
		c.fast.longWords = &fast.LongWords{Counts: make([]int, slices.Max(symbols.Values)+1), Words: c.size.Big}
		for level, symbol := range symbols.Values {
			c.fast.longWords.Counts[symbol] = symbols.Counts[level]
		}
	case c.multilevel != nil:
		c.fast.multilevel = fast.NewLattice([]histogram.Histogram{c.multilevel.symbols}, budget)
	case c.category != nil:
		c.fast.category = fast.NewCategory(c.category.n, c.category.catalog, budget)
	case c.signed != nil:
		set := c.signed.histograms
		c.signed.table = fast.NewTrellis(set.Slots, set.Fewest, set.Most, budget)
		if c.signed.table != nil {
			c.fast.signed = fast.NewSigned(set, c.signed.table, budget-c.signed.table.Bytes())
		}
	case c.pvq != nil && c.size.IsUint64():
		c.fast.pvq = fast.NewPVQ(c.length, c.pvq.start.K, budget)
	case c.pvq != nil && c.size.Big == nil:
		c.fast.widePVQ = fast.NewWidePVQ(c.length, c.pvq.start.K, budget)
	case c.mpvq != nil && c.size.IsUint64():
		c.fast.mpvq = fast.NewMPVQ(c.length, c.mpvq.start.K, budget)
	case c.tracks != nil && c.arePairs():
		c.fast.pairs = &fast.Pairs{Tracks: make([]fast.PairTrack, 0, len(c.tracks.list))}
		for _, t := range c.tracks.list {
			c.fast.pairs.AddTrack(t.Slots, fast.StackedList(len(t.Slots), t.Pulses))
		}
	case c.tracks != nil:
		for _, track := range c.tracks.codes {
			track.addFastPaths(budget / len(c.tracks.codes))
		}
	}
}

// arePairs reports whether the tracks of c are within the limits of fast.Pairs.
func (c *Code) arePairs() bool {
	t := c.tracks
	return t.unused == nil && c.length <= fast.PairSlots && len(t.list) <= fast.PairTracks && t.longest <= fast.PairPositions &&
		!slices.ContainsFunc(t.list, func(t track) bool { return t.Pulses < 1 || t.Pulses > 2 })
}

// rank returns the index of any vector.
func (c *Code) rank(vector []int) (index wide.Nat, err error) {
	known := false
	switch f := &c.fast; {
	case len(vector) != c.length:
		return index, errLength(len(vector), c.length)
	case f.combination != nil:
		index.Lo, known = f.combination.Rank(vector)
	case f.signed != nil:
		index, known = f.signed.Rank(vector)
	case f.pairs != nil:
		index.Lo, known = f.pairs.Rank(vector)
	case f.multilevel != nil:
		index.Lo, known = f.multilevel.Rank(vector)
	case f.longWords != nil:
		index, known = f.longWords.Rank(vector)
	case f.category != nil:
		index.Lo, known = f.category.Rank(vector)
	case f.pvq != nil:
		index.Lo, known = f.pvq.Rank(vector)
	case f.widePVQ != nil:
		index, known = f.widePVQ.Rank(vector)
	case f.mpvq != nil:
		index.Lo, known = f.mpvq.Rank(vector)
	}
	if known {
		return index, nil
	}
	return c.rankPlain(vector)
}

// rankUint64 is rank for an index of up to 64 bits. A combination takes so few nanoseconds
// that the way through rank would add a fifth.
func (c *Code) rankUint64(vector []int) (uint64, error) {
	if f := c.fast.combination; f != nil && len(vector) == c.length {
		if index, known := f.Rank(vector); known {
			return index, nil
		}
	}
	if c.bits > 64 {
		return 0, c.errOverflow()
	}
	index, err := c.rank(vector)
	return index.Lo, err
}

// unrank takes a dst of the right length, and an index below the size.
func (c *Code) unrank(dst []int, index wide.Nat) {
	switch f := &c.fast; {
	case f.combination != nil:
		f.combination.Unrank(dst, index.Lo)
	case f.signed != nil:
		f.signed.Unrank(dst, index.Uint128())
	case f.pairs != nil:
		f.pairs.Unrank(dst, index.Lo)
	case f.multilevel != nil:
		f.multilevel.Unrank(dst, 0, index.Lo)
	case f.longWords != nil:
		f.longWords.Unrank(dst, index)
	case f.category != nil:
		f.category.Unrank(dst, index.Lo)
	case f.pvq != nil:
		f.pvq.Unrank(dst, index.Lo)
	case f.widePVQ != nil:
		f.widePVQ.Unrank(dst, index.Uint128())
	case f.mpvq != nil:
		f.mpvq.Unrank(dst, index.Lo)
	default:
		c.unrankPlain(dst, index)
	}
}

// advance turns the vector before index into that of index.
func (c *Code) advance(vector []int, index wide.Nat) {
	switch comb := c.combination; {
	case comb == nil:
		c.unrank(vector, index)
	case comb.order == Colex:
		fast.NextColex(vector)
	case comb.order == Lex:
		fast.NextLex(vector, comb.trellis.n)
	default:
		comb.mirror(vector)
		fast.NextColex(vector)
		comb.mirror(vector)
	}
}

// codesListsDirectly reports whether a list of pulses is best coded as it is, by the plain form.
// Otherwise it goes through a whole vector: the code walks all slots anyway, or has a fast path
// that more than makes up for them.
func (b *Codebook) codesListsDirectly() bool {
	const shortVector = 512
	return b.signed != nil && (b.fast.signed == nil || b.length > shortVector)
}

// addFastPaths gives a trellis its table, unless its index is long. If more than half of the slots are chosen, it
// numbers the empty ones instead, which are fewer. That is Ormrod's dual: their colex order is
// the reverse of the chosen ones'.
func (t *trellis) addFastPaths(budget int) {
	rows := min(t.k, t.n-t.k)
	if t.size.Big != nil && t.n/64 <= rows { // a sparser one is quicker from slot to chosen slot
		t.long = &fast.LongWords{Counts: []int{t.n - t.k, t.k}, Words: t.size.Big}
		return
	}
	t.dual = rows < t.k
	t.table = fast.NewTrellis(t.n, rows, rows, budget)
}

// rank returns the index of k ascending slots.
func (t *trellis) rank(slots []int) wide.Nat {
	switch {
	case t.long != nil:
		return t.rankLong(slots)
	case t.dual:
		return t.rankDual(slots)
	case t.table != nil:
		return t.table.Rank(slots)
	}
	return t.rankPlain(slots)
}

// unrank fills dst with the k ascending slots of index.
func (t *trellis) unrank(dst []int, index wide.Nat) {
	switch {
	case t.long != nil:
		t.unrankLong(dst, index)
	case t.dual:
		t.unrankDual(dst, index)
	case t.table != nil:
		t.table.Unrank(dst, index)
	default:
		t.unrankPlain(dst, index)
	}
}

// ofEmptySlots returns the trellis that a dual one uses.
func (t *trellis) ofEmptySlots() trellis {
	return trellis{n: t.n, k: t.n - t.k, size: t.size, table: t.table}
}

func (t *trellis) rankDual(slots []int) wide.Nat {
	var space scratch.Space
	defer space.Release()
	dual := t.ofEmptySlots()
	empty := space.Ints(dual.k)
	complement(empty, slots)
	return t.fromEnd(dual.rank(empty))
}

func (t *trellis) unrankDual(dst []int, index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	dual := t.ofEmptySlots()
	empty := space.Ints(dual.k)
	dual.unrank(empty, t.fromEnd(index))
	complement(dst, empty)
}

// rankLong and unrankLong take the slots as a word, with 1 for a chosen slot and 0 for an empty one.
func (t *trellis) rankLong(slots []int) wide.Nat {
	var space scratch.Space
	defer space.Release()
	word := space.Zeros(t.n)
	for _, slot := range slots {
		word[slot] = 1
	}
	index, _ := t.long.Rank(word)
	return index
}

func (t *trellis) unrankLong(dst []int, index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	word := space.Ints(t.n)
	t.long.Unrank(word, index)
	for slot, found := 0, 0; found < t.k; slot++ {
		dst[found] = slot
		found += word[slot]
	}
}
