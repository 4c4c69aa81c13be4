// Package estoi predicts how intelligible degraded speech is, by the extended short-time
// objective intelligibility of Jensen and Taal (2016). It works at 8 kHz, with frames and
// bands of the same length and width as the paper's at 10 kHz.
package estoi

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pulsecode/pulsecode/internal/testsignal"
)

const (
	window  = 204 // samples, 25.5 ms
	bands   = 15  // thirds of an octave, from 150 Hz
	segment = 30  // frames, 382 ms
	// Frames that are 40 dB below the loudest are silence, and are left out.
	silence = 1e-4
)

// Score returns 1 if y is x, and about 0 if it has nothing of x. They must be lined up.
func Score(x, y testsignal.Signal) float64 {
	n := min(len(x), len(y))
	clean, degraded := x[:n].Spectra(window, window/2, 2*window), y[:n].Spectra(window, window/2, 2*window)
	var loudest, sum float64
	for _, spectrum := range clean {
		loudest = max(loudest, floats.Sum(spectrum))
	}
	var a, b [][bands]float64
	for i, spectrum := range clean {
		if floats.Sum(spectrum) > silence*loudest {
			a, b = append(a, envelope(spectrum)), append(b, envelope(degraded[i]))
		}
	}
	for at := 0; at+segment <= len(a); at++ {
		p, q := normalized(a[at:]), normalized(b[at:])
		for i := range p {
			sum += floats.Dot(p[i][:], q[i][:]) / segment
		}
	}
	return sum / float64(max(len(a)-segment+1, 1))
}

func envelope(spectrum []float64) (amplitudes [bands]float64) {
	edge := func(band int) float64 { return 150 * math.Exp2((float64(band)-0.5)/3) }
	for band := range amplitudes {
		amplitudes[band] = math.Sqrt(testsignal.Power(spectrum, edge(band), edge(band+1)))
	}
	return amplitudes
}

// normalized standardizes each band of a segment over time, and then each frame over the bands.
func normalized(frames [][bands]float64) (result [segment][bands]float64) {
	for band := range bands {
		var course [segment]float64
		for i := range course {
			course[i] = frames[i][band]
		}
		standardize(course[:])
		for i, value := range course {
			result[i][band] = value
		}
	}
	for i := range result {
		standardize(result[i][:])
	}
	return result
}

// standardize gives x the mean 0 and the length 1.
func standardize(x []float64) {
	floats.AddConst(-floats.Sum(x)/float64(len(x)), x)
	floats.Scale(1/(math.Sqrt(floats.Dot(x, x))+1e-12), x)
}
