package mpexc

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// Classic is [Searcher.Search] by classic multipulse analysis. It places pulses
// one by one, each where it lowers the error most, and solves for all amplitudes
// again after each. It then quantizes the amplitudes to book, which suits
// codebooks with many amplitudes. In a codebook with tracks, each track gets its own
// number of pulses, and their amplitudes are rounded so that they sum to that number.
//
// Classic ignores the beam, and allocates. Its time grows with the cube of the number of pulses.
func (s *Searcher) Classic(dst []int, book *pulsepos.Codebook, target, impulse []float32) (Fit, error) {
	if err := s.start(dst, book); err != nil {
		return Fit{}, err
	}
	return s.onEachGrid(dst, target, impulse, s.classic)
}

// classic offers the quantized solutions.
func (s *Searcher) classic() {
	solver := newSolver(&s.problem, s.tracks)
	for {
		// Where a vector may have fewer than MaxPulses pulses, the solutions on the way count too.
		count := len(solver.slots)
		switch {
		case s.tracks != nil:
			if count == s.profile.MaxPulses {
				s.offer(solver.onTracks(s.tracks))
			}
		case s.listed != nil:
			for _, amplitudes := range s.listed {
				if len(amplitudes) == count {
					s.offer(solver.withAmplitudes(amplitudes))
				}
			}
		case s.profile.Stacked && (count > 0 || s.profile.MaxPulses == 0):
			s.offer(solver.withSum(s.profile.MaxAmplitude))
		case count == s.profile.MaxPulses:
			for _, step := range solver.steps(s.profile.MaxAmplitude) {
				s.offer(solver.withStep(step, s.profile.MaxAmplitude))
			}
		}
		if count == s.profile.MaxPulses {
			return
		}
		solver.place()
	}
}

// A solver holds pulses whose real amplitudes are the least-squares solution.
type solver struct {
	*problem
	slots      []int
	amplitudes []float64
	factor     *mat.Cholesky // of Φ on the slots
	ridge      float64
	tracks     []pulsepos.Track // nil if any slot will do
}

func newSolver(p *problem, tracks []pulsepos.Track) *solver {
	// Φ is only as exact as float32. Adding ridge to its diagonal keeps a singular system solvable.
	return &solver{problem: p, tracks: tracks, ridge: 1e-5*float64(p.diagonal[0]) + 1e-30}
}

// place adds the pulse that lowers the remaining error most, and solves again.
func (s *solver) place() {
	rest := make([]float64, s.n)
	for i := range rest {
		rest[i] = float64(s.corr[i])
	}
	for j, slot := range s.slots {
		for i, cov := range s.row(slot)[:s.n] {
			rest[i] -= s.amplitudes[j] * float64(cov)
		}
	}
	for i, r := range rest {
		rest[i] = r * r / (float64(s.diagonal[i]) + s.ridge)
	}
	for _, slot := range s.slots {
		rest[slot] = -1
	}
	best := slices.Index(rest, slices.Max(rest))
	if s.tracks != nil {
		var open []int
		for _, t := range s.tracks {
			if len(s.on(t).slots) < t.Pulses {
				open = append(open, t.Slots...)
			}
		}
		best = slices.MaxFunc(open, func(a, b int) int { return cmp.Compare(rest[a], rest[b]) })
	}
	s.slots = append(s.slots, best)
	s.solve()
}

// on returns the pulses that lie on a track.
func (s *solver) on(t pulsepos.Track) *solver {
	part := new(solver)
	for i, slot := range s.slots {
		if _, found := slices.BinarySearch(t.Slots, slot); found {
			part.slots, part.amplitudes = append(part.slots, slot), append(part.amplitudes, s.amplitudes[i])
		}
	}
	return part
}

// onTracks rounds the amplitudes so that each track has its sum.
func (s *solver) onTracks(tracks []pulsepos.Track) (pulses []pulse) {
	for _, t := range tracks {
		pulses = append(pulses, s.on(t).withSum(t.Pulses)...)
	}
	return pulses
}

// solve extends the factorization by the last slot, and solves Φ·a = d.
func (s *solver) solve() {
	count := len(s.slots)
	column, corr := mat.NewVecDense(count, nil), mat.NewVecDense(count, nil)
	row := s.row(s.slots[count-1])
	for i, slot := range s.slots {
		column.SetVec(i, float64(row[slot]))
		corr.SetVec(i, float64(s.corr[slot]))
	}
	diagonal := column.AtVec(count-1) + s.ridge
	column.SetVec(count-1, diagonal)
	next := new(mat.Cholesky)
	if count == 1 {
		next.Factorize(mat.NewSymDense(1, []float64{diagonal}))
	} else if !next.ExtendVecSym(s.factor, column) {
		// The slot adds nothing that the others do not: it gets an equation of its own, with the answer 0.
		column.Zero()
		column.SetVec(count-1, math.MaxFloat32)
		next.ExtendVecSym(s.factor, column)
	}
	var solution mat.VecDense
	_ = next.SolveVecTo(&solution, corr) // it warns of a poor condition, and still solves
	s.factor, s.amplitudes = next, solution.RawVector().Data
}

// quantized returns the pulses with their signs, and the amplitudes that size gives.
func (s *solver) quantized(size func(i int) int32) []pulse {
	pulses := make([]pulse, 0, len(s.slots))
	for i, slot := range s.slots {
		value := size(i)
		if s.amplitudes[i] < 0 {
			value = -value
		}
		pulses = append(pulses, pulse{int32(slot), value})
	}
	return pulses
}

// withAmplitudes gives the first of amplitudes to the largest pulse, the second to the next largest, and so on.
func (s *solver) withAmplitudes(amplitudes []int32) []pulse {
	order := make([]int, len(s.slots))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(s.amplitudes[b]), math.Abs(s.amplitudes[a])) })
	return s.quantized(func(i int) int32 { return amplitudes[slices.Index(order, i)] })
}

// withSum rounds the amplitudes so that they sum to total.
func (s *solver) withSum(total int) []pulse {
	var sum float64
	for _, amplitude := range s.amplitudes {
		sum += math.Abs(amplitude)
	}
	// Round down, then give the units that are left to the largest remainders.
	sizes, remainders, left := make([]int32, len(s.slots)), make([]float64, len(s.slots)), total
	for i, amplitude := range s.amplitudes {
		if sum > 0 {
			exact := math.Abs(amplitude) / sum * float64(total)
			sizes[i], remainders[i] = int32(exact), exact-math.Floor(exact)
			left -= int(sizes[i])
		}
	}
	for ; left > 0; left-- {
		i := slices.Index(remainders, slices.Max(remainders))
		sizes[i]++
		remainders[i]--
	}
	return s.quantized(func(i int) int32 { return sizes[i] })
}

// steps returns the quantizer steps to try. Measured in them, the largest pulse is
// from 0.5·top to 1.5·top.
func (s *solver) steps(top int) []float64 {
	const tries = 17
	largest := 1e-30
	for _, amplitude := range s.amplitudes {
		largest = max(largest, math.Abs(amplitude))
	}
	steps := make([]float64, tries)
	for i := range steps {
		steps[i] = largest / (float64(top) * (0.5 + float64(i)/(tries-1)))
	}
	return steps
}

// withStep rounds the amplitudes to between 1 and top steps.
func (s *solver) withStep(step float64, top int) []pulse {
	return s.quantized(func(i int) int32 {
		return int32(min(max(math.Round(math.Abs(s.amplitudes[i])/step), 1), float64(top)))
	})
}
