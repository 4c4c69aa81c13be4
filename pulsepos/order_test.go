package pulsepos

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// These tests list every vector of small shapes, sort them by the definition of
// each order, and compare.

func distinct(v []int) bool {
	return slices.IsSorted(v) && len(slices.Compact(slices.Clone(v))) == len(v)
}

func TestCombinationOrders(t *testing.T) {
	for _, order := range []Order{Colex, Lex, RevLex} {
		for n := range 8 {
			for k := range n + 1 {
				list := inOrder(every(k, 0, n-1, distinct), order)
				checkList(t, must(NewCombination(n, k, order)), list)
			}
		}
	}
}

// A strictly rising sequence of the right length is the order itself.
func TestG7231ShapesWhole(t *testing.T) {
	for k, size := range map[int]uint64{5: 142506, 6: 593775} {
		for _, order := range []Order{Colex, Lex, RevLex} {
			c := must(NewCombination(30, k, order))
			if c.Size().Uint64() != size {
				t.Fatalf("C(30,%d) = %v", k, c.Size())
			}
			slots, previous := make([]int, k), make([]int, k)
			for index := range size {
				if err := c.Unrank(slots, index); err != nil {
					t.Fatal(err)
				}
				if x, err := c.Rank(slots); err != nil || x != index || !slices.IsSorted(slots) {
					t.Fatalf("%v: index %d gives %v, which gives %d, %v", order, index, slots, x, err)
				}
				if order == Colex {
					slices.Reverse(slots)
				}
				if index > 0 && (slices.Compare(previous, slots) < 0) == (order == RevLex) {
					t.Fatalf("%v: %v follows %v", order, slots, previous)
				}
				copy(previous, slots)
			}
		}
	}
}

// Each way to get the terms, with and without tables, must give Eq. 7.
func TestColexIsASumOfBinomials(t *testing.T) {
	for _, shape := range [][2]int{
		{30, 6}, {62, 28}, {67, 33}, {68, 34}, {80, 7}, {100, 50}, {100, 97}, {500, 60}, {1000, 990},
		{20000, 2}, {40000, 1}, {10000, 4}, {100000, 3}, {100000, 40}, {MaxSlots, 2}, {MaxSlots, 30}, {1200, 400},
	} {
		c := must(NewCombination(shape[0], shape[1], Colex))
		plain, slots := stripped(must(NewCombination(shape[0], shape[1], Colex))), make([]int, c.Len())
		for _, index := range sampleIndices(c, 4) {
			if err := c.UnrankBig(slots, index); err != nil {
				t.Fatal(err)
			}
			want := new(big.Int)
			for i, slot := range slots {
				want.Add(want, new(big.Int).Binomial(int64(slot), int64(i+1)))
			}
			checkPair(t, c, slots, want)
			checkPair(t, plain, slots, want)
		}
	}
}

func TestMultisetAndCompositionOrders(t *testing.T) {
	for n := 1; n <= 5; n++ {
		for k := range 7 {
			checkList(t, must(NewMultiset(n, k)), inOrder(every(k, 0, n-1, slices.IsSorted), Colex))
			for _, order := range []Order{Colex, Lex, RevLex} {
				list := every(n, 0, k, func(v []int) bool { return counting.Sum(v) == k })
				checkList(t, must(NewComposition(n, k, order)), inOrder(list, order))
			}
		}
	}
}

func countsOf(values []int, n int) []int {
	counts := make([]int, n)
	for _, value := range values {
		counts[value]++
	}
	return counts
}

// splitKey puts the places of the highest symbol first, each set in colex order.
func splitKey(word []int) (key []int) {
	for symbol := 3; symbol >= 0; symbol-- {
		for _, s := range reversed(word) {
			if s == symbol {
				key = append(key, 1)
			} else if s > symbol {
				key = append(key, 0)
			}
		}
	}
	return key
}

func TestMultilevelOrders(t *testing.T) {
	for _, counts := range append(every(4, 0, 2, func(v []int) bool { return counting.Sum(v) < 7 }), nil, []int{4, 2, 3}) {
		list := every(counting.Sum(counts), 0, len(counts)-1, func(v []int) bool { return slices.Equal(countsOf(v, len(counts)), counts) })
		checkList(t, must(NewMultilevel(counts, Colex)), inOrder(list, Colex))
		checkList(t, must(NewMultilevel(counts, Split)), sortedBy(list, splitKey))
	}
}

