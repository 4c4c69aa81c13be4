package testsignal

import (
	"math"
	"testing"
)

func TestLevelsAndFilters(t *testing.T) {
	tone := Tone(8000, 1000)
	for name, c := range map[string][2]float64{
		"a full-scale tone": {tone.Level(), 87.3},
		"its SNR at 90%":    {tone.SegmentalSNR(tone.Gain(-0.915)), 20},
		"within a band":     {tone.Band(300, 3400).Level(), 87.3},
		"at a band's edge":  {tone.Band(100, 1000).Level(), 84.3},
		"twice as fast":     {float64(len(tone.Faster(2))), 4000},
	} {
		if math.Abs(c[0]-c[1]) > 0.1 {
			t.Errorf("%s: %.2f, want %.2f", name, c[0], c[1])
		}
	}
}
