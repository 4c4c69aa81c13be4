// Package distortion measures how far a coded signal is from its original.
package distortion

import "math"

// segment is 20 ms at 8 kHz.
const segment = 160

// SegmentalSNR returns the mean SNR, in dB, of the 20 ms segments of x that are within 30 dB of its
// level, each limited to the range from −10 to 35 dB. It reports false if there is no such sound.
func SegmentalSNR[Sample int16 | float32](x, y []Sample) (snr float64, ok bool) {
	var total float64
	for _, sample := range x {
		total += float64(sample) * float64(sample)
	}
	count := 0
	for at := 0; at+segment <= min(len(x), len(y)); at += segment {
		var signal, noise float64
		for i := at; i < at+segment; i++ {
			wanted, missed := float64(x[i]), float64(x[i])-float64(y[i])
			signal, noise = signal+wanted*wanted, noise+missed*missed
		}
		if signal/segment > total/float64(len(x))/1000 {
			snr, count = snr+min(max(10*math.Log10(signal/noise), -10), 35), count+1
		}
	}
	return snr / float64(max(count, 1)), count > 0
}

// Centered returns x less its mean over the half second around each sample. Nobody hears an offset
// from zero, and a codec drops it, so it must not count as signal or as error.
func Centered(x []int16) []float32 {
	const reach = 2000
	sums := make([]int64, len(x)+1)
	for i, sample := range x {
		sums[i+1] = sums[i] + int64(sample)
	}
	centered := make([]float32, len(x))
	for i, sample := range x {
		from, to := max(i-reach, 0), min(i+reach, len(x))
		centered[i] = float32(float64(sample) - float64(sums[to]-sums[from])/float64(to-from))
	}
	return centered
}
