package g7231

import (
	"fmt"
	"slices"
)

const (
	// SubframeSamples is the length of a subframe.
	SubframeSamples = 60
	// TrainLagLimit bounds the lags that allow a pulse train: an MPMLQ subframe may have
	// one if the Lag of the even subframe of its pair is below it.
	TrainLagLimit = 58

	minLag     = 18
	maxLagCode = 123
	trainBit   = 1 << 11
)

var pulseGains = [...]float32{1, 2, 3, 4, 6, 9, 13, 18, 26, 38, 55, 80, 115, 166, 240, 348, 502, 726, 1050, 1517, 2193, 3170, 4582, 6623}

// PulseGains returns the sizes of the pulses, for each PulseGain of an [Excitation].
func PulseGains() []float32 { return slices.Clone(pulseGains[:]) }

// An Excitation is what the fields of a subframe mean.
type Excitation struct {
	// Lag is the pitch lag in samples: from 18 to 141 in subframes 0 and 2, and from
	// one below to two above that in 1 and 3.
	Lag int
	// PitchGain is an index below 170, or below 85 where a train is allowed.
	PitchGain int
	// PulseGain is an index of [PulseGains].
	PulseGain int
	// Grid is 0 for pulses on even samples, and 1 for odd ones.
	Grid int
	// Train says that the pulses repeat at the Lag of subframe 0 or 2; see [TrainLagLimit].
	Train bool
	// PulseCount is how many of Positions and Signs are in use. For MPMLQ it is 6 in even
	// and 5 in odd subframes, or 0 if the index is past the last selection. For ACELP
	// it is up to 4, one on each track: position/2 modulo 4. Tracks 2 and 3 may be empty.
	PulseCount int
	// Positions holds the pulses' samples before any repetition, ascending.
	Positions [6]int
	// Signs holds +1 or −1 for each.
	Signs [6]int
}

// invalid holds the error of each subframe's lag and gain, so that reporting one does not allocate.
var invalid = func() (errs [4]struct{ lag, gain error }) {
	for i := range errs {
		errs[i].lag = fmt.Errorf("%w: the lag code of subframe %d is above %d", ErrInvalid, i, maxLagCode)
		errs[i].gain = fmt.Errorf("%w: the pitch gain of subframe %d is past its table", ErrInvalid, i)
	}
	return errs
}()

func (f *Frame) isSpeech() bool { return f.Type == MPMLQ || f.Type == ACELP }

func (f *Frame) baseLag(i int) int { return f.Subframes[i&^1].LagCode + minLag }

// gainRule says whether subframe i has a train flag, and how many pitch gains it can choose from.
func (f *Frame) gainRule(i int) (flagged bool, pitchGains int) {
	if f.Type == MPMLQ && f.baseLag(i) < TrainLagLimit {
		return true, 85
	}
	return false, 170
}

// scalars returns the excitation of subframe i without its pulses.
func (f *Frame) scalars(i int) (Excitation, error) {
	sub := &f.Subframes[i]
	e, code := Excitation{Lag: f.baseLag(i), Grid: sub.Grid}, sub.GainCode
	if i%2 == 1 {
		e.Lag += sub.LagCode - 1
	}
	flagged, pitchGains := f.gainRule(i)
	if flagged {
		e.Train = code&trainBit != 0
		code &^= trainBit
	}
	e.PitchGain, e.PulseGain = code/len(pulseGains), code%len(pulseGains)
	switch {
	case sub.LagCode > maxLagCode:
		return e, invalid[i].lag
	case e.PitchGain >= pitchGains:
		return e, invalid[i].gain
	}
	return e, nil
}

func (f *Frame) check() (err error) {
	for i := 0; f.isSpeech() && i < len(f.Subframes) && err == nil; i++ {
		_, err = f.scalars(i)
	}
	return err
}

// Excitations returns the meaning of each subframe of a speech frame. It returns
// [ErrInvalid] for an invalid frame, [ErrNoSpeech] for one of another type, and
// [ErrField] where Append would.
func (f *Frame) Excitations() (all [4]Excitation, err error) {
	if !f.isSpeech() {
		return all, ErrNoSpeech
	}
	if err := f.moveOut(&mover{mode: checking}); err != nil {
		return all, err
	}
	for i := range all {
		if all[i], err = f.scalars(i); err != nil {
			return [4]Excitation{}, err
		}
		f.readPulses(&all[i], i)
	}
	return all, nil
}

// readPulses adds the pulses of subframe i to e, which has its Grid.
func (f *Frame) readPulses(e *Excitation, i int) {
	if f.Type == MPMLQ {
		e.readMLQ(&f.Subframes[i], mlqPulses(i))
	} else {
		e.readACELP(&f.Subframes[i])
	}
}

// SetExcitations sets the subframes of a speech frame. Positions may be in any order.
// Bits that mean nothing, such as the sign of an empty track, stay as they are. If a
// value is out of range, it returns [ErrField] and leaves f alone.
func (f *Frame) SetExcitations(all [4]Excitation) error {
	if !f.isSpeech() {
		return ErrNoSpeech
	}
	next := *f
	for i := range all {
		if err := next.setExcitation(i, &all[i]); err != nil {
			return fmt.Errorf("%w: subframe %d: %w", ErrField, i, err)
		}
	}
	*f = next
	return nil
}

func (f *Frame) setExcitation(i int, e *Excitation) error {
	sub := &f.Subframes[i]
	lowest, highest := minLag, minLag+maxLagCode
	if i%2 == 1 {
		lowest, highest = f.baseLag(i)-1, f.baseLag(i)+2
	}
	if e.Lag < lowest || e.Lag > highest {
		return fmt.Errorf("the lag %d is outside %d to %d", e.Lag, lowest, highest)
	}
	sub.LagCode = e.Lag - lowest

	flagged, pitchGains := f.gainRule(i)
	switch {
	case e.PitchGain < 0 || e.PitchGain >= pitchGains:
		return fmt.Errorf("the pitch gain %d is outside 0 to %d", e.PitchGain, pitchGains-1)
	case e.PulseGain < 0 || e.PulseGain >= len(pulseGains):
		return fmt.Errorf("the pulse gain %d is outside 0 to %d", e.PulseGain, len(pulseGains)-1)
	case e.Train && !flagged:
		return fmt.Errorf("a pulse train needs 6.3 kbit/s and a lag below %d", TrainLagLimit)
	}
	sub.GainCode = e.PitchGain*len(pulseGains) + e.PulseGain
	if e.Train {
		sub.GainCode |= trainBit
	}

	if err := e.checkPulses(); err != nil {
		return err
	}
	sub.Grid = e.Grid
	if f.Type == MPMLQ {
		return e.writeMLQ(sub, mlqPulses(i))
	}
	return e.writeACELP(sub)
}
