package fast

import (
	"math"
	"math/bits"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
)

func of(word ...int) histogram.Histogram { return histogram.Of(make([]int, 2*len(word)), word) }

// As many words as the histogram has, each after the one before, are its colex order.
func TestALatticeNumbersWordsInColexOrder(t *testing.T) {
	histograms := []histogram.Histogram{of(), of(3, 3), of(0, 0, 1, 2, 3, 4, 5), of(0, 0, 0, 1, 1, 1, 1, 1, 7, 7)}
	for _, budget := range []int{1 << 16, budget} { // with few words listed, and with many
		l := NewLattice(histograms, budget)
		for i, h := range histograms {
			word, previous := make([]int, h.Total()), []int(nil)
			for index := range counting.Multinomial(h.Counts).Lo {
				l.Unrank(word, i, index)
				if ranked, known := l.Rank(word); !known || ranked != index || of(word...).Compare(h) != 0 {
					t.Fatalf("word %d of %v is %v, which ranks as %d", index, h, word, ranked)
				}
				slices.Reverse(word)
				if index > 0 && slices.Compare(previous, word) >= 0 {
					t.Fatalf("backward, %v follows %v", word, previous)
				}
				previous = slices.Clone(word)
			}
		}
		for _, word := range [][]int{{3}, {3, 3, 3}, {6}, {8}, {-1}, {99}, {7, 7, 7, 3, 3}, {math.MinInt, 3, 3}} {
			if _, known := l.Rank(word); known {
				t.Errorf("it knows %v", word)
			}
		}
	}
	if NewLattice(histograms, 1000) != nil || NewLattice(histograms, 0) != nil {
		t.Error("there is a lattice past its budget")
	}
}

func TestSignsComeByTheirCountAndThenInNumericalOrder(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for d := range maxSigns + 1 {
		for round := range 200 {
			mask := rng.Uint64() >> (round % 3 * 30) & (1<<d - 1)
			if round%2 == 1 {
				mask ^= 1<<d - 1
			}
			want, minus := uint64(0), 0
			for left := mask; left != 0; left &= left - 1 {
				want += counting.Binomial(d, minus).Lo + counting.Binomial(bits.TrailingZeros64(left), minus+1).Lo
				minus++
			}
			if got := signs().rank(mask, d); got != want || signs().unrank(want, d) != mask {
				t.Fatalf("%0*b gives %d, want %d", d, mask, got, want)
			}
		}
	}
}
