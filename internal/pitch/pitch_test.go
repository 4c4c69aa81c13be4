package pitch

import (
	"math"
	"testing"
)

// The prediction is 2, 0. Fall is the target's energy, minus the squared error at Gain.
func TestMatchOf(t *testing.T) {
	for first, want := range map[float32]Match{1: {0.5, 1}, -1: {0, 0}, 4: {MaxGain, 16 - 1.6*1.6}} {
		got := MatchOf([]float32{2, 0}, []float32{first, 3})
		if got.Gain != want.Gain || math.Abs(float64(got.Fall-want.Fall)) > 1e-5 {
			t.Errorf("the target %g, 3 gives %+v, want %+v", first, got, want)
		}
	}
}
