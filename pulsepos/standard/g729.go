package standard

// g729 lists the formats of ITU-T G.729 and its Annexes D and E.
func g729() []*Format {
	gray := func(p int) int { return p ^ p/2 }
	annexD := narrow("g729d-11", [][]int{renumber(fifths(1, 3), gray), renumber(append(fifths(0, 2, 4), fifths(1)...), gray)})
	annexD.overlap = new(overlap)

	// In g729e-44, the layout names the first of two neighbouring tracks that have three pulses.
	backward := &Format{name: "g729e-44", slots: 40, layouts: make([]layout, 5)}
	for first := range backward.layouts {
		for i, pulses := range []int{3, 3, 2, 2, 2} {
			backward.layouts[first].tracks = append(backward.layouts[first].tracks, newTrack(fifths((first+i)%5), pulses, chain))
		}
	}
	parameters := each([]int{10, 10, 7, 7, 7}, nil)
	parameters[0] = []span{{layoutDigit, 0, 3}, parameters[0][0]}

	return []*Format{
		narrow("g729-17", [][]int{fifths(0), fifths(1), fifths(2), fifths(3, 4)}),
		annexD,
		wired(&Format{name: "g729e-35", slots: 40, layouts: only(interleave(40, chain, 2, 2, 2, 2, 2)...)}, each([]int{7, 7, 7, 7, 7}, nil)...),
		wired(backward, parameters...),
	}
}

// chain is the rule of Annex E, for two or three pulses. It sends only the sign of the pulse at p. The order
// of the positions p, q and r stands for the other signs: each pulse has the sign of the one before
// it, unless its position is higher. That is the opposite of an ordered pair.
//
//	| r | q | minus | p |
//	  3   3     1     3
//
// Two pulses have no r. For example, +1 +2 is 001 0 010, and +1 −2 is 010 0 001.
var chain = rule{writeChain, readChain, explainChain}

func writeChain(u units, k int) uint64 {
	// The positions must rise just where the sign changes. So order, which lists the pulses that
	// become p, q and r, depends on which neighbours among the ascending pulses differ in sign.
	firstDiffer, lastDiffer := u.minus()^u.rest().minus(), u.rest().minus()^u.from(2).minus()
	order := [2][3]int{{1, 0}, {0, 1}}[firstDiffer]
	if k == 3 {
		order = [4][3]int{{2, 1, 0}, {0, 2, 1}, {1, 0, 2}, {2, 0, 1}}[firstDiffer+2*lastDiffer]
	}
	index := writeOne(u.from(order[0]), 3)
	for i := 1; i < k; i++ {
		index |= u.from(order[i]).position() << (3*i + 1)
	}
	return index
}

func readChain(index uint64, k int) units {
	u := readOne(index, 3)
	for i := 1; i < k; i++ {
		last, position := u.from(i-1), field(index, 3*i+1, 3)
		u = u.then(i, unit(position, last.minus()^bit(position > last.position())))
	}
	return u
}