func TestCategoryAndRepeatsOrders(t *testing.T) {
	for n := 1; n <= 5; n++ {
		category := func(slots []int) []int { return reversed(slices.Sorted(slices.Values(countsOf(slots, n)))) }
		for k := range 7 {
			list := sortedBy(every(k, 0, n-1, slices.IsSorted), func(slots []int) []int {
				return append(category(slots), reversed(countsOf(slots, n))...)
			})
			checkList(t, must(NewCategory(n, k)), list)
			for len(list) > 0 {
				end := 1
				for end < len(list) && slices.Equal(category(list[end]), category(list[0])) {
					end++
				}
				checkList(t, must(NewRepeats(n, category(list[0]))), list[:end])
				list = list[end:]
			}
		}
	}
}

func pulsesOf(vector []int) (slots, signs, amplitudes []int) {
	for slot, value := range vector {
		if value != 0 {
			slots, signs, amplitudes = append(slots, slot), append(signs, max(0, min(1, -value))), append(amplitudes, max(value, -value))
		}
	}
	return slots, signs, amplitudes
}

// codebookKey orders vectors as Codebook says, given the order of histograms.
func codebookKey(histogramKey func(ascending []int) []int) func([]int) []int {
	return func(vector []int) []int {
		slots, signs, amplitudes := pulsesOf(vector)
		return slices.Concat(histogramKey(slices.Sorted(slices.Values(amplitudes))),
			reversed(amplitudes), []int{counting.Sum(signs)}, reversed(signs), reversed(slots))
	}
}

var familyKey = codebookKey(func(ascending []int) []int { return append([]int{-len(ascending)}, ascending...) })

func TestPulsesOrder(t *testing.T) {
	for _, shape := range [][3]int{{0, 0, 1}, {3, 0, 2}, {1, 1, 9}, {5, 2, 1}, {4, 3, 3}, {3, 3, 6}, {5, 4, 2}, {4, 4, 4}} {
		n, k, top := shape[0], shape[1], shape[2]
		list := every(n, -top, top, func(v []int) bool { slots, _, _ := pulsesOf(v); return len(slots) == k })
		checkList(t, mustBook(NewPulses(n, k, top)), sortedBy(list, familyKey))
	}
}

func TestStackedAndPVQOrders(t *testing.T) {
	for _, shape := range [][2]int{{1, 0}, {3, 0}, {1, 1}, {1, 7}, {2, 20}, {3, 11}, {4, 8}, {5, 5}, {7, 2}, {6, 3}} {
		n, k := shape[0], shape[1]
		list := every(n, -k, k, func(v []int) bool { _, _, amplitudes := pulsesOf(v); return counting.Sum(amplitudes) == k })
		checkList(t, mustBook(NewStacked(n, k)), sortedBy(list, familyKey))

		list = sortedBy(list, func(vector []int) (key []int) {
			for _, value := range vector {
				if value < 0 {
					value = -value - k - 1
				}
				key = append(key, -value)
			}
			return key
		})
		checkList(t, mustBook(NewPVQ(n, k)), list)
	}
}

func TestListedCodebookOrder(t *testing.T) {
	book, err := NewCodebook(5, Histogram{3: 1}, Histogram{2: 1, 1: 3}, Histogram{}, Histogram{1: 2, 2: 0}, Histogram{2: 2, 1: 1})
	want := []string{"[]", "[1 1]", "[1 1 1 2]", "[1 2 2]", "[3]"}
	list := every(5, -3, 3, func(v []int) bool {
		_, _, amplitudes := pulsesOf(v)
		return slices.Contains(want, fmt.Sprint(slices.Sorted(slices.Values(amplitudes))))
	})
	checkList(t, mustBook(book, err), sortedBy(list, codebookKey(func(a []int) []int { return append(reversed(a), 0) })))

	if got := fmt.Sprint(book.Profile()); got != "{4 3 false [map[] map[1:2] map[1:3 2:1] map[1:1 2:2] map[3:1]]}" {
		t.Errorf("Profile = %s", got)
	}
}
