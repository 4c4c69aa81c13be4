package testsignal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/pulsecode/pulsecode/internal/distortion"
)

// frame is 20 ms.
const frame = 160

func (x Signal) energy() (sum float64) {
	for _, sample := range x {
		sum += float64(sample) * float64(sample)
	}
	return sum
}

// Level returns the RMS of x in dB, relative to one PCM step.
func (x Signal) Level() float64 { return 10 * math.Log10(x.energy()/float64(max(len(x), 1))+1e-10) }

// SNR returns how close y is to x, in dB.
func (x Signal) SNR(y Signal) float64 {
	return x.Level() - Make(len(x), func(i int) float64 { return float64(x[i] - y[i]) }).Level()
}

// SegmentalSNR is that of package distortion, or 0 for silence.
func (x Signal) SegmentalSNR(y Signal) float64 {
	snr, _ := distortion.SegmentalSNR(x, y)
	return snr
}

// Spectra returns the power spectrum of each stretch of length samples, hop apart, under
// a Hann window. Bin i is at i·8000/size Hz.
func (x Signal) Spectra(length, hop, size int) (spectra [][]float64) {
	fft, stretch := fourier.NewFFT(size), make([]float64, size)
	for at := 0; at+length <= len(x); at += hop {
		for i, sample := range x[at : at+length] {
			stretch[i] = float64(sample) * (1 - math.Cos(2*math.Pi*float64(i+1)/float64(length+1))) / 2
		}
		powers := make([]float64, size/2+1)
		for i, c := range fft.Coefficients(nil, stretch) {
			powers[i] = real(c)*real(c) + imag(c)*imag(c)
		}
		spectra = append(spectra, powers)
	}
	return spectra
}

// Power sums the bins of a spectrum from low Hz up to high.
func Power(spectrum []float64, low, high float64) (sum float64) {
	for i, power := range spectrum {
		if f := float64(i) * rate / 2 / float64(len(spectrum)-1); f >= low && f < high {
			sum += power
		}
	}
	return sum
}

// BandChanges returns by how many dB y is louder than x in each band between the edges,
// in Hz. That is the mean over the 20 ms frames of x that are within 15 dB of its level.
func (x Signal) BandChanges(y Signal, edges ...float64) []float64 {
	x = x[:min(len(x), len(y))]
	changes, active, floor := make([]float64, len(edges)-1), 0, x.Level()-15
	before, after := x.Spectra(frame, frame, frame), y.Spectra(frame, frame, frame)
	for i := range before {
		if x[i*frame:][:frame].Level() > floor {
			active++
			for band := range changes {
				changes[band] += 10 * math.Log10((Power(after[i], edges[band], edges[band+1])+1)/(Power(before[i], edges[band], edges[band+1])+1))
			}
		}
	}
	for band := range changes {
		changes[band] /= float64(max(active, 1))
	}
	return changes
}

// Levels returns the level of each 20 ms.
func (x Signal) Levels() (levels []float64) {
	for ; len(x) >= frame; x = x[frame:] {
		levels = append(levels, x[:frame].Level())
	}
	return levels
}

// Burst returns how much too loud a decoder is after a loss, in dB, from the Levels without
// and with it. It looks at the 400 ms from a frame on, and there at the frames above −35 dBFS.
// Each is held against the loudest of that frame and its two neighbours without the loss.
func Burst(clean, lossy []float64, from int) (excess float64) {
	const frames, audible = 20, 90.3 - 35
	for i := from; i < min(from+frames, len(lossy)); i++ {
		if lossy[i] > audible {
			excess = max(excess, lossy[i]-slices.Max(clean[max(i-1, 0):min(i+2, len(clean))]))
		}
	}
	return excess
}
