package pulsepos

import (
	"fmt"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewMultilevel returns the code of words in which each symbol s occurs
// counts[s] times. Its size is the multinomial coefficient of the counts, and
// its order is [Colex] (Kabal's Eq. 35) or [Split].
func NewMultilevel(counts []int, order Order) (*Code, error) {
	c, err := NewPlainMultilevel(counts, order)
	if err == nil {
		c.addFastPaths(tableBudget)
	}
	return c, err
}

// NewPlainMultilevel is [NewMultilevel] without tables, for a code that serves only a few
// words. The indices are the same. Making it takes about a microsecond, where the tables can
// take a millisecond. In return, each call takes a few times as long.
func NewPlainMultilevel(counts []int, order Order) (*Code, error) {
	if err := checkOrder(order, Colex, Split); err != nil {
		return nil, err
	}
	m, length := new(multilevel), 0
	for symbol, count := range counts {
		if count < 0 {
			return nil, fmt.Errorf("%w: symbol %d has the negative count %d", ErrShape, symbol, count)
		}
		if count > MaxLen-length {
			return nil, fmt.Errorf("%w: the counts sum to more than %d", ErrLimit, MaxLen)
		}
		m.symbols = m.symbols.With(symbol, count)
		length += count
	}
	if err := checkLogSize(counting.LogMultinomial(m.symbols.Counts)); err != nil {
		return nil, err
	}
	m.size = counting.Multinomial(m.symbols.Counts)
	if order == Split {
		m.split = newSplit(m.symbols)
	}
	c := &Code{multilevel: m, length: length}
	if err := c.setSize(m.size); err != nil {
		return nil, err
	}
	return c, nil
}

// A multilevel checks a word, and hands it to the multilevel coder or to the split order.
type multilevel struct {
	symbols histogram.Histogram
	size    wide.Nat
	split   *split // nil in colex order
}

func (m *multilevel) rank(word []int) (wide.Nat, error) {
	if err := m.check(word); err != nil {
		return wide.Nat{}, err
	}
	if m.split != nil {
		return m.split.rank(word), nil
	}
	return rankWord(word, m.symbols), nil
}

func (m *multilevel) unrank(dst []int, index wide.Nat) {
	if m.split != nil {
		m.split.unrank(dst, index)
	} else {
		unrankWord(dst, index, m.symbols, m.size)
	}
}

// check checks the symbol counts of a word of the right length.
func (m *multilevel) check(word []int) error {
	var space scratch.Space
	defer space.Release()
	left := space.Clone(m.symbols.Counts)
	for place, symbol := range word {
		level, found := m.symbols.Level(symbol)
		if !found {
			return fmt.Errorf("%w: symbol %d at place %d is not in the code", ErrVector, symbol, place)
		}
		if left[level] == 0 {
			return fmt.Errorf("%w: symbol %d at place %d exceeds its count of %d",
				ErrVector, symbol, place, m.symbols.Counts[level])
		}
		left[level]--
	}
	return nil
}
