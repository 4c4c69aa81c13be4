package pulsepos

import (
	"errors"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func everyKindOfCodebook(t *testing.T) (books []*Codebook) {
	add := func(b *Codebook, err error) {
		books = append(books, b)
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, k := range []int{0, 5, 23} {
		add(NewStacked(80, k))
		add(NewPVQ(80, k))
		add(NewMPVQ(80, k))
		add(NewPulses(50, k, 3))
		add(NewCodebook(80, Histogram{1: k}, Histogram{2: 1, 5: 2}))
		add(NewInterleaved(64, k, 2, 1, 3))
	}
	return books
}

func TestSparseCallsAgreeWithDenseOnes(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, b := range everyKindOfCodebook(t) {
		vector, room, got := make([]int, b.Len()), make([]Pulse, 1, 1+b.Profile().MaxPulses), new(big.Int)
		for _, index := range sampleIndices(&b.Code, 5) {
			_ = b.UnrankBig(vector, index)
			want, units := []Pulse{{}}, []Pulse{{7, 1}, {7, -1}, {3, 0}}
			for slot, value := range vector {
				if value != 0 {
					want = append(want, Pulse{slot, value})
					units = append(units, slices.Repeat([]Pulse{{slot, min(max(value, -1), 1)}}, max(value, -value))...)
				}
			}
			rng.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
			testenv.NoAllocs(t, "a sparse call", func() {
				for _, list := range [2][]Pulse{want[1:], units} {
					if err := b.RankSparseBig(got, list); err != nil || got.Cmp(index) != 0 {
						t.Fatalf("%v gives %v, %v; want %v", list, got, err, index)
					}
					if b.Bits() > 64 {
						continue
					}
					word, err := b.RankSparse(list)
					if err != nil || word != index.Uint64() {
						t.Fatalf("%v gives %v, %v; want %v", list, word, err, index)
					}
					if pulses, err := b.UnrankSparse(room, word); err != nil || !slices.Equal(pulses, want) {
						t.Fatalf("%v gives %v, %v", word, pulses, err)
					}
				}
				if pulses, err := b.UnrankSparseBig(room, index); err != nil || !slices.Equal(pulses, want) {
					t.Fatalf("%v gives %v, %v", index, pulses, err)
				}
			})
		}
	}
}

func TestBadSparseInput(t *testing.T) {
	for _, b := range append(everyKindOfCodebook(t), new(Codebook)) {
		for _, pulses := range [][]Pulse{{{-1, 1}}, {{80, 5}}, {{0, 99}}, {{0, math.MinInt}}, {{0, math.MaxInt}, {0, math.MaxInt}, {0, 7}}} {
			if err := b.RankSparseBig(new(big.Int), pulses); !errors.Is(err, ErrVector) {
				t.Errorf("%v: %v", pulses, err)
			}
		}
		if _, err := b.UnrankSparseBig(nil, b.Size()); !errors.Is(err, ErrIndex) {
			t.Error(err)
		}
		_, rankErr := b.RankSparse(nil)
		if _, err := b.UnrankSparse(nil, 0); errors.Is(err, ErrOverflow) != (b.Bits() > 64) || errors.Is(rankErr, ErrOverflow) != (b.Bits() > 64) {
			t.Errorf("%d bits: %v, %v", b.Bits(), rankErr, err)
		}
	}
}
