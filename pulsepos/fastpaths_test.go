package pulsepos

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// trellises returns those that a code keeps.
func (c *Code) trellises() (list []*trellis) {
	switch {
	case c.combination != nil:
		list = append(list, &c.combination.trellis)
	case c.multiset != nil:
		list = append(list, &c.multiset.spread.trellis)
	case c.composition != nil:
		list = append(list, &c.composition.bars.trellis)
	case c.multilevel != nil && c.multilevel.split != nil:
		for i := range c.multilevel.split.trellises {
			list = append(list, &c.multilevel.split.trellises[i])
		}
	}
	return list
}

// stripped takes every fast path off c, and returns it.
func stripped(c *Code) *Code {
	c.fast = fastPaths{}
	for _, t := range c.trellises() {
		t.table, t.dual, t.long = nil, false, nil
	}
	if c.signed != nil {
		c.signed.table = nil
	}
	if c.tracks != nil {
		for _, track := range c.tracks.codes {
			stripped(track)
		}
	}
	return c
}

// pathsOf names the fast paths of c: "whole" for one that stands in for the plain form,
// and "table" and "dual" for those of its first trellis.
func pathsOf(c *Code) string {
	if c.fast.pairs != nil {
		return "pairs"
	}
	if c.tracks != nil {
		return pathsOf(c.tracks.codes[0])
	}
	var names []string
	if c.fast != (fastPaths{}) {
		names = append(names, "whole")
	}
	all := c.trellises()
	if len(all) > 0 && all[0].table != nil || c.signed != nil && c.signed.table != nil {
		names = append(names, "table")
	}
	if len(all) > 0 && all[0].dual {
		names = append(names, "dual")
	}
	if len(all) > 0 && all[0].long != nil {
		names = append(names, "long")
	}
	return strings.Join(names, " ")
}

type pathCase struct {
	why, paths string
	make       func() *Code
}

