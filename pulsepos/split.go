package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A split numbers a word by a trellis for each symbol. The least significant digit is the
// index of the lowest symbol's places. The next is that of the next symbol's places among
// those that are left, and so on.
type split struct {
	symbols   []int
	trellises []trellis
}

func newSplit(h histogram.Histogram) *split {
	s := &split{symbols: h.Values}
	left := h.Total()
	for _, count := range h.Counts {
		s.trellises = append(s.trellises, newTrellis(left, count))
		left -= count
	}
	return s
}

func (s *split) rank(word []int) (index wide.Nat) {
	var restSpace, placeSpace scratch.Space
	defer restSpace.Release()
	defer placeSpace.Release()
	rest, places := restSpace.Clone(word), placeSpace.Ints(len(word))
	weight := wide.One
	for level := range s.trellises {
		chosen, others := places[:0], rest[:0]
		for place, symbol := range rest {
			if symbol == s.symbols[level] {
				chosen = append(chosen, place)
			} else {
				others = append(others, symbol)
			}
		}
		t := &s.trellises[level]
		index = index.Add(weight.Mul(t.rank(chosen)))
		weight = weight.Mul(t.size)
		rest = others
	}
	return index
}

func (s *split) unrank(dst []int, index wide.Nat) {
	var freeSpace, placeSpace scratch.Space
	defer freeSpace.Release()
	defer placeSpace.Release()
	free, places := freeSpace.Ints(len(dst)), placeSpace.Ints(len(dst))
	for place := range free {
		free[place] = place
	}
	for level := range s.trellises {
		t := &s.trellises[level]
		var digit wide.Nat
		index, digit = index.DivMod(t.size)
		chosen, others := places[:t.k], free[:0]
		t.unrank(chosen, digit)
		for i, place := range free {
			if len(chosen) > 0 && chosen[0] == i {
				dst[place] = s.symbols[level]
				chosen = chosen[1:]
			} else {
				others = append(others, place)
			}
		}
		free = others
	}
}
