package synth

import (
	"math"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/lpc"
)

// The exact output is checked by package testvectors. These tests check that the
// integers mean what they stand for.

func TestTablesFitTheLayouts(t *testing.T) {
	for stage, size := range bitstream.LSFCounts() {
		if len(Trained.LSFStages[stage]) != size {
			t.Errorf("stage %d has %d entries, want %d", stage, len(Trained.LSFStages[stage]), size)
		}
	}
	for _, rate := range bitstream.Rates() {
		if layout, _ := bitstream.LayoutOf(rate); len(Trained.Gains[rate]) != layout.GainCount() || postSettings[rate].level == 0 {
			t.Errorf("%d: %d gains, and the postfilter %+v", rate, len(Trained.Gains[rate]), postSettings[rate])
		}
	}
	if whole, thirds := bitstream.Lag(bitstream.LagCount - 1); whole != MaxLag || thirds != 0 {
		t.Errorf("the last lag is %d and %d thirds", whole, thirds)
	}
}

func TestIntegerFunctions(t *testing.T) {
	for f := range int32(Nyquist) {
		if want := 2 * math.Cos(math.Pi*float64(f)/Nyquist); math.Abs(float64(twiceCosine(f))/(1<<24)-want) > 2e-6 {
			t.Fatalf("twiceCosine(%d) = %d", f, twiceCosine(f))
		}
	}
	for level := int32(2 << 8); level <= maxLevel; level++ {
		if ratio := float64(pulseGain(level)) / 256 / math.Exp2(float64(level)/256); math.Abs(ratio-1) > 0.004 {
			t.Fatalf("pulseGain(%d) is off by a factor of %g", level, ratio)
		}
	}
	for _, r := range []int64{1, 2, 4095, 1<<28 - 1} {
		if root(r*r) != r+1 || root(r*r-1) != r {
			t.Errorf("the roots beside %d² are %d and %d", r, root(r*r-1), root(r*r))
		}
	}
}

func TestFilterHasItsLSFs(t *testing.T) {
	var s Synthesizer
	s.Reset(&Trained)
	finder := lpc.NewRootFinder(Order)
	for i := range 256 {
		lsf := s.DecodeLSF([3]int{i, i * 5 % 128, i * 11 % 128})
		a, found := []float32{1}, make([]float32, Order)
		for _, value := range lsf.filter() {
			a = append(a, float32(value)/(1<<FilterBits))
		}
		finder.LSF(found, a)
		for k, f := range lsf {
			if math.Abs(float64(found[k])*Nyquist-float64(f)) > 30 {
				t.Fatalf("%v gives a filter with the LSFs %v", lsf, found)
			}
		}
	}
}