// pathCases has a shape on each side of each threshold, and the paths that it must get.
func pathCases() (cases []pathCase) {
	add := func(why, paths string, build func() *Code) { cases = append(cases, pathCase{why, paths, build}) }
	combination := func(why, paths string, n, k int) {
		for _, order := range []Order{Colex, Lex, RevLex} {
			add(fmt.Sprint(why, ", ", order), paths, func() *Code { return must(NewCombination(n, k, order)) })
		}
	}
	multilevel := func(why, paths string, order Order, counts ...int) {
		add(why, paths, func() *Code { return must(NewMultilevel(counts, order)) })
	}
	category := func(why, paths string, n, k int) {
		add(why, paths, func() *Code { return must(NewCategory(n, k)) })
	}
	pulses := func(why, paths string, n, k, top int) {
		add(why, paths, func() *Code { return mustBook(NewPulses(n, k, top)) })
	}
	pyramid := func(why, paths string, construct func(n, k int) (*Codebook, error), n, k int) {
		add(why, paths, func() *Code { return mustBook(construct(n, k)) })
	}
	listed := func(why, paths string, n int, histograms ...Histogram) {
		add(why, paths, func() *Code { return mustBook(NewCodebook(n, histograms...)) })
	}
	ones := func(n int) []int { return slices.Repeat([]int{1}, n) }

	combination("no slot", "", 9, 0)
	combination("one slot", "whole table", 9, 1)
	combination("half of the slots", "whole table", 16, 8)
	combination("more than half", "table dual", 15, 8)
	combination("all slots", "dual", 9, 9)
	combination("64 bits", "whole table", 67, 33)
	combination("65 bits", "table", 68, 34)
	combination("128 bits", "table", 131, 65)
	combination("129 bits", "long", 132, 66)
	combination("long, with a slot chosen of each 64", "long", 1983, 30)
	combination("too sparse to be long", "", 1984, 30)
	combination("long, with few empty slots", "long", 1983, 1953)
	combination("past 128 bits, and sparse", "table", 1344, 20)
	combination("long, of many words", "long", 3000, 1400)
	combination("sparse, past 64 bits", "table", 2000, 12)
	combination("the largest table", "whole table", 18237, 2)
	combination("too large a table", "", 18238, 2)
	combination("too large a table, dual", "dual", 18238, 18236)
	combination("a tail of 4 rows", "whole table", 33, 6)
	combination("a tail of 3 rows", "whole table", 34, 6)
	combination("a tail with slot 255", "whole table", 256, 2)
	combination("no tail for slot 256", "whole table", 257, 1)
	combination("8 slots, listed", "whole table", 23, 8)
	combination("8 slots, too many to list", "whole table", 24, 8)
	combination("9 slots", "whole table", 18, 9)
	combination("slot 255 above the tail", "whole table", 256, 3)
	combination("slot 256 above the tail", "whole table", 257, 3)
	add("multiset", "table", func() *Code { return must(NewMultiset(20, 5)) })
	add("multiset of few slots", "table dual", func() *Code { return must(NewMultiset(3, 50)) })
	add("composition", "table", func() *Code { return must(NewComposition(5, 200, Colex)) })

	multilevel("split", "table", Split, 8, 8, 8, 8)
	multilevel("no symbol", "whole", Colex)
	multilevel("the most nodes", "whole", Colex, 7, 7, 7, 15)
	multilevel("too many nodes", "", Colex, 2, 2730)
	multilevel("13 symbols", "whole", Colex, ones(13)...)
	multilevel("14 symbols", "", Colex, ones(14)...)
	multilevel("symbol 63", "whole", Colex, slices.Concat([]int{2}, make([]int, 62), []int{12})...)
	multilevel("symbol 64", "", Colex, slices.Concat([]int{2}, make([]int, 63), []int{12})...)
	multilevel("words of 63 bits", "whole", Colex, 33, 33)
	multilevel("words of 64 bits", "", Colex, 33, 34)
	multilevel("words of 64 symbols, listed", "whole", Colex, 63, 1)
	multilevel("words of 65 symbols", "whole", Colex, 64, 1)
	multilevel("words of 128 bits", "", Colex, 66, 65)
	multilevel("long words", "whole", Colex, 66, 0, 66)
	multilevel("long words of different symbols", "whole", Colex, ones(300)...)
	multilevel("long words with rare symbols", "whole", Colex, 3, 900, 1, 40, 0, 2)
	multilevel("long words of few among many symbols", "", Colex, slices.Concat([]int{66}, make([]int, 131), []int{66})...)
	multilevel("split into long trellises", "long", Split, 70, 70, 70)
	multilevel("unused symbols", "whole", Colex, 0, 100, 0, 3)

	category("no slot", "", 5, 0)
	category("Kabal's", "whole", 20, 5)
	category("more pulses than slots", "whole", 3, 12)
	category("58 bits", "whole", 76, 16)
	category("59 bits", "", 77, 16)
	category("the largest table", "whole", 9118, 2)
	category("too large a table", "", 9119, 2)
	category("the most nodes", "whole", 21, 21)
	category("too many nodes", "", 22, 22)
	category("2436 categories", "", 26, 26)
	category("1154 categories of few slots", "", 4, 50)

	pulses("32 signs", "whole table", 34, 32, 1)
	pulses("33 signs", "table", 34, 33, 1)
	pulses("12 signs", "whole table", 20, 12, 2)
	pulses("13 signs", "whole table", 20, 13, 2)
	pulses("amplitude 63", "whole table", 9, 1, 63)
	pulses("amplitude 64", "table", 9, 1, 64)
	pulses("keys of 64 bits", "whole table", 9, 2, 40)
	pulses("keys of 65 bits", "table", 9, 2, 41)
	pulses("values of 64 bits", "whole table", 40, 26, 3)
	pulses("values of 65 bits", "table", 40, 27, 3)
	pulses("2024 histograms", "whole table", 8, 3, 22)
	pulses("2300 histograms", "table", 8, 3, 23)
	pulses("no table", "", 100000, 3, 2)
	pyramid("no pulse", "", NewStacked, 5, 0)
	pyramid("libopus's", "whole table", NewStacked, 16, 8)
	pyramid("more pulses than slots", "whole table", NewStacked, 10, 16)
	pyramid("two slots", "whole table", NewStacked, 2, 50)
	pyramid("64 bits", "whole table", NewStacked, 80, 13)
	pyramid("past 64 bits", "whole table", NewStacked, 80, 14)
	pyramid("the guide's bits on both sides of bit 64", "whole table", NewStacked, 80, 15)
	pyramid("the guide's bits above bit 64", "whole table", NewStacked, 80, 16)
	pyramid("positions past 64 bits", "whole table", NewStacked, 80, 23)
	pyramid("too many nodes", "table", NewStacked, 80, 25)
	pyramid("128 bits", "whole table", NewStacked, 870, 16)
	pyramid("129 bits", "table", NewStacked, 871, 16)
	pyramid("many slots", "whole table", NewStacked, 4000, 8)
	listed("with the empty vector", "whole table", 40, Histogram{}, Histogram{1: 7}, Histogram{1: 4, 2: 1}, Histogram{1: 2, 9: 2, 63: 1})
	listed("more selections between the ends", "table", 70, Histogram{1: 2}, Histogram{1: 68})
	add("tracks", "whole table", func() *Code { return mustBook(NewInterleaved(40, 2, 2, 1, 9)) })
	tracks := func(why, paths string, n int, pulses ...int) {
		add(why, paths, func() *Code { return mustBook(NewInterleaved(n, pulses...)) })
	}
	tracks("pairs", "pairs", 40, 2, 2, 1, 1)
	tracks("pairs on one slot", "pairs", 3, 2, 1, 2)
	tracks("pairs of 16 positions", "pairs", 64, 2, 2, 2, 2)
	tracks("pairs of 17 positions", "whole table", 33, 2, 2)
	tracks("pairs on 65 slots", "whole table", 65, 2, 2, 2, 2, 2)
	tracks("5 tracks of pairs", "pairs", 64, 2, 2, 2, 2, 2)
	tracks("6 tracks of pairs", "whole table", 18, ones(6)...)
	tracks("an empty track among pairs", "whole table", 12, 2, 0)
	tracks("three pulses among pairs", "whole table", 12, 2, 3)
	add("pairs on uneven tracks", "pairs", func() *Code { return mustBook(NewTracks(5, Track{[]int{4, 2, 3}, 2}, Track{[]int{0, 1}, 1})) })
	add("pairs that leave slots out", "whole table", func() *Code { return mustBook(NewTracks(9, Track{[]int{7, 2, 3}, 2}, Track{[]int{0, 5}, 1})) })

	pyramid("pvq of 64 bits", "whole", NewPVQ, 80, 13)
	pyramid("pvq past 64 bits", "whole", NewPVQ, 80, 14)
	pyramid("pvq of 128 bits", "whole", NewPVQ, 870, 16)
	pyramid("pvq of 129 bits", "", NewPVQ, 871, 16)
	pyramid("libopus's pvq", "whole", NewPVQ, 16, 8)
	pyramid("pvq without a pulse", "whole", NewPVQ, 4, 0)
	pyramid("pvq, a table that fits", "whole", NewPVQ, 4, 65534)
	pyramid("pvq, too large a table", "", NewPVQ, 4, 65535)
	pyramid("mpvq of 64 bits", "whole", NewMPVQ, 80, 13)
	pyramid("mpvq past 64 bits", "", NewMPVQ, 80, 14)
	pyramid("mpvq, too large a table", "", NewMPVQ, 4, 65535)
	return cases
}

