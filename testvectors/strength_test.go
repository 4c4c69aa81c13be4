package testvectors

import (
	"fmt"
	"slices"
	"testing"
)

// These tests write the codes a second time, as someone else might, and then break them. A suite
// must pass the sound form and catch every fault, in each direction by itself.

// A fault is one wrong entry of a table, or a slip in the arithmetic.
type fault struct {
	table       string
	row, column int
	by          int64

	slip string
}

// A subject is a code under test. It notes the table entries that it reads.
type subject struct {
	fault
	read map[fault]bool
}

func (s *subject) entry(table string, row, column int, value int64) int64 {
	if s.read != nil {
		s.read[fault{table: table, row: row, column: column}] = true
	}
	switch {
	case s.table == table && s.row == row && s.column == column:
		return value + s.by
	case s.slip == "16-bit table":
		return int64(uint16(value))
	}
	return value
}

// fits reports whether an entry does not exceed an index.
func (s *subject) fits(entry, index int64) bool {
	return entry < index || entry == index && s.slip != "< for <="
}

func (s *subject) narrowed(index int64) int64 {
	switch s.slip {
	case "16-bit index":
		return int64(uint16(index))
	case "signed 32-bit index":
		return int64(int32(index))
	case "32-bit index":
		return int64(uint32(index))
	}
	return index
}

var pascal = func() (p [64][32]int64) {
	for n := range p {
		p[n][0] = 1
		for k := 1; k < len(p[n]) && n > 0; k++ {
			p[n][k] = p[n-1][k-1] + p[n-1][k]
		}
	}
	return p
}()

// rankSlots and unrankSlots have a table of their own for each name.
func (s *subject) rankSlots(table string, slots []int) (index int64) {
	for row, slot := range slots {
		index += s.entry(table, row, slot-row, pascal[slot][row+1])
	}
	return index
}

func (s *subject) unrankSlots(table string, n, k int, index int64) []int {
	slots, column := make([]int, k), n-k
	for row := k - 1; row >= 0; row-- {
		for column > 0 && !s.fits(s.entry(table, row, column, pascal[row+column][row+1]), index) {
			column--
		}
		if column > 0 {
			index -= s.entry(table, row, column, pascal[row+column][row+1])
		}
		slots[row] = row + column
	}
	return slots
}

func mirrored(n int, slots []int) (mirror []int) {
	for _, slot := range slices.Backward(slots) {
		mirror = append(mirror, n-1-slot)
	}
	return mirror
}

// A trial is a code in both directions.
type trial struct {
	rank   func(s *subject, vector []int) int64
	unrank func(s *subject, index int64) []int
}

func lexTrial(n, k int) trial {
	last := pascal[n][k] - 1
	return trial{
		func(s *subject, slots []int) int64 {
			if s.slip == "the wrong order" {
				return s.rankSlots("trellis", slots)
			}
			return last - s.rankSlots("trellis", mirrored(n, slots))
		},
		func(s *subject, index int64) []int {
			if s.slip == "the wrong order" {
				return s.unrankSlots("trellis", n, k, index)
			}
			return mirrored(n, s.unrankSlots("trellis", n, k, last-index))
		},
	}
}

func multinomial(counts []int) int64 {
	words, length := int64(1), 0
	for _, count := range counts {
		length += count
		words *= pascal[length][count]
	}
	return words
}

// term returns the entry for a word with the counts that ends in a symbol.
func (s *subject) term(counts []int, symbol int) (term int64) {
	for lower, count := range counts[:symbol] {
		if count > 0 {
			counts[lower]--
			term += multinomial(counts)
			counts[lower]++
		}
	}
	if term == 0 {
		return 0 // that takes no entry
	}
	key := 0
	for _, count := range counts {
		key = 16*key + count
	}
	return s.entry("terms", key, symbol, term)
}

func (s *subject) rankWord(symbols int, word []int) (index int64) {
	counts := make([]int, symbols)
	for _, symbol := range word {
		counts[symbol]++
		index += s.term(counts, symbol)
	}
	return index
}

func (s *subject) unrankWord(counts []int, index int64) (word []int) {
	counts = slices.Clone(counts)
	for symbol := len(counts) - 1; symbol >= 0; symbol-- {
		if counts[symbol] == 0 {
			continue
		}
		if term := s.term(counts, symbol); term == 0 || s.fits(term, index) {
			word = slices.Insert(word, 0, symbol)
			index -= term
			counts[symbol]--
			symbol = len(counts)
		}
	}
	return word
}

