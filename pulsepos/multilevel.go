package pulsepos

import (
	"fmt"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// NewMultilevel returns the code of words in which each symbol s occurs
// counts[s] times. Its size is the multinomial coefficient of the counts, and
// its order is [Colex] (Kabal's Eq. 35) or [Split].
func NewMultilevel(counts []int, order Order) (*Code, error) {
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
		m.split = histogram.NewSplit(m.symbols)
	} else {
		m.lattice = histogram.NewLattice([]histogram.Histogram{m.symbols}, trellis.Budget)
	}
	return (&Code{multilevel: m}).finish(length, m.size)
}

type multilevel struct {
	symbols histogram.Histogram
	size    wide.Nat
	split   *histogram.Split   // nil for colex
	lattice *histogram.Lattice // for colex, if it fits
}

func (m *multilevel) rank(word []int) (wide.Nat, error) {
	if m.lattice != nil {
		if x, end := m.lattice.Rank(word); end == 0 {
			return wide.Nat{Lo: x}, nil
		}
	}
	if err := m.check(word); err != nil {
		return wide.Nat{}, err
	}
	if m.split != nil {
		return m.split.Rank(word), nil
	}
	return histogram.RankWord(word, m.symbols), nil
}

func (m *multilevel) unrank(dst []int, x wide.Nat) {
	switch {
	case m.lattice != nil:
		m.lattice.Unrank(dst, m.lattice.Ends[0], x.Lo)
	case m.split != nil:
		m.split.Unrank(dst, x)
	default:
		histogram.UnrankWord(dst, x, m.symbols, m.size)
	}
}

// check checks the symbol counts of a word of the right length.
func (m *multilevel) check(word []int) error {
	var s scratch.Space
	defer s.Release()
	left := s.Clone(m.symbols.Counts)
	for place, symbol := range word {
		level, found := m.symbols.Level(symbol)
		if !found {
			return fmt.Errorf("%w: symbol %d at place %d is not in the code", ErrVector, symbol, place)
		}
		if left[level]--; left[level] < 0 {
			return fmt.Errorf("%w: symbol %d at place %d exceeds its count of %d",
				ErrVector, symbol, place, m.symbols.Counts[level])
		}
	}
	return nil
}
