package pulsepos

// A split numbers a word as a chain of combinations in mixed radix: the colex
// index of the lowest symbol's places, then that of the next symbol's among the
// places left, and so on.
type split struct {
	symbols []int
	chain   []trellis
}

func newSplit(h histogram) *split {
	s := &split{symbols: h.values}
	left := h.total()
	for _, count := range h.counts {
		s.chain = append(s.chain, newTrellis(left, count, tableBytes/len(h.counts)))
		left -= count
	}
	return s
}

func (s *split) rank(word []int) (x nat) {
	var space scratch
	defer space.release()
	both := space.ints(2 * len(word))
	rest := both[:copy(both, word)]
	weight := one
	for level := range s.chain {
		places, kept := both[len(word):len(word)], rest[:0]
		for place, symbol := range rest {
			if symbol == s.symbols[level] {
				places = append(places, place)
			} else {
				kept = append(kept, symbol)
			}
		}
		rest = kept
		x = x.add(weight.mul(s.chain[level].rank(places)))
		weight = weight.mul(s.chain[level].size)
	}
	return x
}

func (s *split) unrank(dst []int, x nat) {
	var space scratch
	defer space.release()
	both := space.ints(2 * len(dst))
	free := both[:len(dst)]
	for place := range free {
		free[place] = place
	}
	for level := range s.chain {
		t := &s.chain[level]
		var digit nat
		x, digit = x.divMod(t.size)
		chosen, kept := both[len(dst):][:t.k], free[:0]
		t.unrank(chosen, digit)
		for i, place := range free {
			if len(chosen) > 0 && chosen[0] == i {
				dst[place], chosen = s.symbols[level], chosen[1:]
			} else {
				kept = append(kept, place)
			}
		}
		free = kept
	}
}
