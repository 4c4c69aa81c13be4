package pulsepos

import (
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A multilevelCoder is Kabal's multilevel coder (Eq. 35). It numbers the words that have the same
// count of each symbol, in colex order. A symbol's level is its place among the different symbols.
//
// Say that M words have the counts of a word's first n symbols. Sorted by their last symbol,
// they fall into n equal parts, one for each of the n symbols. If b of those symbols are lower than
// the n-th, then b parts come before the word. So the n-th symbol adds M·b/n to the index:
//
//	word     1   0   2   0
//	M        1   2   6  12
//	b        0   0   2   0
//	M·b/n    0   0   4   0     index 4 of 12
type multilevelCoder struct {
	counts []int    // of each level, in the word so far
	length int      // n
	words  wide.Nat // M
}

// add puts a symbol at the end of the word, and returns what that adds to the index.
func (c *multilevelCoder) add(level int) (term wide.Nat) {
	c.counts[level]++
	c.length++
	c.words = c.words.Scale(c.length, c.counts[level])
	if lower := counting.Sum(c.counts[:level]); lower > 0 {
		term = c.words.Scale(lower, c.length)
	}
	return term
}

// remove takes the last symbol off the word of an index. It returns that symbol's level, and
// the index of what is left.
func (c *multilevelCoder) remove(index wide.Nat) (level int, rest wide.Nat) {
	part := index.Part(c.length, c.words)
	lower := 0
	for lower+c.counts[level] <= part {
		lower += c.counts[level]
		level++
	}
	if lower > 0 {
		index = index.Sub(c.words.Scale(lower, c.length))
	}
	c.words = c.words.Scale(c.counts[level], c.length)
	c.counts[level]--
	c.length--
	return level, index
}

// rankWord returns the index of word among those with its histogram h.
func rankWord(word []int, h histogram.Histogram) (index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	c := multilevelCoder{counts: space.Zeros(len(h.Counts)), words: wide.One}
	for _, symbol := range word {
		level, _ := h.Level(symbol)
		index = index.Add(c.add(level))
	}
	return index
}

// unrankWord fills dst with the word of index. The histogram is h, and words is its number of words.
func unrankWord(dst []int, index wide.Nat, h histogram.Histogram, words wide.Nat) {
	var space scratch.Space
	defer space.Release()
	c := multilevelCoder{counts: space.Clone(h.Counts), length: len(dst), words: words}
	for place := len(dst) - 1; place >= 0; place-- {
		var level int
		level, index = c.remove(index)
		dst[place] = h.Values[level]
	}
}
