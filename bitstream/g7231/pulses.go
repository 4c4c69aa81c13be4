package g7231

import (
	"fmt"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// mlqCodes holds the position code for 5 and for 6 pulses.
var mlqCodes = sync.OnceValue(func() (codes [2]*pulsepos.Code) {
	for i := range codes {
		codes[i], _ = pulsepos.NewCombination(SubframeSamples/2, 5+i, pulsepos.Lex) // a valid shape
	}
	return codes
})

// mlqSizes holds C(30,5) and C(30,6), the first indices that give no pulses.
var mlqSizes = [2]int{142506, 593775}

const (
	tracks = 4
	// emptyTrack is the field of an ACELP track that puts its pulse past the subframe.
	emptyTrack = 7
)

// add puts a pulse in its place among the others.
func (e *Excitation) add(position, sign int) {
	i := e.PulseCount
	for ; i > 0 && e.Positions[i-1] > position; i-- {
		e.Positions[i], e.Signs[i] = e.Positions[i-1], e.Signs[i-1]
	}
	e.Positions[i], e.Signs[i] = position, sign
	e.PulseCount++
}

// checkPulses checks what both rates ask of the pulses, and sorts them.
func (e *Excitation) checkPulses() error {
	if e.Grid < 0 || e.Grid > 1 || e.PulseCount < 0 || e.PulseCount > len(e.Positions) {
		return fmt.Errorf("there is no grid %d with %d pulses", e.Grid, e.PulseCount)
	}
	given := *e
	e.PulseCount = 0
	for i, position := range given.Positions[:given.PulseCount] {
		if position < 0 || position >= SubframeSamples || position%2 != e.Grid {
			return fmt.Errorf("position %d is not on grid %d of %d samples", position, e.Grid, SubframeSamples)
		}
		if sign := given.Signs[i]; sign != 1 && sign != -1 {
			return fmt.Errorf("the sign at position %d is %d, not +1 or -1", position, sign)
		}
		e.add(position, given.Signs[i])
	}
	return nil
}

// In MPMLQ, the first pulse has the highest sign bit, and 1 is negative.

func (e *Excitation) readMLQ(sub *Subframe, pulses int) {
	var slots [6]int
	if sub.Index < 0 || sub.Index >= mlqSizes[pulses-5] || mlqCodes()[pulses-5].Unrank(slots[:pulses], uint64(sub.Index)) != nil {
		return
	}
	for i, slot := range slots[:pulses] {
		e.add(2*slot+e.Grid, 1-2*(sub.SignBits>>(pulses-1-i)&1))
	}
}

func (e *Excitation) writeMLQ(sub *Subframe, pulses int) error {
	if e.PulseCount == 0 {
		sub.Index = max(sub.Index, mlqSizes[pulses-5])
		return nil
	}
	if e.PulseCount != pulses {
		return fmt.Errorf("%d pulses, want %d", e.PulseCount, pulses)
	}
	var slots [6]int
	sub.SignBits = 0
	for i, position := range e.Positions[:pulses] {
		if i > 0 && position == e.Positions[i-1] {
			return fmt.Errorf("position %d is repeated", position)
		}
		slots[i] = position / 2
		sub.SignBits = sub.SignBits<<1 | (1-e.Signs[i])/2
	}
	index, err := mlqCodes()[pulses-5].Rank(slots[:pulses])
	sub.Index = int(index)
	return err
}

// In ACELP, track t has bits 3t to 3t+2 of the index, and sign bit t, where 1 is positive.

func (e *Excitation) readACELP(sub *Subframe) {
	for track := range tracks {
		if position := 8*(sub.Index>>(3*track)&7) + 2*track + e.Grid; position < SubframeSamples {
			e.add(position, 2*(sub.SignBits>>track&1)-1)
		}
	}
}

func (e *Excitation) writeACELP(sub *Subframe) error {
	var taken [tracks]bool
	sub.Index = 0
	for i, position := range e.Positions[:e.PulseCount] {
		track := position / 2 % tracks
		if taken[track] {
			return fmt.Errorf("position %d is the second on track %d", position, track)
		}
		taken[track] = true
		sub.Index |= position / 8 << (3 * track)
		sub.SignBits = sub.SignBits&^(1<<track) | (1+e.Signs[i])/2<<track
	}
	for track := range tracks {
		if taken[track] {
			continue
		}
		if 8*emptyTrack+2*track < SubframeSamples {
			return fmt.Errorf("track %d needs a pulse", track)
		}
		sub.Index |= emptyTrack << (3 * track)
	}
	return nil
}
