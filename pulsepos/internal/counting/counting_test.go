package counting

import (
	"math"
	"math/big"
	"math/rand"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

func TestBinomialsAndTheirLogarithms(t *testing.T) {
	for _, shape := range [][2]int{{0, 0}, {30, 6}, {68, 34}, {140, 70}, {500, 250}, {1024, 512}, {9000, 2501}, {math.MaxInt32, 300}, {5000, 4990}, {2_000_000_000, 40}} {
		n, k := shape[0], shape[1]
		got := Binomial(n, k)
		if want := new(big.Int).Binomial(int64(n), int64(k)); got.ToBig().Cmp(want) != 0 {
			t.Errorf("C(%d,%d) = %v, want %v", n, k, got.ToBig(), want)
		}
		if estimate := LogBinomial(n, k); math.Abs(estimate-got.Log()) > 1e-9 {
			t.Errorf("ln C(%d,%d) = %v, want %v", n, k, estimate, got.Log())
		}
	}
	if !Binomial(3, 4).IsZero() || !Binomial(3, -1).IsZero() || Multinomial([]int{4, 2, 3}).Lo != 1260 {
		t.Error("a small count is wrong")
	}
}

func TestPascalFindsTheLargestBinomialWithin(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, shape := range [][2]int{{5, 5}, {20, 10}, {300, 100}, {1_000_000, 12}} {
		size := Binomial(shape[0], shape[1])
		for _, x := range []wide.Nat{{}, wide.FromBig(new(big.Int).Rand(rng, size.ToBig())), size.Sub(wide.One)} {
			searching, told := NewPascal(shape[0], shape[1], size), NewPascal(shape[0], shape[1], size)
			for k := shape[1]; k > 0; k-- {
				n, got := searching.Largest(k, x)
				want := Binomial(n, k).ToBig()
				if got.ToBig().Cmp(want) != 0 || told.Binomial(n, k).ToBig().Cmp(want) != 0 || x.Less(got) || !x.Less(Binomial(n+1, k)) {
					t.Fatalf("%v: it stops at C(%d,%d)", shape, n, k)
				}
				x = x.Sub(got)
			}
		}
	}
}

func TestDelannoyFollowsItsRecurrence(t *testing.T) {
	var d [9][9]uint64
	for m := range d {
		for k := range d[m] {
			d[m][k] = 1
			if m > 0 && k > 0 {
				d[m][k] = d[m-1][k] + d[m][k-1] + d[m-1][k-1]
			}
		}
	}
	for moves := range 1 << 7 {
		w := NewDelannoy(9, 8, wide.Nat{Lo: d[8][8] + d[8][7]})
		for step := range 7 {
			if moves>>step&1 == 0 {
				w.TakeUnit()
			} else {
				w.NextSlot()
			}
			if w.AtMost.Lo != d[w.M][w.K] || w.Fewer.Lo != d[w.M][w.K-1] {
				t.Fatalf("at %d,%d it has %d and %d", w.M, w.K, w.AtMost.Lo, w.Fewer.Lo)
			}
		}
	}
}

func TestSearchesFindTheLastThatHolds(t *testing.T) {
	for last := 3; last < 100; last++ {
		holds := func(i int) bool { return i <= last }
		if plain, weighted := WeightedSearch(3, 100, 1, holds), WeightedSearch(3, 100, 7, holds); plain != last || weighted != last {
			t.Errorf("%d and %d, want %d", plain, weighted, last)
		}
	}
}
