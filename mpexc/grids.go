package mpexc

import (
	"fmt"
	"math"
)

// NewGridSearcher is [NewSearcher] for pulses that lie on one of several grids, as those of G.723.1
// lie on the even or on the odd samples. A block then has slots·grids samples, at most [MaxSlots], and
// slot s of grid g is its sample s·grids + g.
//
// Each search tries every grid. The arguments target and dst have a value for each sample of the block.
func NewGridSearcher(slots, grids, beam int) (*Searcher, error) {
	s, err := NewSearcher(slots, beam)
	if err != nil {
		return nil, err
	}
	if grids < 1 || grids > MaxSlots/slots {
		return nil, fmt.Errorf("%w: %d grids of %d slots, want at least 1 grid and at most %d samples in all", ErrShape, grids, slots, MaxSlots)
	}
	if grids > 1 {
		whole := newProblem(slots * grids)
		s.grids, s.whole = grids, &whole
	}
	return s, nil
}

// onEachGrid sets up the problem of target and impulse, runs search for each grid, and puts the best pulses into dst.
func (s *Searcher) onEachGrid(dst []int, target, impulse []float32, search func()) (best Fit, err error) {
	if s.whole != nil {
		err = s.whole.set(target, impulse)
	} else {
		err = s.set(target, impulse)
	}
	if err != nil {
		return Fit{}, err
	}
	for grid := range s.grids {
		if s.whole != nil {
			s.takeGrid(s.whole, grid)
		}
		s.fit = Fit{Error: math.Inf(1)}
		search()
		if grid == 0 || s.fit.Error < best.Error {
			best = s.fit
			clear(dst)
			for _, u := range s.best {
				dst[int(u.slot)*s.grids+grid] += int(u.value)
			}
		}
	}
	return best, nil
}

// takeGrid sets p to the rows and columns of whole that belong to the samples of grid.
func (p *problem) takeGrid(whole *problem, grid int) {
	grids := whole.n / p.n
	p.energy = whole.energy
	for slot := range p.n {
		sample := slot*grids + grid
		p.corr[slot], p.diagonal[slot] = whole.corr[sample], whole.diagonal[sample]
		row, wholeRow := p.row(slot)[:p.n], whole.row(sample)[grid:]
		for other := range row {
			row[other] = wholeRow[other*grids]
		}
	}
}
