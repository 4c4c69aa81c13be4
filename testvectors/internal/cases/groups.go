package cases

import (
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// ofGroups returns the indices of a code that has histograms or categories: at the border of each
// group, of each term for its pulses' sizes, and of each entry of each trellis.
func (c *chooser) ofGroups(code codespec.Code, limit int) (indices []*big.Int) {
	groups, trellises := c.groups(code, limit/4), code.Plain.Trellises()
	seen := map[int]bool{} // the numbers of pulses whose trellis is covered
	for _, g := range groups {
		d := len(g.Sizes)
		orders := digit{anatomy.Words(g.Counts).Size(), c.ofWords(g.Counts, limit/len(groups))}
		positions := digit{anatomy.Binomial(code.N, d), nil}
		signs := digit{new(big.Int).Lsh(big.NewInt(1), uint(d)), nil}
		if seen[d] {
			positions.values, signs.values = c.anyOf(positions.radix), c.anyOf(signs.radix)
		} else {
			seen[d] = true
			positions.values = c.ofTrellis(trellisEntries, code.N, d, limit/max(len(trellises), 1))
			if code.Signed() {
				signs.values = c.ofSigns(d, limit/max(len(trellises), 1))
			}
		}
		indices = append(indices, g.Offset, anatomy.Plus(new(big.Int).Add(g.Offset, g.Vectors), -1))
		if code.Signed() {
			for _, within := range join(orders, signs, positions) {
				indices = append(indices, within.Add(within, g.Offset))
			}
		} else {
			indices = append(indices, ofRepeats(code, g, orders.values, positions.values)...)
		}
	}
	for _, t := range trellises {
		if !seen[t.Rows()] {
			c.count(trellisEntries, 0, product(t.Rows(), t.Columns()))
		}
	}
	return indices
}

func (c *chooser) anyOf(size *big.Int) []*big.Int {
	return []*big.Int{Below(c.rng, size), Below(c.rng, size), Below(c.rng, size)}
}

// groups returns all groups of a code, or about limit of them that are spread over it.
func (c *chooser) groups(code codespec.Code, limit int) (groups []anatomy.Group) {
	limit = max(limit, 2)
	kind := "histograms"
	if !code.Signed() {
		kind = "categories"
	}
	for g := range anatomy.Groups(code) {
		if len(groups) == limit {
			return c.someGroups(code, kind, groups[:limit/2])
		}
		groups = append(groups, g)
	}
	c.count(kind, len(groups), big.NewInt(int64(len(groups))))
	return groups
}

// someGroups takes the first groups of a code, and adds up to as many later ones. The late groups are
// small, so it finds them by indices at every distance from the end.
func (c *chooser) someGroups(code codespec.Code, kind string, groups []anatomy.Group) []anatomy.Group {
	last, more := anatomy.Plus(code.Plain.Size(), -1), len(groups)
	for i := range more {
		distance := Below(c.rng, code.Plain.Size())
		distance.Rsh(distance, uint(int64(code.Bits())*int64(more-i)/int64(more)))
		groups = append(groups, anatomy.GroupAt(code, distance.Sub(last, distance)))
	}
	slices.SortFunc(groups, func(a, b anatomy.Group) int { return a.Offset.Cmp(b.Offset) })
	groups = slices.CompactFunc(groups, func(a, b anatomy.Group) bool { return a.Offset.Cmp(b.Offset) == 0 })
	c.count(kind, len(groups), nil)
	return groups
}

// ofSigns returns the indices of d signs at each border. The minus signs' places are a selection of the d.
func (c *chooser) ofSigns(d, limit int) (indices []*big.Int) {
	const kind = "terms of the signs"
	before, selections, step := new(big.Int), big.NewInt(1), d/max(limit, 1)+1
	for minus := range d + 1 {
		if minus%step == 0 || minus == d {
			for _, index := range c.ofTrellis(kind, d, minus, limit/(d+1)) {
				indices = append(indices, index.Add(index, before))
			}
		} else {
			c.count(kind, 0, product(minus, d-minus+1))
		}
		before.Add(before, selections)
		selections.Mul(selections, big.NewInt(int64(d-minus)))
		selections.Quo(selections, big.NewInt(int64(minus+1)))
	}
	return indices
}

// ofRepeats returns the indices of a category's vectors with some orders of the multiplicities and some
// selections of slots. Those are not digits here: the coder takes them together, slot by slot. So each
// selection also gets the first and the last order, which make it a border.
func ofRepeats(code codespec.Code, g anatomy.Group, orders, selections []*big.Int) (indices []*big.Int) {
	d, words := len(g.Sizes), anatomy.Words(g.Counts)
	multiplicities := slices.Compact(slices.Sorted(slices.Values(g.Sizes)))
	add := func(order, selection *big.Int) {
		sizes := anatomy.Unrank(words, order)
		for i, level := range sizes {
			sizes[i] = multiplicities[level]
		}
		indices = append(indices, anatomy.Rank(code.Plain, anatomy.VectorOf(code, colexSlots(d, selection), sizes)))
	}
	for _, selection := range selections {
		add(new(big.Int), selection)
		add(anatomy.Plus(words.Size(), -1), selection)
	}
	for i, order := range orders {
		add(order, selections[len(selections)-1-i%len(selections)])
	}
	return indices
}

// colexSlots returns the k ascending slots of a colex index.
func colexSlots(k int, index *big.Int) []int {
	slots := make([]int, k)
	_ = pulsepos.Combinadic(slots, index) // the index is that of a selection
	slices.Reverse(slots)
	return slots
}