// borders returns the indices on both sides of each border between a code's histograms. That
// is where a guide goes wrong.
func borders(c *Code) (indices []*big.Int) {
	add := func(offset *big.Int) {
		if offset.Sign() > 0 {
			indices = append(indices, offset, new(big.Int).Sub(offset, big.NewInt(1)))
		}
	}
	switch {
	case c.fast.signed != nil:
		for _, h := range c.signed.histograms.List(math.MaxInt) {
			offset, _ := c.signed.histograms.Offset(h)
			add(offset.ToBig())
		}
	case c.fast.category != nil:
		for _, offset := range c.category.catalog.Offsets {
			add(offset.ToBig())
		}
	}
	return indices
}

func TestFastPathsAgreeWithThePlainForms(t *testing.T) {
	for i, shape := range pathCases() {
		t.Run(fmt.Sprint(i, " ", shape.why), func(t *testing.T) {
			c, plain := shape.make(), stripped(shape.make())
			if got := pathsOf(c); got != shape.paths || pathsOf(plain) != "" {
				t.Errorf("at %d bits it has the paths %q, want %q", c.Bits(), got, shape.paths)
			}
			rng := rand.New(rand.NewSource(1))
			vector, ours, theirs := make([]int, c.Len()), new(big.Int), new(big.Int)
			samples := 12
			if strings.Contains(shape.why, "a table") {
				samples = 2 // the plain form is slow there
			}
			for _, index := range append(sampleIndices(c, samples), borders(c)...) {
				_ = plain.UnrankBig(vector, index)
				checkPair(t, c, vector, index)
				checkFastPathKnows(t, c, vector)
				if len(vector) == 0 {
					continue
				}
				// A changed vector gets the same index, or the same error.
				place := rng.Intn(len(vector))
				vector[place] = []int{vector[place] + rng.Intn(5) - 2, vector[place] + 1, 64, math.MinInt, math.MaxInt}[rng.Intn(5)]
				a, b := c.RankBig(ours, vector), plain.RankBig(theirs, vector)
				if fmt.Sprint(a, ours) != fmt.Sprint(b, theirs) {
					t.Fatalf("%v gives %v, %v; want %v, %v", vector, ours, a, theirs, b)
				}
			}
		})
	}
}

