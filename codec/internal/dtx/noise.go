package dtx

import (
	"math"
	"sync"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/internal/lpc"
)

// A noise follows the spectrum of the frames that are no sound, and describes it.
type noise struct {
	slow, fast spectrum
	frames     int // in slow
	descriptor bitstream.Descriptor
	level      float32 // when it was described, in dB
}

func (s *spectrum) level() float32 { return decibels(s.power(0, bins) + 1e-3) }

// approach moves s a share of the way to another.
func (s *spectrum) approach(other *spectrum, share float32) {
	for i, power := range other {
		// The floor keeps a decay from the subnormal numbers.
		s[i] += share * (power + 1e-12 - s[i])
	}
}

func (n *noise) add(s *spectrum) {
	n.frames = min(n.frames+1, slowFrames)
	n.fast.approach(s, 1/float32(min(n.frames, fastFrames)))
	n.slow.approach(s, 1/float32(n.frames))
	if kernel.Abs(n.fast.level()-n.slow.level()) > followStep {
		n.slow, n.frames = n.fast, min(n.frames, fastFrames)
	}
}

func (n *noise) changed() bool { return kernel.Abs(n.slow.level()-n.level) > describeStep }

var roots = sync.OnceValue(func() *lpc.RootFinder { return lpc.NewRootFinder(synth.Order) })

// describe sets the descriptor.
func (n *noise) describe() {
	n.level = n.slow.level()
	var r [synth.Order + 1]float64
	for i, power := range &n.slow {
		// The cosines of the bin's multiples follow from a recurrence.
		c := math.Cos(2 * math.Pi * float64(i) / window)
		for lag, now, next := 0, 1.0, c; lag < len(r); lag, now, next = lag+1, next, 2*c*next-now {
			r[lag] += float64(power) * now
		}
	}
	power := r[0]
	r[0] = r[0]*(1+1e-5) + 1e-6

	// If the roots are not found, the spectrum is flat.
	var a [synth.Order + 1]float32
	var lsf [synth.Order]float32
	for i := range lsf {
		lsf[i] = float32(i+1) / (synth.Order + 1)
	}
	lpc.Solve(a[:], r[:])
	roots().LSF(lsf[:], a[:])
	slot := 0
	for i, f := range lsf {
		last := bitstream.DescriptorSlots - len(lsf) + i
		for slot < last && float32(synth.NoiseLSF(slot)+synth.NoiseLSF(slot+1)) < 2*f*synth.Nyquist {
			slot++
		}
		n.descriptor.LSF[i], slot = slot, slot+1
	}

	excitation := 128 * math.Log2(noiseShare*power/powerGain(&n.descriptor)+1e-9)
	level := (excitation - float64(synth.NoiseLevel(0))) / float64(synth.NoiseLevel(1)-synth.NoiseLevel(0))
	n.descriptor.Level = min(max(int(math.Round(level)), 0), bitstream.DescriptorLevels-1)
}

// powerGain returns the energy of the impulse response of a descriptor's filter.
func powerGain(d *bitstream.Descriptor) float64 {
	a, response := [synth.Order + 1]float32{1}, [2 * window]float32{synth.Order: 1}
	for k, value := range synth.NoiseFilter(d) {
		a[k+1] = float32(value) / (1 << synth.FilterBits)
	}
	lpc.Synthesize(response[:], a[:])
	return float64(kernel.Dot(response[:], response[:]))
}
