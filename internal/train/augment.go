package train

import (
	"math"
	"math/rand"

	"github.com/pulsecode/pulsecode/internal/signal"
)

// widen returns the recordings, and after each an altered copy. Read speech from
// good microphones is only one kind, and the codebooks must also serve telephones,
// children, quiet and overdriven lines, noise, and tones.
func widen(recordings [][]int16, rng *rand.Rand) [][]int16 {
	between := func(low, high float64) float64 { return low + (high-low)*rng.Float64() }
	var all [][]int16
	for _, pcm := range recordings {
		x := signal.FromPCM(pcm)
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
			noise := signal.Noise(len(x), rng).Tilt(between(-0.95, 0.3))
			x = x.Plus(noise.Gain(x.Level() - noise.Level() - between(8, 30)))
		}
		x = x.Gain(between(-28, 14))
		// Gates and tones are rare, but without entries for them the gains follow too slowly.
		if rng.Intn(4) == 0 {
			for range len(x) / 16000 {
				gap := x[rng.Intn(len(x)-2400):][:800+rng.Intn(1600)]
				clear(gap)
				if rng.Intn(3) == 0 {
					tones := signal.Tone(len(gap)/2, between(300, 1000)).Plus(signal.Tone(len(gap)/2, between(1000, 3000)))
					copy(gap[len(gap)/4:], tones.Gain(between(-30, -7)))
				}
			}
		}
		all = append(all, pcm, x.PCM())
	}
	return all
}

// saturate rounds x to an int16.
func saturate(x float64) int16 { return int16(min(max(math.Round(x), math.MinInt16), math.MaxInt16)) }