// checkFastPathKnows checks that a valid vector is ranked without the plain form. Otherwise
// that would cover up for a fast path that is broken.
func checkFastPathKnows(t *testing.T, c *Code, vector []int) {
	t.Helper()
	alone := Code{indexRange: c.indexRange, length: c.length, fast: c.fast}
	if _, err := alone.rank(vector); err != nil && c.fast != (fastPaths{}) {
		t.Fatalf("the fast path does not know %v", vector)
	}
}

// A long word's index is rounded from a fraction. That is hardest where the word's end is the
// first or the last of its kind, and the fraction lies on a border.
func TestLongWordsOnEveryBorder(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, counts := range [][]int{{150, 150}, {40, 1, 70, 9}, slices.Repeat([]int{1}, 60)} {
		c, plain := must(NewMultilevel(counts, Colex)), must(NewPlainMultilevel(counts, Colex))
		word, index := make([]int, c.Len()), new(big.Int)
		for length := range word {
			_ = c.UnrankBig(word, index.Rand(rng, c.Size()))
			slices.Sort(word[:length])
			if length%2 == 0 {
				slices.Reverse(word[:length])
			}
			_ = plain.RankBig(index, word)
			checkPair(t, c, word, index)
		}
	}
}

// held returns the bytes that a code keeps.
func held(build func() *Code) int64 {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	c := build()
	runtime.GC()
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(c)
	return int64(after.HeapAlloc) - int64(before.HeapAlloc)
}

func TestTablesStayWithinTheBudget(t *testing.T) {
	for i, build := range []func() *Code{
		func() *Code { return must(NewCombination(37117, 1, Lex)) },
		func() *Code { return must(NewCombination(18237, 2, Lex)) },
		func() *Code { return must(NewCombination(7053, 5, Lex)) },
		func() *Code { return must(NewMultilevel([]int{3, 3, 3, 3, 9000}, Split)) },
		func() *Code {
			return must(NewMultilevel(slices.Concat(make([]int, 51), slices.Repeat([]int{1}, 13)), Colex))
		},
		func() *Code { return must(NewMultilevel([]int{3, 3, 3, 3, 3, 3, 3, 3, 30000}, Split)) },
		func() *Code { return must(NewCategory(9118, 2)) },
		func() *Code { return must(NewCategory(21, 21)) },
		func() *Code { return mustBook(NewStacked(150, 24)) },
		func() *Code { return mustBook(NewStacked(4000, 8)) },
		func() *Code { return mustBook(NewPulses(3000, 9, 6)) },
		func() *Code { return mustBook(NewPVQ(4, 65534)) },
		func() *Code { return mustBook(NewInterleaved(900, 20, 21, 22, 23)) },
	} {
		const itself = 4 << 10 // a code, apart from its tables
		// The runtime may start a thread meanwhile, and keep some kilobytes for it.
		if bytes := min(held(build), held(build)); bytes > tableBudget+itself {
			t.Errorf("shape %d holds %d bytes", i, bytes)
		}
	}
}

func TestAPlainMultilevelHasNoTables(t *testing.T) {
	for _, order := range []Order{Colex, Split} {
		plain, tabled := must(NewPlainMultilevel([]int{8, 0, 8, 9}, order)), must(NewMultilevel([]int{8, 0, 8, 9}, order))
		if pathsOf(plain) != "" || pathsOf(tabled) == "" {
			t.Errorf("%v: the paths are %q and %q", order, pathsOf(plain), pathsOf(tabled))
		}
		word := make([]int, plain.Len())
		for _, index := range sampleIndices(tabled, 5) {
			_ = tabled.UnrankBig(word, index)
			checkPair(t, plain, word, index)
		}
	}
}

// BenchmarkPlain is BenchmarkCodes without the fast paths, to show what they gain.
func BenchmarkPlain(b *testing.B) {
	for _, shape := range benchmarkShapes() {
		b.Run(shape.name, func(b *testing.B) { benchmarkBothWays(b, stripped(shape.make())) })
	}
}
