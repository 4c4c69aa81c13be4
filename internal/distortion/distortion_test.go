package distortion

import (
	"slices"
	"testing"
)

func steps(levels ...int16) (x []int16) {
	for _, level := range levels {
		x = append(x, slices.Repeat([]int16{level}, segment)...)
	}
	return x
}

func TestSegmentsAreLimitedAndQuietOnesLeftOut(t *testing.T) {
	// 20 dB, the upper limit, the lower limit, and a pause.
	if snr, ok := SegmentalSNR(steps(1000, 1000, 1000, 1), steps(900, 1000, 9000, 500)); snr != 15 || !ok {
		t.Errorf("%g dB, %v", snr, ok)
	}
	if _, ok := SegmentalSNR(steps(0), steps(5)); ok {
		t.Error("silence has an SNR")
	}
}
