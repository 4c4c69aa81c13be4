package pulsepos

import (
	"math/big"
	"math/rand"
	"testing"
)

func BenchmarkCodes(b *testing.B) {
	for _, shape := range []struct {
		name string
		code *Code
	}{
		{"6of30", must(NewCombination(30, 6, Lex))},
		{"3of100", must(NewCombination(100, 3, Lex))},
		{"97of100", must(NewCombination(100, 97, Lex))},
		{"50of100", must(NewCombination(100, 50, Lex))},
		{"5000of10000", must(NewCombination(10000, 5000, Lex))},
		{"20of2000000000", must(NewCombination(2_000_000_000, 20, Lex))},
		{"composition200in5", must(NewComposition(5, 200, Lex))},
		{"stacked7of80", mustBook(NewStacked(80, 7))},
	} {
		c, rng := shape.code, rand.New(rand.NewSource(1))
		indices := make([]*big.Int, max(4, 1<<18/(c.Bits()+c.Len())))
		vectors := make([][]int, len(indices))
		for i := range indices {
			indices[i], vectors[i] = new(big.Int).Rand(rng, c.Size()), make([]int, c.Len())
			_ = c.UnrankBig(vectors[i], indices[i])
		}
		b.Run("rank/"+shape.name, func(b *testing.B) {
			b.ReportAllocs()
			index := new(big.Int)
			for i := range b.N {
				_ = c.RankBig(index, vectors[i%len(indices)])
			}
		})
		b.Run("unrank/"+shape.name, func(b *testing.B) {
			b.ReportAllocs()
			dst := make([]int, c.Len())
			for i := range b.N {
				_ = c.UnrankBig(dst, indices[i%len(indices)])
			}
		})
	}
}
