//go:build peers

package bench

import (
	"errors"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

const amrCases = 1 << 13

var amrFormats = []string{"amr-wb-36", "amr-wb-88", "amr-nb-35"}

// An amrWork is random vectors of a format, in the forms that each side takes.
type amrWork struct {
	format     *standard.Format
	each       int // parameters
	parameters []int
	pulses     [][]pulsepos.Pulse
	narrow     []int16 // the parameters
	byTrack    []int16
}

func newAMRWork(tb testing.TB, name string) amrWork {
	format, err := standard.Lookup(name)
	if err != nil {
		tb.Fatal(err)
	}
	w, book, rng := amrWork{format: format, each: len(format.Widths())}, format.Codebooks()[0], rand.New(rand.NewSource(1))
	w.parameters = make([]int, amrCases*w.each)
	all := make([]pulsepos.Pulse, 0, amrCases*format.Pulses())
	for parameters := range slices.Chunk(w.parameters, w.each) {
		pulses, err := book.UnrankSparseBig(all[len(all):], new(big.Int).Rand(rng, book.Size()))
		if err = errors.Join(err, format.RankSparse(parameters, pulses)); err != nil {
			tb.Fatal(err)
		}
		all, w.pulses = all[:len(all)+len(pulses)], append(w.pulses, pulses)
		for track := range 4 {
			for _, p := range pulses {
				for i := 0; p.Slot%4 == track && i < max(p.Value, -p.Value); i++ {
					w.byTrack = append(w.byTrack, int16(p.Slot/4+16*min(max(-p.Value, 0), 1)))
				}
			}
		}
	}
	for _, parameter := range w.parameters {
		w.narrow = append(w.narrow, int16(parameter))
	}
	return w
}

func TestTheAMRLibrariesAgree(t *testing.T) {
	for _, name := range amrFormats {
		w := newAMRWork(t, name)
		bits, vector, parameters := w.format.Bits(), make([]int16, w.format.Len()), make([]int16, w.each)
		unit := map[int]int{64: 512, 40: 4096}[len(vector)]
		for i, pulses := range w.pulses {
			amrDecode(vector, w.narrow[i*w.each:], 1, w.each, bits)
			for _, p := range pulses {
				vector[p.Slot] -= int16(unit * p.Value)
			}
			copy(parameters, w.narrow[i*w.each:])
			if bits != 35 {
				amrEncode(parameters, w.byTrack[i*w.format.Pulses():], 1, bits)
			}
			if slices.Max(vector) != 0 || slices.Min(vector) != 0 || !slices.Equal(parameters, w.narrow[i*w.each:][:w.each]) {
				t.Fatalf("%s, %v: they leave %v, and write %v", name, pulses, vector, parameters)
			}
		}
	}
}

func BenchmarkAMR(b *testing.B) {
	for _, name := range amrFormats {
		w := newAMRWork(b, name)
		bits, vector, parameters, narrow := w.format.Bits(), make([]int, w.format.Len()), make([]int, w.each), make([]int16, 64)
		b.Run(name+"/unrank/standard", func(b *testing.B) {
			for i := range b.N {
				if err := w.format.Unrank(vector, w.parameters[i&(amrCases-1)*w.each:][:w.each]); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+"/unrank/opencore", func(b *testing.B) {
			for left := b.N; left > 0; left -= amrCases {
				amrDecode(narrow, w.narrow, min(left, amrCases), w.each, bits)
			}
		})
		b.Run(name+"/rank/standard", func(b *testing.B) {
			for i := range b.N {
				if err := w.format.RankSparse(parameters, w.pulses[i&(amrCases-1)]); err != nil {
					b.Fatal(err)
				}
			}
		})
		// The AMR encoder writes its index within its search.
		if bits != 35 {
			b.Run(name+"/rank/vo-amrwbenc", func(b *testing.B) {
				for left := b.N; left > 0; left -= amrCases {
					amrEncode(narrow, w.byTrack, min(left, amrCases), bits)
				}
			})
		}
	}
}
