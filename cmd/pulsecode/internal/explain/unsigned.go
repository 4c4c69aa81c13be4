package explain

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func (p *page) selection(code codespec.Code, slots []int) *big.Int {
	return p.combination(code.N, slices.Sorted(slices.Values(slots)), code.Order)
}

func (p *page) multiset(code codespec.Code, slots []int) *big.Int {
	raised := slices.Sorted(slices.Values(slots))
	for i := range raised {
		raised[i] += i
	}
	p.say("Each slot is raised by the number of slots before it: " + textio.Format(raised))
	return p.combination(code.N-1+code.K, raised, pulsepos.Colex)
}

func (p *page) multilevel(code codespec.Code, word []int) *big.Int {
	if code.Order == pulsepos.Split {
		return p.split(word)
	}
	return p.word(word)
}

func (p *page) combination(n int, slots []int, order pulsepos.Order) *big.Int {
	if order != pulsepos.Colex {
		slots = slices.Clone(slots)
		slices.Reverse(slots)
		for i := range slots {
			slots[i] = n - 1 - slots[i]
		}
		p.say(fmt.Sprintf("In %v order each slot s is mirrored to %d - s: %s", order, n-1, textio.Format(slots)))
	}
	p.say(fmt.Sprintf("The trellis of %d of %d gives a term for each slot. Rows and columns count from 0.", len(slots), n))
	rows, terms := [][]string{{"slot", "row", "column", "", "term"}}, []*big.Int{}
	for row, slot := range slots {
		terms = append(terms, anatomy.Binomial(slot, row+1))
		rows = append(rows, []string{fmt.Sprint(slot), fmt.Sprint(row), fmt.Sprint(slot - row), fmt.Sprintf("C(%d,%d)", slot, row+1), terms[row].String()})
	}
	index := p.sum(rows, terms)
	if order != pulsepos.Lex {
		return index
	}
	size := anatomy.Binomial(n, len(slots))
	fromEnd := new(big.Int).Sub(anatomy.Plus(size, -1), index)
	p.say(fmt.Sprintf("Lex order counts from the other end: %v - 1 - %v = %v", size, index, fromEnd))
	return fromEnd
}

func (p *page) composition(code codespec.Code, counts []int) *big.Int {
	order := code.Order
	if order == pulsepos.Colex {
		counts, order = slices.Clone(counts), pulsepos.Lex
		slices.Reverse(counts)
		p.say("Colex order is lex order on the counts read backward: " + textio.Format(counts))
	}
	var bars []int
	place := -1
	for _, count := range counts[:len(counts)-1] {
		place += count + 1
		bars = append(bars, place)
	}
	p.say("As a row of stars with a bar between the counts, the bars are in the slots: " + textio.Format(bars))
	return p.combination(code.N-1+code.K, bars, order)
}

const coderRule = "The n-th symbol adds M*b/n, where M words have the counts of the first n symbols, and b of those are lower."

// word explains the multilevel coder.
func (p *page) word(word []int) *big.Int {
	p.say(coderRule)
	levels, counts := anatomy.Levels(word)
	clear(counts)
	rows, terms := [][]string{{"n", "symbol", "M", "b", "term"}}, []*big.Int{}
	for place, level := range levels {
		counts[level]++
		row, term := coderStep(place+1, word[place], total(counts[:level]), anatomy.Words(counts).Size())
		rows, terms = append(rows, row), append(terms, term)
	}
	return p.sum(rows, terms)
}

func coderStep(n, symbol, lower int, words *big.Int) (row []string, term *big.Int) {
	term = new(big.Int).Mul(words, big.NewInt(int64(lower)))
	term.Quo(term, big.NewInt(int64(n)))
	return []string{fmt.Sprint(n), fmt.Sprint(symbol), words.String(), fmt.Sprint(lower), term.String()}, term
}

func total(counts []int) (sum int) {
	for _, count := range counts {
		sum += count
	}
	return sum
}

func (p *page) split(word []int) *big.Int {
	var digits []digit
	for len(word) > 0 {
		symbol, n := slices.Min(word), len(word)
		var places []int
		for place, s := range word {
			if s == symbol {
				places = append(places, place)
			}
		}
		word = slices.DeleteFunc(slices.Clone(word), func(s int) bool { return s == symbol })
		heading := fmt.Sprintf("Symbol %d has these of the %d places that are left: %s", symbol, n, textio.Format(places))
		value := p.part(heading, func() *big.Int { return p.combination(n, places, pulsepos.Colex) })
		digits = slices.Insert(digits, 0, digit{fmt.Sprint("symbol ", symbol), value, anatomy.Binomial(n, len(places))})
	}
	return p.join(digits)
}

func (p *page) repeats(code codespec.Code, vector []int) *big.Int {
	slots, sizes := anatomy.Pulses(code, vector)
	p.say(fmt.Sprintf("The multilevel coder takes a word of %d symbols: how often each slot is chosen. Its zeros add nothing.", code.N), coderRule)
	levels, counts := anatomy.Levels(sizes)
	clear(counts)
	rows, terms := [][]string{{"n", "symbol", "M", "b", "term"}}, []*big.Int{}
	for i, level := range levels {
		counts[level]++
		words, zeros := anatomy.Binomial(slots[i]+1, i+1), slots[i]-i
		row, term := coderStep(slots[i]+1, sizes[i], zeros+total(counts[:level]), words.Mul(words, anatomy.Words(counts).Size()))
		rows, terms = append(rows, row), append(terms, term)
	}
	return p.sum(rows, terms)
}

func (p *page) category(code codespec.Code, vector []int) *big.Int {
	_, sizes := anatomy.Pulses(code, vector)
	g := anatomy.GroupOf(code, sizes)
	p.groupsBefore(code, g, "category", "multiplicities")
	return p.addOffset(g, p.repeats(code, vector))
}
