package trellis

import (
	"runtime"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

func TestEachFormFollowsColexOrder(t *testing.T) {
	for _, budget := range []int{0, Budget} {
		for _, shape := range [][2]int{{9, 1}, {9, 4}, {9, 7}, {14, 6}, {200, 100}} {
			trellis, want, got := New(shape[0], shape[1], budget), make([]int, shape[1]), make([]int, shape[1])
			Complement(want, nil)
			for x := (wide.Nat{}); x.Less(trellis.Size) && x.Lo < 3000; x = x.Add(wide.One) {
				if trellis.Unrank(got, x); !slices.Equal(got, want) || trellis.Rank(want) != x {
					t.Fatalf("%v, budget %d: index %d gives %v, want %v", shape, budget, x.Lo, got, want)
				}
				NextColex(want)
			}
		}
	}
}

// The guides are most easily wrong right beside a term of the table.
func TestUnrankBesideEveryTerm(t *testing.T) {
	for _, shape := range [][2]int{{67, 33}, {80, 7}, {200, 10}, {5000, 5}, {18000, 2}} {
		trellis, slots := New(shape[0], shape[1], Budget), make([]int, shape[1])
		for _, term := range trellis.Words.terms {
			for _, index := range []uint64{max(term, 1) - 1, term, term + 1} {
				trellis.Unrank(slots, wide.Nat{Lo: index})
				if x := trellis.Rank(slots); x.Lo != index {
					t.Fatalf("%v: index %d gives %v, which gives %d", shape, index, slots, x.Lo)
				}
			}
		}
	}
}

func TestTablesStayWithinTheBudget(t *testing.T) {
	for _, k := range []int{1, 2, 3, 4, 5, 8, 20, 100} {
		n := counting.Bisect(2*k, 100000, func(n int) bool { return Fits(k, n-k+1, counting.Binomial(n, k), Budget) })
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		trellis := New(n, k, Budget)
		runtime.GC()
		runtime.ReadMemStats(&after)
		if held := int64(after.HeapAlloc) - int64(before.HeapAlloc); held > Budget {
			t.Errorf("%d of %d holds %d bytes", k, n, held)
		}
		if trellis.Words == nil && trellis.terms == nil {
			t.Errorf("%d of %d has no table", k, n)
		}
	}
}
