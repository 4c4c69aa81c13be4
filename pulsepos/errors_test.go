package pulsepos

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"
)

func TestBadShapes(t *testing.T) {
	for i, construct := range []func() error{
		func() error { _, err := NewCombination(3, 5, Colex); return err },
		func() error { _, err := NewCombination(-1, 0, Colex); return err },
		func() error { _, err := NewCombination(5, 2, Split); return err },
		func() error { _, err := NewComposition(0, 0, Lex); return err },
		func() error { _, err := NewMultiset(3, -1); return err },
		func() error { _, err := NewMultilevel([]int{2, -1}, Colex); return err },
		func() error { _, err := NewMultilevel([]int{2, 1}, Order(9)); return err },
		func() error { _, err := NewRepeats(2, []int{1, 1, 2}); return err },
		func() error { _, err := NewPulses(5, 2, 0); return err },
		func() error { _, err := NewStacked(0, 1); return err },
		func() error { _, err := NewCodebook(5); return err },
		func() error { _, err := NewCodebook(5, Histogram{0: 1}); return err },
		func() error { _, err := NewCodebook(5, Histogram{1: 4, 2: 2}); return err },
		func() error { _, err := NewCodebook(5, Histogram{1: 2}, Histogram{1: 2, 3: 0}); return err },
		func() error { _, err := NewMPVQ(0, 1); return err },
		func() error { _, err := NewTracks(5); return err },
		func() error { _, err := NewTracks(5, Track{nil, 1}); return err },
		func() error { _, err := NewTracks(5, Track{[]int{5}, 1}); return err },
		func() error { _, err := NewTracks(5, Track{[]int{1}, -1}); return err },
		func() error { _, err := NewTracks(5, Track{[]int{1, 2}, 1}, Track{[]int{2}, 1}); return err },
		func() error { _, err := NewRadix(big.NewInt(3), big.NewInt(0)); return err },
	} {
		if err := construct(); !errors.Is(err, ErrShape) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestBadVectors(t *testing.T) {
	for c, vectors := range map[*Code][][]int{
		must(NewCombination(5, 2, Lex)):                                {{0, 5}, {-1, 2}, {3, 3}, {1}, {0, 1, 2}, nil, {0, math.MinInt}},
		must(NewCombination(5, 4, Colex)):                              {{0, 1, 2, 5}, {0, 1, 1, 2}},
		must(NewMultiset(3, 2)):                                        {{0, 3}, {-1, 0}},
		must(NewComposition(3, 4, Lex)):                                {{1, 1, 1}, {5, 0, -1}, {math.MaxInt, math.MaxInt, 6}},
		must(NewMultilevel([]int{1, 0, 2}, 0)):                         {{0, 0, 2}, {0, 1, 2}, {0, 2, 3}, {-1, 2, 2}},
		must(NewRepeats(5, []int{1, 2})):                               {{0, 1, 2}, {1, 1, 1}, {0, 5, 5}},
		must(NewCategory(5, 2)):                                        {{0, 5}},
		mustBook(NewPulses(3, 2, 2)):                                   {{1, 0, 0}, {1, 1, 1}, {3, 1, 0}, {math.MinInt, 1, 0}},
		mustBook(NewStacked(3, 2)):                                     {{1, 0, 0}, {2, -1, 0}, {math.MinInt, 2, 0}},
		mustBook(NewPVQ(3, 2)):                                         {{1, 0, 0}, {2, -1, 0}, {math.MinInt, 2, 0}},
		mustBook(NewCodebook(3, Histogram{2: 2})):                      {{2, 0, 0}, {2, 1, 0}, {0, 0, 0}, {math.MinInt, 2, 0}},
		mustBook(NewMPVQ(3, 2)):                                        {{1, 0, 0}, {2, -1, 0}, {math.MinInt, 2, 0}},
		mustBook(NewTracks(3, Track{[]int{0}, 1}, Track{[]int{2}, 2})): {{1, 1, 2}, {2, 0, 1}, {1, 0, 0}},
		new(Code): {nil},
	} {
		for _, vector := range vectors {
			if _, err := c.Rank(vector); !errors.Is(err, ErrVector) {
				t.Errorf("Rank(%v): %v", vector, err)
			}
			if err := c.RankBig(new(big.Int), vector); !errors.Is(err, ErrVector) {
				t.Errorf("RankBig(%v): %v", vector, err)
			}
		}
	}
}

func TestBadIndices(t *testing.T) {
	codes := []*Code{must(NewCombination(7, 0, Lex)), must(NewMultiset(7, 0)), mustBook(NewStacked(7, 0))}
	for _, grow := range growing {
		codes = append(codes, grow(2))
	}
	for _, c := range codes {
		dst := make([]int, c.Len())
		if err := c.Unrank(dst, c.Size().Uint64()); !errors.Is(err, ErrIndex) {
			t.Errorf("Unrank(Size): %v", err)
		}
		if err := c.Unrank(append(dst, 0), 0); !errors.Is(err, ErrVector) {
			t.Errorf("Unrank into a long dst: %v", err)
		}
		for _, index := range []*big.Int{nil, big.NewInt(-1), c.Size(), new(big.Int).Lsh(c.Size(), 999)} {
			if err := c.UnrankBig(dst, index); !errors.Is(err, ErrIndex) {
				t.Errorf("UnrankBig(%v): %v", index, err)
			}
			if _, err := c.Vectors(index); !errors.Is(err, ErrIndex) {
				t.Errorf("Vectors(%v): %v", index, err)
			}
		}
	}
}

func TestUnsortedSlotsAreLeftAlone(t *testing.T) {
	for _, c := range []*Code{
		must(NewCombination(30, 6, Lex)), must(NewCombination(300, 297, Colex)), must(NewMultiset(9, 6)),
		must(NewRepeats(9, []int{1, 2, 2})), must(NewCategory(9, 6)),
	} {
		slots := make([]int, c.Len())
		_ = c.Unrank(slots, 77)
		slices.Reverse(slots)
		before := slices.Clone(slots)
		if x, err := c.Rank(slots); x != 77 || err != nil || !slices.Equal(slots, before) {
			t.Errorf("Rank(%v) = %d, %v, and leaves %v", before, x, err, slots)
		}
	}
}

// Any vector is refused or makes the round trip.
func FuzzRank(f *testing.F) {
	f.Add([]byte{1, 0, 2}, uint8(5), uint8(3))
	f.Add([]byte{255, 0, 2, 0}, uint8(4), uint8(3))
	f.Fuzz(func(t *testing.T, data []byte, n, k uint8) {
		vector := make([]int, min(len(data), 24))
		for i := range vector {
			vector[i] = int(int8(data[i]))
		}
		check := func(c *Code, sorts bool) {
			index, want := new(big.Int), slices.Clone(vector)
			if c.RankBig(index, vector) == nil {
				if sorts {
					slices.Sort(want)
				}
				checkPair(t, c, want, index)
			}
		}
		slots := int(n) + len(vector) + 1
		check(must(NewCombination(slots, len(vector), Order(k%3))), true)
		check(must(NewMultiset(slots, len(vector))), true)
		check(must(NewCategory(slots, len(vector))), true)
		if len(vector) > 0 {
			check(must(NewComposition(len(vector), int(k), Order(n%3))), false)
			check(mustBook(NewStacked(len(vector), int(k))), false)
			check(mustBook(NewMPVQ(len(vector), int(k))), false)
			check(mustBook(NewPVQ(len(vector), int(k))), false)
			check(mustBook(NewPulses(len(vector), int(k)%len(vector), int(n)+1)), false)
		}
	})
}

func TestAFailedCallLeavesDstAlone(t *testing.T) {
	const mark = -77
	ints := func(n int) []int { return slices.Repeat([]int{mark}, n) }
	check := func(name string, dst []int, err error) {
		t.Helper()
		if err == nil || slices.ContainsFunc(dst, func(v int) bool { return v != mark }) {
			t.Errorf("%s: %v, and dst is %v", name, err, dst)
		}
	}
	for name, grow := range growing {
		c := grow(2)
		dst, index := ints(c.Len()), big.NewInt(mark)
		check(name, dst, c.UnrankBig(dst, c.Size()))
		check(name, dst, c.Unrank(dst, c.Size().Uint64()))
		check(name, dst, c.Unrank(dst[1:], 0))
		err := c.RankBig(index, dst)
		check(name, []int{int(index.Int64())}, err)
	}
	dst := ints(3)
	check("Counts", dst, Counts(dst, []int{0, 1, 3}))
	check("FromCounts", dst, FromCounts(dst, []int{1, 1, 2}))
	check("FromMask", dst, FromMask(dst, 15))
	check("FromMaskBig", dst, FromMaskBig(dst, big.NewInt(15)))
	check("Deltas", dst, Deltas(dst, []int{0, 1, -1}))
	check("FromDeltas", dst, FromDeltas(dst, []int{1, 1, -1}))
	check("Dual", dst, Dual(dst, []int{1, 1}))
	check("Combinadic", dst, Combinadic(dst, new(big.Int).Lsh(big.NewInt(1), 100)))
}
