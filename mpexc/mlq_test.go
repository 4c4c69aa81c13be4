package mpexc

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// mlqExcitation returns the pulses as a vector, repeated at lag if that is not 0.
func mlqExcitation(n int, positions, signs []int, lag int) []int {
	vector := make([]int, n)
	for i, position := range positions {
		vector[position] = signs[i]
	}
	for i := lag; lag > 0 && i < n; i++ {
		vector[i] += vector[i-lag]
	}
	return vector
}

func mlqError(m MLQ, gains []float32, positions, signs []int, target, impulse []float32, lag int) float64 {
	if !m.Train {
		lag = 0
	}
	return distance(target, filtered(mlqExcitation(len(target), positions, signs, lag), impulse), float64(gains[m.PulseGain]))
}

func TestMLQAgainstTheITUReference(t *testing.T) {
	gains := g7231.PulseGains()
	s, err := NewMLQSearcher(g7231.SubframeSamples, 8, gains)
	if err != nil {
		t.Fatal(err)
	}
	var cases, worse, gain float64
	for lines := json.NewDecoder(bytes.NewReader(testenv.ReadFile(t, testenv.Shared(t, "mpmlq/search.jsonl")[0]))); lines.More(); cases++ {
		var c struct {
			Pulses, Lag int
			Target      []float32
			Impulse     []float32 `json:"impulse_q13"`
			Reference   struct{ Error float64 }
		}
		if err := lines.Decode(&c); err != nil {
			t.Fatal(err)
		}
		for i := range c.Impulse {
			c.Impulse[i] /= 8192
		}
		e, lag := g7231.Excitation{Lag: c.Lag, PulseCount: c.Pulses}, 0
		if c.Lag < g7231.TrainLagLimit {
			lag = c.Lag
		}
		positions, signs := e.Positions[:e.PulseCount], e.Signs[:e.PulseCount]
		m, err := s.Search(positions, signs, c.Target, c.Impulse, lag)
		ours := mlqError(m, gains, positions, signs, c.Target, c.Impulse, lag)
		if err != nil || math.Abs(ours-m.Error) > 1e-3*ours+0.01 {
			t.Fatalf("case %v: %+v, %v, but its error is %g", cases, m, err, ours)
		}
		// The reference's error is rounded to a tenth.
		if ours > c.Reference.Error*(1+1e-6)+0.05 {
			worse++
		}
		gain += 10 * math.Log10((c.Reference.Error+0.05)/(ours+0.05))

		e.Grid, e.Train, e.PulseGain = m.Grid, m.Train, m.PulseGain
		all := [4]g7231.Excitation{{Lag: c.Lag}, {Lag: c.Lag}, {Lag: c.Lag}, {Lag: c.Lag}}
		all[6-c.Pulses] = e
		if err := new(g7231.Frame).SetExcitations(all); err != nil {
			t.Fatalf("case %v does not fit a frame: %v", cases, err)
		}
	}
	t.Logf("worse in %v of %v cases, and %.3f dB better on average", worse, cases, gain/cases)
	if cases != 1000 || worse > 0.005*cases || gain/cases < 0.12 {
		t.Error("want at most 0.5% of 1000 cases worse, and 0.12 dB better on average")
	}
}

func TestMLQAgainstExhaustiveSearch(t *testing.T) {
	const n, pulses, lag, cases = 12, 3, 5, 60
	gains, rng := []float32{200, 300, 450, 700, 1000, 1500, 2200}, rand.New(rand.NewSource(1))
	s, err := NewMLQSearcher(n, 16, gains)
	if err != nil {
		t.Fatal(err)
	}
	onGrid, _ := book(pulsepos.NewPulses(n/2, pulses, 1)).Vectors(new(big.Int))
	positions, signs, loss := make([]int, pulses), make([]int, pulses), 0.0
	for range cases {
		target, impulse := randomCase(rng, n)
		least := math.Inf(1)
		for vector := range onGrid {
			for choice := range 4 * len(gains) {
				m := MLQ{Grid: choice & 1, Train: choice&2 != 0, PulseGain: choice / 4}
				positions, signs = positions[:0], signs[:0]
				for slot, sign := range vector {
					if sign != 0 {
						positions, signs = append(positions, 2*slot+m.Grid), append(signs, sign)
					}
				}
				least = min(least, mlqError(m, gains, positions, signs, target, impulse, lag))
			}
		}
		m, err := s.Search(positions, signs, target, impulse, lag)
		if err != nil || positions[0]%2 != m.Grid {
			t.Fatal(positions, m, err)
		}
		loss += 10 * math.Log10(mlqError(m, gains, positions, signs, target, impulse, lag)/least) / cases
	}
	t.Logf("%.4f dB", loss)
	if loss > 0.03 || loss < -1e-6 {
		t.Errorf("%.3f dB worse than exhaustive search", loss)
	}
}

func TestMLQEdges(t *testing.T) {
	s, _ := NewMLQSearcher(60, 8, g7231.PulseGains())
	positions, signs, silence := make([]int, 30), make([]int, 30), make([]float32, 60)
	if m, err := s.Search(positions, signs, silence, []float32{1}, 0); err != nil || m.PulseGain != 0 || positions[29] != 58+m.Grid {
		t.Errorf("silence gives %v, %+v, %v", positions, m, err)
	}
	testenv.NoAllocs(t, "Search", func() { _, _ = s.Search(positions[:6], signs[:6], silence, []float32{1}, 20) })

	_, falling := NewMLQSearcher(60, 8, []float32{2, 1})
	_, none := NewMLQSearcher(60, 8, nil)
	_, many := s.Search(make([]int, 31), make([]int, 31), silence, silence, 0)
	_, uneven := s.Search(positions[:6], signs[:5], silence, silence, 0)
	for i, err := range []error{falling, none, many, uneven} {
		if !errors.Is(err, ErrShape) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

// A single path often leaves a pulse in the wrong place, and the sweeps must move it.
func TestMLQMovesPulsesUntilNoMoveHelps(t *testing.T) {
	const n, pulses, cases = 60, 6, 200
	gains, rng := g7231.PulseGains(), rand.New(rand.NewSource(1))
	s, _ := NewMLQSearcher(n, 1, gains)
	positions, signs, unsettled := make([]int, pulses), make([]int, pulses), 0
	for range cases {
		target, impulse := randomCase(rng, n)
		m, err := s.Search(positions, signs, target, impulse[:20], 0)
		if err != nil {
			t.Fatal(err)
		}
		least := m.Error
		for i := range positions {
			moved, movedSigns := slices.Clone(positions), slices.Clone(signs)
			for moved[i] = m.Grid; moved[i] < n; moved[i] += 2 {
				for _, movedSigns[i] = range []int{-1, 1} {
					if moved[i] == positions[i] || !slices.Contains(positions, moved[i]) {
						least = min(least, mlqError(m, gains, moved, movedSigns, target, impulse[:20], 0))
					}
				}
			}
		}
		if least < m.Error*(1-1e-4) {
			unsettled++
		}
	}
	if unsettled > cases/100 {
		t.Errorf("moving one pulse would lower the error in %d of %d cases", unsettled, cases)
	}
}
