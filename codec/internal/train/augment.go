package main

import (
	"math"
	"math/rand"

	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// widen returns the recordings, and after each an altered copy. Read speech from
// good microphones is only one kind, and the codebooks must also serve telephones,
// children, quiet and overdriven lines, noise, and tones.
func widen(recordings [][]int16, rng *rand.Rand) [][]int16 {
	between := func(low, high float64) float64 { return low + (high-low)*rng.Float64() }
	var all [][]int16
	for _, pcm := range recordings {
		x := testsignal.FromPCM(pcm)
		if rng.Intn(5) == 0 {
			x = x.Faster(between(1.15, 1.6))
		}
		switch rng.Intn(4) {
		case 0:
			x = x.Band(between(200, 350), between(3200, 3600))
		case 1:
			x = x.Tilt(between(-0.5, 0.9))
		}
		if rng.Intn(4) == 0 {
			noise := testsignal.Noise(len(x), rng).Tilt(between(-0.95, 0.3))
			x = x.Plus(noise.Gain(x.Level() - noise.Level() - between(8, 30)))
		}
		x = x.Gain(between(-28, 14))
		if rng.Intn(4) == 0 {
			interrupt(x, rng)
		}
		all = append(all, pcm, x.PCM())
	}
	return all
}

// interrupt puts gaps of digital silence into x, half of them with telephone keys in
// them. Both are rare, but without entries for them the codebooks follow too slowly.
func interrupt(x testsignal.Signal, rng *rand.Rand) {
	const every, longest, key = 16000, 4800, 640 // samples
	for range len(x) / every {
		gap := x[rng.Intn(len(x)-longest):][:1+rng.Intn(longest)]
		clear(gap)
		for keys := rng.Intn(2) == 0; keys && len(gap) > 2*key; gap = gap[key*3/2:] {
			copy(gap[key/2:], testsignal.Key(key, rng.Intn(16)).Gain(-7-25*rng.Float64()))
		}
	}
}

// saturate rounds x to an int16.
func saturate(x float64) int16 { return int16(min(max(math.Round(x), math.MinInt16), math.MaxInt16)) }
