package pulsepos

import "fmt"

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
		m.symbols = m.symbols.with(symbol, count)
		length += count
	}
	if err := checkLogSize(logMultinomial(m.symbols.counts)); err != nil {
		return nil, err
	}
	m.size = multinomial(m.symbols.counts)
	if order == Split {
		m.split = newSplit(m.symbols)
	}
	return (&Code{multilevel: m}).finish(length, m.size)
}

type multilevel struct {
	symbols histogram
	size    nat
	split   *split // nil for colex
}

func (m *multilevel) rank(word []int) (nat, error) {
	if err := m.check(word); err != nil {
		return nat{}, err
	}
	if m.split != nil {
		return m.split.rank(word), nil
	}
	return rankWord(word, m.symbols), nil
}

func (m *multilevel) unrank(dst []int, x nat) {
	if m.split != nil {
		m.split.unrank(dst, x)
	} else {
		unrankWord(dst, x, m.symbols, m.size)
	}
}

// check checks the symbol counts of a word of the right length.
func (m *multilevel) check(word []int) error {
	var s scratch
	defer s.release()
	left := s.clone(m.symbols.counts)
	for place, symbol := range word {
		level, found := m.symbols.level(symbol)
		if !found {
			return fmt.Errorf("%w: symbol %d at place %d is not in the code", ErrVector, symbol, place)
		}
		if left[level]--; left[level] < 0 {
			return fmt.Errorf("%w: symbol %d at place %d exceeds its count of %d",
				ErrVector, symbol, place, m.symbols.counts[level])
		}
	}
	return nil
}

// rankWord is the multilevel coder: it returns the colex index of word among
// those with its histogram h.
//
// Of the M words of length n that share a histogram, a share m_s/n ends in symbol
// s, so a word's last symbol adds M/n times the count of all lower symbols.
func rankWord(word []int, h histogram) (x nat) {
	var s scratch
	defer s.release()
	seen := s.ints(len(h.counts))
	clear(seen)
	words := one
	for n, symbol := range word {
		level, _ := h.level(symbol)
		seen[level]++
		if lower := sum(seen[:level]); lower > 0 {
			x = x.add(words.scale(lower, seen[level]))
		}
		words = words.scale(n+1, seen[level])
	}
	return x
}

// unrankWord inverts rankWord. There are so many words with the histogram h.
func unrankWord(dst []int, x nat, h histogram, words nat) {
	var s scratch
	defer s.release()
	left := s.clone(h.counts)
	for n := len(dst); n > 0; n-- {
		level := 0
		for ; ; level++ {
			if left[level] == 0 {
				continue
			}
			ending := words.scale(left[level], n)
			if x.less(ending) {
				words = ending
				break
			}
			x = x.sub(ending)
		}
		left[level]--
		dst[n-1] = h.values[level]
	}
}
