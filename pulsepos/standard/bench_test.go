package standard

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// BenchmarkFormats uses only released names, so that tools/bench/beside-release can build it against a release.
func BenchmarkFormats(b *testing.B) {
	for _, name := range []string{"g729-17", "amr-nb-35", "amr-wb-36", "amr-wb-52", "amr-wb-88", "evs-62", "evrc-b-35"} {
		f, err := Lookup(name)
		if err != nil {
			b.Fatal(err)
		}
		// There are more cases than a branch predictor can learn.
		const cases = 1 << 12
		rng, book := rand.New(rand.NewSource(1)), f.Codebooks()[0]
		pulses, parameters := make([][]pulsepos.Pulse, cases), make([][]int, cases)
		for i := range cases {
			pulses[i], _ = book.UnrankSparseBig(nil, new(big.Int).Rand(rng, book.Size()))
			parameters[i] = make([]int, len(f.Widths()))
			if err := f.RankSparse(parameters[i], pulses[i]); err != nil {
				b.Fatal(err)
			}
		}
		ranked, vector := make([]int, len(f.Widths())), make([]int, f.Len())
		b.Run(name+"/rank", func(b *testing.B) {
			for i := range b.N {
				_ = f.RankSparse(ranked, pulses[i%cases])
			}
		})
		b.Run(name+"/unrank", func(b *testing.B) {
			for i := range b.N {
				_ = f.Unrank(vector, parameters[i%cases])
			}
		})
	}
}
