package pulsepos

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// growing holds a family of each code whose size rises with its argument.
var growing = map[string]func(int) *Code{
	"combination":        func(i int) *Code { return must(NewCombination(2*i+1, i, Lex)) },
	"sparse combination": func(i int) *Code { return must(NewCombination(1000000, i, Colex)) },
	"dense combination":  func(i int) *Code { return must(NewCombination(300, 300-i, RevLex)) },
	"multiset":           func(i int) *Code { return must(NewMultiset(40, i)) },
	"composition":        func(i int) *Code { return must(NewComposition(i, 200, Colex)) },
	"multilevel":         func(i int) *Code { return must(NewMultilevel([]int{i, i, i}, Colex)) },
	"permutation":        func(i int) *Code { return must(NewMultilevel(slices.Repeat([]int{1}, i), Colex)) },
	"split":              func(i int) *Code { return must(NewMultilevel([]int{i, 70, i}, Split)) },
	"repeats":            func(i int) *Code { return must(NewRepeats(100*i, []int{1, 1, 1, 2, 2, 3, 70})) },
	"category":           func(i int) *Code { return must(NewCategory(80, i)) },
	"pulses":             func(i int) *Code { return mustBook(NewPulses(60, i, 3)) },
	"tall pulses":        func(i int) *Code { return mustBook(NewPulses(9, i, 1000)) },
	"signs":              func(i int) *Code { return mustBook(NewPulses(i, i, 1)) },
	"stacked":            func(i int) *Code { return mustBook(NewStacked(80, i)) },
	"tall stacked":       func(i int) *Code { return mustBook(NewStacked(i, 300)) },
	"pvq":                func(i int) *Code { return mustBook(NewPVQ(80, i)) },
	"tall pvq":           func(i int) *Code { return mustBook(NewPVQ(i, 300)) },
	"mpvq":               func(i int) *Code { return mustBook(NewMPVQ(80, i)) },
	"tall mpvq":          func(i int) *Code { return mustBook(NewMPVQ(i, 300)) },
	"tracks":             func(i int) *Code { return mustBook(NewInterleaved(100, i, 2, 0, i)) },
	"listed":             func(i int) *Code { return mustBook(NewCodebook(80, Histogram{1: i, 2: 1}, Histogram{5: 2})) },
}

func TestBothSidesOfOverflow(t *testing.T) {
	for name, grow := range growing {
		t.Run(name, func(t *testing.T) {
			i := 1
			for grow(i+1).Bits() <= 64 {
				i++
			}
			below, above := grow(i), grow(i+1)
			checkRoundTrips(t, below, 30)
			checkRoundTrips(t, above, 30)

			vector := make([]int, above.Len())
			if err := above.Unrank(vector, 0); !errors.Is(err, ErrOverflow) {
				t.Errorf("Unrank at %d bits: %v", above.Bits(), err)
			}
			_ = above.UnrankBig(vector, new(big.Int))
			if _, err := above.Rank(vector); !errors.Is(err, ErrOverflow) {
				t.Errorf("Rank at %d bits: %v", above.Bits(), err)
			}

			index := new(big.Int).Rsh(above.Size(), 1)
			testenv.NoAllocs(t, "UnrankBig and RankBig", func() {
				_ = above.UnrankBig(vector, index)
				_ = above.RankBig(index, vector)
			})
			vector = make([]int, below.Len())
			for _, index := range sampleIndices(below, 3) {
				testenv.NoAllocs(t, "Unrank and Rank", func() {
					_ = below.Unrank(vector, index.Uint64())
					_, _ = below.Rank(vector)
				})
			}
		})
	}
}

func TestVectorStaysOnTheStack(t *testing.T) {
	c := mustBook(NewStacked(80, 7))
	testenv.NoAllocs(t, "a call with a local array", func() {
		var vector [80]int
		_ = c.Unrank(vector[:], 12345)
		_, _ = c.Rank(vector[:])
	})
}

func TestKnownSizes(t *testing.T) {
	checkSize(t, must(NewCombination(62, 28, Lex)), "349615716557887465")
	checkSize(t, must(NewMultilevel([]int{15, 15, 15}, Colex)), "53494979785374631680")
	checkSize(t, must(NewMultiset(3, 5)), "21")
	checkSize(t, must(NewCombination(9, 9, Colex)), "1")
	checkSize(t, must(NewCombination(1, 1, Colex)), "1")
	checkSize(t, mustBook(NewPulses(30, 6, 2)), fmt.Sprint(int64(593775)*4096))
	if a, b := must(NewCombination(67, 33, Lex)).Bits(), must(NewCombination(68, 34, Lex)).Bits(); a != 64 || b != 65 {
		t.Errorf("C(67,33) and C(68,34) have %d and %d bits", a, b)
	}
}

