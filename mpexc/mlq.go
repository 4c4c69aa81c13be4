package mpexc

import (
	"fmt"
	"math"
	"slices"
)

// An MLQSearcher does the MP-MLQ search of G.723.1 at 6.3 kbit/s: pulses of one
// size from a table of gains, all on even or all on odd samples, and perhaps
// repeated at the pitch lag.
type MLQSearcher struct {
	pursuit
	beam    int
	gains   []float32
	impulse []float32
	units   []int32
	best    []pulse
	result  MLQ
	vector  []int
}

// An MLQ is the outcome of an MP-MLQ search, apart from its pulses. The fields Grid,
// Train and PulseGain are those of a G.723.1 subframe.
type MLQ struct {
	// Grid is 0 if the pulses are on even samples, and 1 if on odd ones.
	Grid int
	// Train says that the pulses repeat every lag samples to the end of the block.
	Train bool
	// PulseGain is the index of the pulses' size in the table of gains.
	PulseGain int
	// Error is the squared distance from the target.
	Error float64
}

// NewMLQSearcher returns an MLQSearcher for blocks whose length is slots, which is 60 in
// G.723.1. The beam is as in [NewSearcher]. The gains must be positive and rising.
func NewMLQSearcher(slots, beam int, gains []float32) (*MLQSearcher, error) {
	if slots < 2 || slots > MaxSlots {
		return nil, fmt.Errorf("%w: %d slots, want 2 to %d", ErrShape, slots, MaxSlots)
	}
	if err := checkBeam(beam); err != nil {
		return nil, err
	}
	const least, most = 1e-9, 1e9
	if len(gains) == 0 || !slices.IsSorted(gains) || !(gains[0] >= least && gains[len(gains)-1] <= most) {
		return nil, fmt.Errorf("%w: the gains must rise, from %g to %g", ErrShape, least, most)
	}
	return &MLQSearcher{
		pursuit: newPursuit(slots, beam), beam: beam, gains: slices.Clone(gains),
		impulse: make([]float32, slots), units: slices.Repeat([]int32{1}, slots/2), vector: make([]int, slots),
	}, nil
}

// Search finds len(positions) pulses for target. It fills positions with their
// samples, ascending, and signs with +1 or −1 for each. With a lag above 0 it also
// tries the pulse train; G.723.1 allows that for lags below 58. It does not
// allocate after its first call.
func (s *MLQSearcher) Search(positions, signs []int, target, impulse []float32, lag int) (MLQ, error) {
	count := len(positions)
	if count < 1 || count > len(s.units) || len(signs) != count || lag < 0 {
		return MLQ{}, fmt.Errorf("%w: %d positions, %d signs and the lag %d; want 1 to %d of both, and no negative lag",
			ErrShape, count, len(signs), lag, len(s.units))
	}
	s.result = MLQ{Error: math.Inf(1)}
	clear(s.impulse[copy(s.impulse, impulse):])
	if err := s.searchGrids(target, count, false); err != nil {
		return MLQ{}, err
	}
	if lag > 0 && lag < s.n {
		for i := lag; i < s.n; i++ {
			s.impulse[i] += s.impulse[i-lag]
		}
		if err := s.searchGrids(target, count, true); err != nil {
			return MLQ{}, err
		}
	}
	spread(s.vector, s.best)
	positions, signs = positions[:0], signs[:0]
	for sample, value := range s.vector {
		if value != 0 {
			positions, signs = append(positions, sample), append(signs, value)
		}
	}
	return s.result, nil
}

func (s *MLQSearcher) searchGrids(target []float32, count int, train bool) error {
	if err := s.set(target, s.impulse); err != nil {
		return err
	}
	for grid := range 2 {
		for i := range s.n {
			s.closed[i] = 0
			if i%2 != grid {
				s.closed[i] = infinity
			}
		}
		// A quick search with one path finds about the right gain. The beam then tries the
		// table's two gains below that one, and its two gains above.
		greedy := &s.place(s.units[:count], s.guessGain(float64(count)), 1)[0]
		above, _ := slices.BinarySearch(s.gains, float32(s.fit(greedy.pulses).Gain))
		for i := max(above-2, 0); i < min(above+2, len(s.gains)); i++ {
			s.searchGain(count, MLQ{Grid: grid, Train: train, PulseGain: i})
		}
	}
	return nil
}

// searchGain searches the pulses for one grid, train and gain, and keeps them if they are the best so far.
func (s *MLQSearcher) searchGain(count int, setting MLQ) {
	const sweeps = 3
	t := &s.place(s.units[:count], s.gains[setting.PulseGain], s.beam)[0]
	for range sweeps {
		if !s.sweep(t, 0) {
			break
		}
	}
	corr, energy := s.measure(t.pulses)
	gain := float64(s.gain)
	setting.Error = max(0, float64(s.energy)-2*gain*corr+gain*gain*energy)
	if setting.Error < s.result.Error {
		s.result, s.best = setting, append(s.best[:0], t.pulses...)
	}
}