func wordTrial(counts ...int) trial {
	return trial{
		func(s *subject, word []int) int64 { return s.rankWord(len(counts), word) },
		func(s *subject, index int64) []int { return s.unrankWord(counts, index) },
	}
}

// stackedHistograms lists the counts of each amplitude, in the order of stacked.
func stackedHistograms(k int) (list [][]int) {
	var extend func(counts []int, pulses, units int)
	extend = func(counts []int, pulses, units int) {
		if amplitude := len(counts); amplitude <= k {
			for count := min(pulses, units/amplitude); count >= 0; count-- {
				extend(append(slices.Clone(counts), count), pulses-count, units-count*amplitude)
			}
		} else if pulses == 0 && units == 0 {
			list = append(list, counts)
		}
	}
	for pulses := k; pulses > 0; pulses-- {
		extend([]int{0}, pulses, k)
	}
	return list
}

func pulsesIn(counts []int) (d int) {
	for _, count := range counts {
		d += count
	}
	return d
}

func stackedTrial(n, k int) trial {
	histograms := stackedHistograms(k)
	offsets := []int64{0}
	for i, counts := range histograms {
		offsets = append(offsets, offsets[i]+multinomial(counts)*pascal[n][pulsesIn(counts)]<<pulsesIn(counts))
	}
	signsBefore := func(s *subject, d, minus int) (before int64) {
		for fewer := range minus {
			before += pascal[d][fewer]
		}
		return s.entry("signs before", d, minus, before)
	}
	isMinus := func(s *subject, value int) bool { return value < 0 != (s.slip == "signs reversed") }
	rank := func(s *subject, vector []int) int64 {
		var slots, minus, amplitudes []int
		counts := make([]int, k+1)
		for slot, value := range vector {
			if value != 0 {
				if isMinus(s, value) {
					minus = append(minus, len(slots))
				}
				slots, amplitudes = append(slots, slot), append(amplitudes, max(value, -value))
				counts[max(value, -value)]++
			}
		}
		d, group := len(slots), slices.IndexFunc(histograms, func(h []int) bool { return slices.Equal(h, counts) })
		signs := signsBefore(s, d, len(minus)) + s.rankSlots(fmt.Sprint("signs ", d, len(minus)), minus)
		return s.entry("offsets", group, 0, offsets[group]) + (s.rankWord(k+1, amplitudes)<<d+signs)*pascal[n][d] + s.rankSlots(fmt.Sprint("trellis ", d), slots)
	}
	unrank := func(s *subject, index int64) []int {
		group := len(histograms) - 1
		for group > 0 && !s.fits(s.entry("offsets", group, 0, offsets[group]), index) {
			group--
		}
		index -= s.entry("offsets", group, 0, offsets[group])
		d := pulsesIn(histograms[group])
		slots := s.unrankSlots(fmt.Sprint("trellis ", d), n, d, index%pascal[n][d])
		index /= pascal[n][d]
		signs, minus := index%(1<<d), d
		for minus > 0 && !s.fits(signsBefore(s, d, minus), signs) {
			minus--
		}
		negative := s.unrankSlots(fmt.Sprint("signs ", d, minus), d, minus, signs-signsBefore(s, d, minus))
		vector := make([]int, n)
		for i, amplitude := range s.unrankWord(histograms[group], index>>d) {
			vector[slots[i]] = amplitude
			if slices.Contains(negative, i) != (s.slip == "signs reversed") {
				vector[slots[i]] = -amplitude
			}
		}
		return vector
	}
	return trial{rank, unrank}
}

func pvqTrial(n, k int) trial {
	atMost := func(s *subject, m, units int) (count int64) {
		if units < 0 {
			return 0
		}
		for d := range min(m, units) + 1 {
			count += pascal[m][d] * pascal[units][d] << d
		}
		return s.entry("delannoy", m, units, count)
	}
	rank := func(s *subject, vector []int) (index int64) {
		left := k
		for slot, value := range vector {
			if value < 0 {
				index += atMost(s, n-1-slot, left)
			}
			left -= max(value, -value)
			index += atMost(s, n-1-slot, left-1)
		}
		return index
	}
	unrank := func(s *subject, index int64) []int {
		vector, left := make([]int, n), k
		for slot := 0; slot < n && left > 0; slot++ {
			sign := 1
			if positive := atMost(s, n-1-slot, left); s.fits(positive, index) {
				sign, index = -1, index-positive
			}
			for ; left > 0 && !s.fits(atMost(s, n-1-slot, left-1), index); left-- {
				vector[slot] += sign
			}
			index -= atMost(s, n-1-slot, left-1)
		}
		return vector
	}
	return trial{rank, unrank}
}

