package histogram

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// RankWord is the multilevel coder: it returns the colex index of word among
// those with its histogram h.
//
// Of the M words of length n that share a histogram, a share m_s/n ends in symbol
// s, so a word's last symbol adds M/n times the count of all lower symbols.
func RankWord(word []int, h Histogram) (x wide.Nat) {
	var s scratch.Space
	defer s.Release()
	seen := s.Ints(len(h.Counts))
	clear(seen)
	words := wide.One
	for n, symbol := range word {
		level, _ := h.Level(symbol)
		seen[level]++
		if lower := counting.Sum(seen[:level]); lower > 0 {
			x = x.Add(words.Scale(lower, seen[level]))
		}
		words = words.Scale(n+1, seen[level])
	}
	return x
}

// manyLevels is more than it is quickest to try one by one.
const manyLevels = 4

// UnrankWord inverts RankWord. There are so many words with the histogram h.
func UnrankWord(dst []int, x wide.Nat, h Histogram, words wide.Nat) {
	var s scratch.Space
	defer s.Release()
	left := s.Clone(h.Counts)
	for n := len(dst); n > 0; n-- {
		level := 0
		// Among many levels, it pays to find the right one by a division: in units of
		// words/n, x lies past the counts of the lower ones.
		if words.Big != nil && len(left) > manyLevels {
			units, _ := x.Scale(n, 1).DivMod(words)
			lower := 0
			for ; lower+left[level] <= int(units.Lo); level++ {
				lower += left[level]
			}
			x = x.Sub(words.Scale(lower, n))
		}
		for ; ; level++ {
			if left[level] == 0 {
				continue
			}
			ending := words.Scale(left[level], n)
			if x.Less(ending) {
				words = ending
				break
			}
			x = x.Sub(ending)
		}
		left[level]--
		dst[n-1] = h.Values[level]
	}
}
