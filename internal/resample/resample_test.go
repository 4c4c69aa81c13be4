package resample

import (
	"math"
	"slices"
	"testing"
)

var rates = []int{4000, 5512, 7999, 8000, 8001, 11025, 16000, 22050, 44100, 48000, 96001, 192000, 383999, 384000}

func convert(rate int, x []float32, chunk int) (y []float32) {
	r := New(rate, 8000)
	for piece := range slices.Chunk(x, chunk) {
		y = r.Append(y, piece)
	}
	return r.Flush(y)
}

func tone(rate int, frequency float64) []float32 {
	x := make([]float32, rate/8)
	for i := range x {
		x[i] = float32(math.Sin(2*math.Pi*frequency*float64(i)/float64(rate) + 1))
	}
	return x
}

// worst returns the largest difference in dB, away from the ends.
func worst(got, want []float32) float64 {
	largest := 1e-12
	for i := 300; i < 700; i++ {
		largest = max(largest, math.Abs(float64(got[i]-want[i])))
	}
	return 20 * math.Log10(largest)
}

// One comparison with the ideal output covers flatness, time shift and images.
func TestPassbandIsExact(t *testing.T) {
	for _, rate := range rates {
		for _, share := range []float64{0, 0.02, 0.3, 0.77, 1} {
			frequency := share * 0.45 * float64(min(rate, 8000))
			if dB := worst(convert(rate, tone(rate, frequency), 1000), tone(8000, frequency)); dB > -75 {
				t.Errorf("%g Hz at %d Hz: an error of %.1f dB", frequency, rate, dB)
			}
		}
	}
}

func TestAliasesAre80dBDown(t *testing.T) {
	for _, rate := range rates {
		for frequency := 4000.0; frequency < float64(rate)/2; frequency += 7 + (frequency-4000)/2 {
			if dB := worst(convert(rate, tone(rate, frequency), 1000), make([]float32, 700)); dB > -80 {
				t.Errorf("%g Hz at %d Hz: %.1f dB", frequency, rate, dB)
			}
		}
	}
}

func TestLengthAndChunking(t *testing.T) {
	for _, rate := range rates {
		x := tone(rate, 440)
		for _, n := range []int{0, 1, 2, 47, 48, 49, 441, len(x)} {
			whole := convert(rate, x[:n], len(x))
			if want := (int64(n)*8000 + int64(rate) - 1) / int64(rate); int64(len(whole)) != want {
				t.Errorf("%d samples at %d Hz give %d, want %d", n, rate, len(whole), want)
			}
			if !slices.Equal(convert(rate, x[:n], 7), whole) {
				t.Errorf("%d samples at %d Hz depend on the chunking", n, rate)
			}
		}
	}
}
