package pulsepos

import (
	"math/big"
	"math/rand"
	"testing"
)

type namedShape struct {
	name string
	make func() *Code
}

// benchmarkShapes has shapes that codecs use, and some on each of the other paths. This file
// uses only released names, so that tools/bench/beside-release can build it against a release.
func benchmarkShapes() []namedShape {
	three := []Histogram{{1: 7}, {1: 4, 2: 1}, {1: 2, 2: 2, 3: 1}}
	tracks := []Track{{Pulses: 2}, {Pulses: 2}, {Pulses: 1}, {Pulses: 1}}
	for slot := range 40 {
		tracks[slot%4].Slots = append(tracks[slot%4].Slots, slot)
	}
	return []namedShape{
		{"combination-30-6", func() *Code { return must(NewCombination(30, 6, Lex)) }},
		{"combination-100-97", func() *Code { return must(NewCombination(100, 97, Lex)) }},
		{"combination-100-50", func() *Code { return must(NewCombination(100, 50, Lex)) }},
		{"combination-10000-5000", func() *Code { return must(NewCombination(10000, 5000, Lex)) }},
		{"composition-5-200", func() *Code { return must(NewComposition(5, 200, Lex)) }},
		{"stacked-16-8", func() *Code { return mustBook(NewStacked(16, 8)) }},
		{"stacked-32-7", func() *Code { return mustBook(NewStacked(32, 7)) }},
		{"stacked-80-7", func() *Code { return mustBook(NewStacked(80, 7)) }},
		{"stacked-80-11", func() *Code { return mustBook(NewStacked(80, 11)) }},
		{"stacked-80-23", func() *Code { return mustBook(NewStacked(80, 23)) }},
		{"pvq-80-23", func() *Code { return mustBook(NewPVQ(80, 23)) }},
		{"pulses-30-6-1", func() *Code { return mustBook(NewPulses(30, 6, 1)) }},
		{"pulses-60-6-3", func() *Code { return mustBook(NewPulses(60, 6, 3)) }},
		{"codebook-40", func() *Code { return mustBook(NewCodebook(40, three...)) }},
		{"multilevel-4,2,3", func() *Code { return must(NewMultilevel([]int{4, 2, 3}, Colex)) }},
		{"multilevel-8,8,8,8", func() *Code { return must(NewMultilevel([]int{8, 8, 8, 8}, Colex)) }},
		{"category-20-5", func() *Code { return must(NewCategory(20, 5)) }},
		{"combination-147-12", func() *Code { return must(NewCombination(147, 12, Colex)) }},
		{"combination-200-10", func() *Code { return must(NewCombination(200, 10, Lex)) }},
		{"combination-200-100", func() *Code { return must(NewCombination(200, 100, Lex)) }},
		{"multiset-20-5", func() *Code { return must(NewMultiset(20, 5)) }},
		{"repeats-20-1,2,2", func() *Code { return must(NewRepeats(20, []int{1, 2, 2})) }},
		{"multilevel-20,20,20", func() *Code { return must(NewMultilevel([]int{20, 20, 20}, Colex)) }},
		{"split-8,8,8,8", func() *Code { return must(NewMultilevel([]int{8, 8, 8, 8}, Split)) }},
		{"stacked-80-30", func() *Code { return mustBook(NewStacked(80, 30)) }},
		{"pulses-60-6-100", func() *Code { return mustBook(NewPulses(60, 6, 100)) }},
		{"pvq-16-8", func() *Code { return mustBook(NewPVQ(16, 8)) }},
		{"mpvq-16-8", func() *Code { return mustBook(NewMPVQ(16, 8)) }},
		{"tracks-40-2,2,1,1", func() *Code { return mustBook(NewTracks(40, tracks...)) }},
		{"combination-1000-500", func() *Code { return must(NewCombination(1000, 500, Colex)) }},
		{"combination-20000-320", func() *Code { return must(NewCombination(20000, 320, Colex)) }},
		{"combination-2000-32", func() *Code { return must(NewCombination(2000, 32, Colex)) }},
		{"multilevel-30,30,30,30", func() *Code { return must(NewMultilevel([]int{30, 30, 30, 30}, Colex)) }},
	}
}

func BenchmarkCodes(b *testing.B) {
	for _, shape := range benchmarkShapes() {
		b.Run(shape.name, func(b *testing.B) {
			b.Run("new", func(b *testing.B) {
				for range b.N {
					shape.make()
				}
			})
			benchmarkBothWays(b, shape.make())
		})
	}
}

func benchmarkBothWays(b *testing.B, c *Code) {
	// There are more cases than a branch predictor can learn.
	cases, n, rng := 1<<14, c.Len(), rand.New(rand.NewSource(1))
	if c.Bits() > 128 {
		cases = 4
	}
	indices, words, vectors := make([]*big.Int, cases), make([]uint64, cases), make([]int, cases*n)
	for i := range indices {
		indices[i] = new(big.Int).Rand(rng, c.Size())
		words[i] = indices[i].Uint64()
		if err := c.UnrankBig(vectors[i*n:][:n], indices[i]); err != nil {
			b.Fatal(indices[i])
		}
	}
	wide, index, dst := c.Bits() > 64, new(big.Int), make([]int, n)
	b.Run("rank", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			if vector := vectors[i&(cases-1)*n:][:n]; wide {
				_ = c.RankBig(index, vector)
			} else {
				_, _ = c.Rank(vector)
			}
		}
	})
	b.Run("unrank", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			if wide {
				_ = c.UnrankBig(dst, indices[i&(cases-1)])
			} else {
				_ = c.Unrank(dst, words[i&(cases-1)])
			}
		}
	})
}
