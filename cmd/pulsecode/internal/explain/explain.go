// Package explain says how an index comes about, for someone whose own program gets another.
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

// maxLength bounds the vectors that are explained, since each value can take a line.
const maxLength = 4096

// Index returns the steps from a valid vector to its index, which is on the last line.
func Index(code codespec.Code, vector []int, index *big.Int) (string, error) {
	if len(vector) > maxLength {
		return "", fmt.Errorf("--explain takes vectors of up to %d values", maxLength)
	}
	p := new(page)
	if got := p.code(code, vector); got.Cmp(index) != 0 {
		return "", fmt.Errorf("the steps lead to %v, but the index is %v; that is a fault of pulsecode", got, index)
	}
	return p.text.String() + index.String(), nil
}

// code explains a vector, and returns the index that its steps give.
func (p *page) code(code codespec.Code, vector []int) *big.Int {
	sorted := slices.Sorted(slices.Values(vector))
	switch code.Name {
	case "combination":
		return p.combination(code.N, sorted, code.Order)
	case "multiset":
		for i := range sorted {
			sorted[i] += i
		}
		p.say("Each slot is raised by the number of slots before it: " + textio.Format(sorted))
		return p.combination(code.N-1+code.K, sorted, pulsepos.Colex)
	case "composition":
		return p.composition(code, vector)
	case "multilevel":
		if code.Order == pulsepos.Split {
			return p.split(vector)
		}
		return p.word(vector)
	case "repeats", "category":
		return p.repeats(code, vector)
	case "tracks":
		return p.tracks(code, vector)
	}
	return p.signed(code, vector)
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
	g := anatomy.GroupOf(code, sizes)
	if code.Name == "category" {
		p.groupsBefore(code, g, "category", "multiplicities")
	}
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
	within := p.sum(rows, terms)
	if code.Name == "repeats" {
		return within
	}
	return p.addOffset(g, within)
}

func (p *page) signed(code codespec.Code, vector []int) *big.Int {
	slots, amplitudes := anatomy.Pulses(code, vector)
	g, d := anatomy.GroupOf(code, amplitudes), len(slots)
	p.groupsBefore(code, g, "histogram", "amplitudes")
	signs := make([]int, d)
	for i, slot := range slots {
		if vector[slot] < 0 {
			signs[i] = 1
		}
	}
	return p.addOffset(g, p.join([]digit{
		{"amplitudes", p.part("The amplitudes are the word: "+textio.Format(amplitudes), func() *big.Int { return p.word(amplitudes) }), anatomy.Words(g.Counts).Size()},
		{"signs", p.part("The signs, with 1 for minus, are the word: "+textio.Format(signs), func() *big.Int { return p.signs(signs) }), new(big.Int).Lsh(big.NewInt(1), uint(d))},
		{"positions", p.part("The positions are the slots: "+textio.Format(slots), func() *big.Int { return p.combination(code.N, slots, pulsepos.Colex) }), anatomy.Binomial(code.N, d)},
	}))
}

func (p *page) signs(signs []int) *big.Int {
	within, before := p.word(signs), new(big.Int)
	for minus := range total(signs) {
		before.Add(before, anatomy.Binomial(len(signs), minus))
	}
	index := new(big.Int).Add(before, within)
	p.say(fmt.Sprintf("The words with fewer minus signs come first: %v + %v = %v", before, within, index))
	return index
}

func (p *page) tracks(code codespec.Code, vector []int) *big.Int {
	var digits []digit
	for t, track := range code.Book.Tracks() {
		var values []int
		for _, slot := range track.Slots {
			values = append(values, vector[slot])
		}
		stacked := anatomy.TrackCode(track)
		heading := fmt.Sprintf("Track %d has the slots %s. It is the stacked vector: %s", t, textio.Format(track.Slots), textio.Format(values))
		digits = append(digits, digit{fmt.Sprint("track ", t), p.part(heading, func() *big.Int { return p.signed(stacked, values) }), stacked.Plain.Size()})
	}
	return p.join(digits)
}

// groupsBefore lists the groups that come before g, or the first of them.
func (p *page) groupsBefore(code codespec.Code, g anatomy.Group, noun, sizes string) {
	const shown = 20
	own := fmt.Sprintf("Its %s has the %s: %s", noun, sizes, textio.Format(g.Sizes))
	if g.Offset.Sign() == 0 {
		p.say(own, "That is the first, so the offset is 0.")
		return
	}
	p.say(own, "The vectors that come before those are its offset.")
	rows, terms := [][]string{{sizes, "vectors"}}, []*big.Int{}
	for earlier := range anatomy.Groups(code) {
		if earlier.Offset.Cmp(g.Offset) == 0 {
			break
		}
		name := textio.Join(earlier.Sizes, ",")
		if len(terms) == shown {
			name, earlier.Vectors = "all others", new(big.Int).Sub(g.Offset, earlier.Offset)
		}
		rows, terms = append(rows, []string{name, earlier.Vectors.String()}), append(terms, earlier.Vectors)
		if len(terms) > shown {
			break
		}
	}
	p.sum(rows, terms)
}

func (p *page) addOffset(g anatomy.Group, within *big.Int) *big.Int {
	index := new(big.Int).Add(g.Offset, within)
	p.say(fmt.Sprintf("With the offset: %v + %v = %v", g.Offset, within, index))
	return index
}