func TestLargeShapes(t *testing.T) {
	for name, c := range map[string]*Code{
		"5000 of 10000":    must(NewCombination(10000, 5000, Lex)),
		"200 of the most":  must(NewCombination(MaxSlots, 200, RevLex)),
		"counts 1000,1000": must(NewMultilevel([]int{1000, 1000}, Colex)),
		"split 1000,1000":  must(NewMultilevel([]int{1000, 1000}, Split)),
		"huge sum":         must(NewComposition(5, 2_000_000_000, Lex)),
		"many parts":       must(NewComposition(100000, 3, Colex)),
		"500 symbols":      must(NewMultilevel(slices.Repeat([]int{1, 0, 2}, 250), Colex)),
		"sparse repeats":   must(NewRepeats(MaxSlots, []int{1, 1, 2, 3, 3})),
		"tallest pulses":   mustBook(NewPulses(40, 20, MaxSlots)),
		"wide stacked":     mustBook(NewStacked(600, 900)),
		"tall stacked":     mustBook(NewStacked(4, MaxLen)),
		"wide pvq":         mustBook(NewPVQ(600, 900)),
		"wide mpvq":        mustBook(NewMPVQ(600, 900)),
		"many tracks":      mustBook(NewInterleaved(9000, slices.Repeat([]int{1, 2, 9}, 100)...)),
		"long pvq":         mustBook(NewPVQ(50000, 2)),
	} {
		t.Run(name, func(t *testing.T) { checkRoundTrips(t, c, 1) })
	}
}

func TestHundredDistinctSymbols(t *testing.T) {
	want := make([]int, 100)
	for i := range want {
		want[i] = 99 - i
	}
	c := must(NewMultilevel(slices.Repeat([]int{1}, 100), Colex))
	checkPair(t, c, want, big.NewInt(0))
	want[0], want[1] = 98, 99
	checkPair(t, c, want, big.NewInt(1))
}

func TestCompositionFarIntoItsOrder(t *testing.T) {
	checkPair(t, must(NewComposition(5, 200, Lex)), []int{168, 0, 4, 28, 0}, big.NewInt(70_000_000))
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestLimitsAreRefusedBeforeAllocating(t *testing.T) {
	for i, construct := range []func() error{
		func() error { _, err := NewCombination(2_000_000_000, 1_000_000_000, Colex); return err },
		func() error { _, err := NewCombination(2_000_000_000, 1_000_000, Colex); return err },
		func() error { _, err := NewCombination(math.MaxInt, math.MaxInt, Colex); return err },
		func() error { _, err := NewMultiset(MaxSlots, 2); return err },
		func() error { _, err := NewComposition(1_000_000, 1_000_000, Lex); return err },
		func() error { _, err := NewMultilevel([]int{math.MaxInt, math.MaxInt}, Colex); return err },
		func() error { _, err := NewMultilevel([]int{1_000_000, 1_000_000}, Split); return err },
		func() error { _, err := NewRepeats(10, []int{1, math.MaxInt}); return err },
		func() error { _, err := NewCategory(20, 500); return err },
		func() error { _, err := Categories(20, 500); return err },
		func() error { _, err := NewPulses(1_000_000, 500_000, 1); return err },
		func() error { _, err := NewPulses(2_000_000_000, 1, 1); return err },
		func() error { _, err := NewStacked(1_000_000, 1_000_000); return err },
		func() error { _, err := NewMPVQ(2, 2_000_000_000); return err },
		func() error { _, err := NewTracks(2_000_000_000, Track{[]int{0}, 1}); return err },
		func() error { _, err := NewPVQ(2, 2_000_000_000); return err },
		func() error { _, err := NewCodebook(1_000_000, Histogram{1: 500_000}); return err },
	} {
		var err error
		if bytes := allocated(func() { err = construct() }); !errors.Is(err, ErrLimit) || bytes > 1<<16 {
			t.Errorf("case %d: %v, after %d bytes", i, err, bytes)
		}
	}
}

func TestLongListsAreRefusedQuickly(t *testing.T) {
	const count = 200_000
	tracks, sizes := make([]Track, count), slices.Repeat([]*big.Int{big.NewInt(2)}, count)
	for slot := range tracks {
		tracks[slot] = Track{[]int{slot}, 1}
	}
	for cause, construct := range map[string]func() error{
		"131074 of the 200000 tracks": func() error { _, err := NewTracks(count, tracks...); return err },
		"about 200000 bits":           func() error { _, err := NewRadix(sizes...); return err },
	} {
		var err error
		if bytes := allocated(func() { err = construct() }); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), cause) || bytes > 1<<20 {
			t.Errorf("%v, after %d bytes", err, bytes)
		}
	}
}

func TestTheLargestCategoriesTakeWhatTheDocsSay(t *testing.T) {
	if bytes := held(func() *Code { return must(NewCategory(MaxSlots-MaxCategoryPulses, MaxCategoryPulses)) }); bytes > 90e6 {
		t.Errorf("%d bytes", bytes)
	}
}
