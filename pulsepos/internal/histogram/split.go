package histogram

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Split numbers a word as a chain of combinations in mixed radix: the colex
// index of the lowest symbol's places, then that of the next symbol's among the
// places left, and so on.
type Split struct {
	symbols []int
	chain   []trellis.Trellis
}

// NewSplit prepares the words with the histogram h.
func NewSplit(h Histogram) *Split {
	s := &Split{symbols: h.Values}
	left := h.Total()
	for _, count := range h.Counts {
		s.chain = append(s.chain, trellis.New(left, count, trellis.Budget/len(h.Counts)))
		left -= count
	}
	return s
}

// Rank returns the index of a word with the histogram.
func (s *Split) Rank(word []int) (x wide.Nat) {
	var space scratch.Space
	defer space.Release()
	both := space.Ints(2 * len(word))
	rest := both[:copy(both, word)]
	weight := wide.One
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
		x = x.Add(weight.Mul(s.chain[level].Rank(places)))
		weight = weight.Mul(s.chain[level].Size)
	}
	return x
}

// Unrank fills dst with the word of x.
func (s *Split) Unrank(dst []int, x wide.Nat) {
	var space scratch.Space
	defer space.Release()
	both := space.Ints(2 * len(dst))
	free := both[:len(dst)]
	for place := range free {
		free[place] = place
	}
	for level := range s.chain {
		t := &s.chain[level]
		var digit wide.Nat
		x, digit = x.DivMod(t.Size)
		chosen, kept := both[len(dst):][:t.K], free[:0]
		t.Unrank(chosen, digit)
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