// fails reports whether a subject gets a case wrong in one direction.
func (tr trial) fails(s *subject, c Case, ranking bool) bool {
	if ranking {
		return s.narrowed(tr.rank(s, c.Vector)) != c.Index.Int64()
	}
	index := s.narrowed(c.Index.Int64())
	return index < 0 || !slices.Equal(tr.unrank(s, index), c.Vector)
}

// checkStrength tries a table entry that is one too high or too low for each entry that any
// vector uses, and each slip. The argument entries is how many entries ranking and unranking must use.
func checkStrength(t *testing.T, cases []Case, tr trial, entries [2]int, slips ...string) {
	for direction, ranking := range []bool{true, false} {
		users := map[fault][]Case{}
		for _, c := range cases {
			sound := &subject{read: map[fault]bool{}}
			if tr.fails(sound, c, ranking) {
				t.Fatalf("the sound form fails %v", c)
			}
			for entry := range sound.read {
				users[entry] = append(users[entry], c)
			}
		}
		if len(users) != entries[direction] {
			t.Errorf("ranking %v: the cases use %d entries, want %d", ranking, len(users), entries[direction])
		}
		check := func(f fault, cases []Case) {
			if !slices.ContainsFunc(cases, func(c Case) bool { return tr.fails(&subject{fault: f}, c, ranking) }) {
				t.Errorf("ranking %v: no case catches %+v", ranking, f)
			}
		}
		for f, cases := range users {
			for _, f.by = range []int64{1, -1} {
				// An unranker needs no count of the signs before the first. It only asks whether D(0,0) is above 0.
				harmless := f.table == "signs before" && f.column == 0 || f == fault{table: "delannoy", by: 1}
				if ranking || !harmless {
					check(f, cases)
				}
			}
		}
		for _, slip := range slips {
			if ranking && slip == "< for <=" {
				continue // a ranker compares nothing
			}
			check(fault{slip: slip}, cases)
		}
	}
}

func validCases(t *testing.T, code, order, shape string) []Case {
	suite, err := NewSuite(Request{Code: code, Order: order, Shape: shape})
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(suite.Cases, func(c Case) bool { return c.Kind != BothWays })
}

func TestSuitesCatchEveryWrongEntryAndTheUsualSlips(t *testing.T) {
	narrow := []string{"16-bit index", "16-bit table", "< for <="}
	wide := slices.Concat(narrow, []string{"32-bit index", "signed 32-bit index"})
	t.Run("6 of 30", func(t *testing.T) {
		checkStrength(t, validCases(t, "combination", "lex", "n=30 k=6"), lexTrial(30, 6), [2]int{6 * 25, 6 * 24}, append(narrow, "the wrong order")...)
	})
	t.Run("12 of 40", func(t *testing.T) {
		checkStrength(t, validCases(t, "combination", "lex", "n=40 k=12"), lexTrial(40, 12), [2]int{12 * 29, 12 * 28}, wide...)
	})
	t.Run("multilevel", func(t *testing.T) {
		// The symbol 1 needs a 0 before it to have a term, and the symbol 2 needs a 0 or a 1.
		const terms = 4*2*4 + (5*3-1)*3
		checkStrength(t, validCases(t, "multilevel", "", "counts=4,2,3"), wordTrial(4, 2, 3), [2]int{terms, terms}, "< for <=")
	})
	t.Run("stacked", func(t *testing.T) {
		// Of positions, of signs, of the signs' counts, of the amplitudes' terms, and of offsets.
		const others = 27 + 16 + 11
		checkStrength(t, validCases(t, "stacked", "", "n=24 k=6"), stackedTrial(24, 6), [2]int{434 + 126 + others, 413 + 70 + others}, append(narrow, "signs reversed")...)
	})
	t.Run("pvq", func(t *testing.T) {
		// A ranker never adds D(0,0).
		checkStrength(t, validCases(t, "pvq", "", "n=16 k=8"), pvqTrial(16, 8), [2]int{16*9 - 1, 16 * 9}, narrow...)
	})
}
