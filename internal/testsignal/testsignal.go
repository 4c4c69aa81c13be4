// Package testsignal makes, alters and compares 8 kHz signals, for training, measuring
// and testing. The codec does not use it.
package testsignal

import (
	"math"
	"math/rand"

	"github.com/pulsecode/pulsecode/internal/resample"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

const (
	rate      = 8000
	fullScale = 32768
)

// A Signal holds samples on the scale of 16-bit PCM. Its methods return new ones.
type Signal []float32

// Make returns n samples of f.
func Make(n int, f func(i int) float64) Signal {
	x := make(Signal, n)
	for i := range x {
		x[i] = float32(f(i))
	}
	return x
}

// FromPCM converts PCM.
func FromPCM(pcm []int16) Signal {
	return Make(len(pcm), func(i int) float64 { return float64(pcm[i]) })
}

// Tone returns n samples of a full-scale sine, whose frequency is in Hz.
func Tone(n int, frequency float64) Signal {
	return Make(n, func(i int) float64 { return fullScale * math.Sin(2*math.Pi*frequency*float64(i)/rate) })
}

// KeyTones holds the four low and the four high frequencies of DTMF, in Hz.
var KeyTones = [8]float64{697, 770, 852, 941, 1209, 1336, 1477, 1633}

// Key returns the two full-scale tones of a DTMF key from 0 to 15, counted row by row.
func Key(n, key int) Signal { return Tone(n, KeyTones[key/4]).Plus(Tone(n, KeyTones[4+key%4])) }

// Noise returns uniform white noise at full scale.
func Noise(n int, rng *rand.Rand) Signal {
	return Make(n, func(int) float64 { return fullScale * (2*rng.Float64() - 1) })
}

// PCM rounds and clips x.
func (x Signal) PCM() []int16 {
	pcm := make([]int16, len(x))
	for i, sample := range x {
		pcm[i] = wavio.Round(sample)
	}
	return pcm
}

// Gain amplifies x by dB decibels.
func (x Signal) Gain(dB float64) Signal {
	factor := math.Pow(10, dB/20)
	return Make(len(x), func(i int) float64 { return factor * float64(x[i]) })
}

// Plus adds y, which must be as long.
func (x Signal) Plus(y Signal) Signal {
	return Make(len(x), func(i int) float64 { return float64(x[i] + y[i]) })
}

// Tilt raises the high frequencies for an amount from 0 to 1, and the low ones for
// an amount from 0 to −1. It keeps the level.
func (x Signal) Tilt(amount float64) Signal {
	y := x.filter([3]float64{1, -max(amount, 0)}, [2]float64{min(amount, 0)})
	return y.Gain(x.Level() - y.Level())
}

// Band keeps what lies between two frequencies in Hz, with fourth-order Butterworth edges.
func (x Signal) Band(low, high float64) Signal {
	for _, damping := range []float64{2 * math.Cos(math.Pi/8), 2 * math.Sin(math.Pi/8)} {
		for i, edge := range []float64{low, high} {
			w := math.Tan(math.Pi * edge / rate)
			scale := 1 / (1 + damping*w + w*w)
			zeros := [3]float64{scale, -2 * scale, scale}
			if i == 1 {
				zeros = [3]float64{w * w * scale, 2 * w * w * scale, w * w * scale}
			}
			x = x.filter(zeros, [2]float64{2 * (w*w - 1) * scale, (1 - damping*w + w*w) * scale})
		}
	}
	return x
}

// filter runs x through a second-order section.
func (x Signal) filter(zeros [3]float64, poles [2]float64) Signal {
	var first, second float64
	return Make(len(x), func(i int) float64 {
		in := float64(x[i])
		out := zeros[0]*in + first
		first, second = zeros[1]*in-poles[0]*out+second, zeros[2]*in-poles[1]*out
		return out
	})
}

// Faster plays x faster by a factor, which raises its pitch and its formants.
func (x Signal) Faster(factor float64) Signal {
	r := resample.New(100*int(math.Round(factor*rate/100)), 8000)
	return r.Flush(r.Append(nil, x))
}

// Vowel returns n samples of a steady sound with many harmonics, which repeats every period samples.
func Vowel(n, period int) Signal {
	return Make(n, func(i int) float64 { return float64(11400*(i%period)/period - 5700) }).Band(300, 900)
}
