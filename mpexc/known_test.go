package mpexc

import (
	"errors"
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// These tests make signals from pulses, lags and gains that are known, and want those back.

func analyzeSamples(t *testing.T, a *Analyzer, samples []float32) []Block {
	t.Helper()
	blocks, err := a.Analyze(&audio.Float32Buffer{Format: mono8k, Data: samples})
	last, flushErr := a.Flush()
	if err := errors.Join(err, flushErr); err != nil {
		t.Fatal(err)
	}
	return append(blocks, last...)
}

// Pulses that lie further apart than the filter's order have a flat spectrum, so the filter leaves them as they are.
func TestTheAnalyzerFindsKnownPulsesOnTheirGrids(t *testing.T) {
	b := book(pulsepos.NewPulses(30, 2, 3))
	a, _ := NewAnalyzer(b, 8000)
	if err := a.SetGrids(3); err != nil {
		t.Fatal(err)
	}
	samples, gains := make([]float32, 270), []float32{0.1, 0.02, 0.3}
	for grid, gain := range gains {
		samples[90*grid+15+grid], samples[90*grid+60+grid] = 3*gain, -2*gain
	}
	vector := make([]int, 30)
	vector[5], vector[20] = 3, -2
	index, _ := b.Rank(vector)
	for grid, block := range analyzeSamples(t, a, samples) {
		if block.Grid != grid || block.Index.Uint64() != index || block.Pulses[15+grid] != 3 || math.Abs(block.Gain/float64(gains[grid])-1) > 1e-3 {
			t.Errorf("block %d has the grid %d, the gain %g and the pulses %v", grid, block.Grid, block.Gain, block.Pulses)
		}
	}
	if err := a.SetGrids(35); !errors.Is(err, ErrShape) {
		t.Errorf("1050 samples in a block give %v", err)
	}
}

func TestTheAnalyzerFindsAKnownLagAndPitchGain(t *testing.T) {
	for _, c := range []struct {
		n, lag       int
		growth, gain float64
	}{{20, 20, 0.75, 0.75}, {40, 148, 1.1, 1.1}, {40, 100, 2, 1.2}, {200, 140, 1, 1}} {
		samples := make([]float32, 400)
		for at, size := 130%c.n, 0.01; at < len(samples); at, size = at+c.lag, size*c.growth {
			samples[at] = float32(size)
		}
		a, _ := NewAnalyzer(book(pulsepos.NewStacked(c.n, 1)), 8000)
		a.SetPitch(true)
		second := analyzeSamples(t, a, samples)[(130%c.n+c.lag)/c.n]
		if second.Lag != c.lag || math.Abs(second.PitchGain-c.gain) > 1e-3 {
			t.Errorf("%+v: the block of the second pulse has the lag %d and the pitch gain %g", c, second.Lag, second.PitchGain)
		}
	}
}

func TestThePredictorFindsEveryLagThroughAFilter(t *testing.T) {
	const n = 60
	rng := rand.New(rand.NewSource(1))
	for lag := 20; lag <= 148; lag++ {
		past, impulse := randomCase(rng, 148)
		p, target := newPredictor(n, 8000), make([]float32, n)
		p.remember(past)
		for i := range target {
			for j := range i + 1 {
				target[i] += 0.8 * past[148-lag+j%lag] * impulse[i-j]
			}
		}
		if got, gain := p.search(target, impulse[:n]); got != lag || math.Abs(gain-0.8) > 1e-3 {
			t.Errorf("the lag %d and the gain 0.8 are found as %d and %g", lag, got, gain)
		}
	}
}

func TestEverySearchFindsKnownPulsesOnAGrid(t *testing.T) {
	const n, grids = 40, 3
	format, _ := standard.Lookup("g729-17")
	s, err := NewGridSearcher(n, grids, 4)
	if err != nil {
		t.Fatal(err)
	}
	impulse, b := []float32{1, 0.6, 0.2, -0.1}, book(pulsepos.NewStacked(n, 4))
	for grid := range grids {
		want, got, target := make([]int, n*grids), make([]int, n*grids), make([]float32, n*grids)
		for slot, value := range map[int]int{5: 1, 11: -1, 27: -1, 39: 1} {
			want[slot*grids+grid] = value
		}
		for i, y := range filtered(want, append(impulse, make([]float32, n*grids)...)) {
			target[i] = float32(7 * y)
		}
		for name, search := range map[string]func() (Fit, error){
			"Search":       func() (Fit, error) { return s.Search(got, b, target, impulse) },
			"Classic":      func() (Fit, error) { return s.Classic(got, b, target, impulse) },
			"SearchFormat": func() (Fit, error) { return s.SearchFormat(got, format, target, impulse) },
		} {
			if fit, err := search(); err != nil || !slices.Equal(got, want) || math.Abs(fit.Gain-7) > 1e-3 {
				t.Errorf("%s on grid %d gives %v, %+v, %v", name, grid, got, fit, err)
			}
		}
	}
}

func TestMLQFindsATrainAtTheLongestLag(t *testing.T) {
	s, _ := NewMLQSearcher(60, 2, []float32{1, 2, 4})
	for _, lag := range []int{57, 59} {
		target, positions, signs := make([]float32, 60), make([]int, 1), make([]int, 1)
		target[0], target[lag] = -2, -2
		got, err := s.Search(positions, signs, target, []float32{1}, lag)
		if err != nil || got != (MLQ{Train: true, PulseGain: 1}) || positions[0] != 0 || signs[0] != -1 {
			t.Errorf("a train at the lag %d gives %+v, %v, %v, %v", lag, got, positions, signs, err)
		}
	}
}
