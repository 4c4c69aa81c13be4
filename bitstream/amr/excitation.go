package amr

import "github.com/pulsecode/pulsecode/bitstream/internal/acelp"

// An Excitation is what the lag code and the parameters of a subframe mean. Samples are at
// 8 kHz in AMR, and at 12.8 kHz in AMR-WB.
type Excitation struct {
	// Lag is the pitch lag in samples, with its fraction.
	Lag float64
	// PulseCount is how many of Positions and Values are in use.
	PulseCount int
	// Positions holds the samples that have pulses, ascending, before any pitch sharpening.
	Positions [24]int
	// Values holds the sum of the signed unit pulses at each.
	Values [24]int
}

func (f *Frame) speechMode() (*mode, error) {
	mode, err := f.mode()
	if err == nil && !mode.isSpeech() {
		return nil, ErrNoSpeech
	}
	return mode, err
}

// Excitations returns the meaning of each subframe of a speech frame. It returns [ErrInvalid]
// while the frame is Damaged, [ErrNoSpeech] for one of another type, and [ErrField] for a
// lag code or a parameter that is out of range.
func (f *Frame) Excitations() (all [4]Excitation, err error) {
	mode, err := f.speechMode()
	if err != nil {
		return all, err
	}
	if err := f.check(mode); err != nil {
		return all, err
	}
	var pitch acelp.Pitch
	for i := range all {
		e, sub, layout := &all[i], &f.Subframes[i], &mode.subframes[i]
		e.Lag, err = pitch.Next(layout.Lag, sub.LagCode)
		if err == nil {
			e.PulseCount, err = layout.Pulses(e.Positions[:], e.Values[:], sub.Parameters[:])
		}
		if err != nil {
			return [4]Excitation{}, acelp.InSubframe(i, err)
		}
	}
	return all, nil
}

// SetExcitations sets the lags and the pulses of a speech frame. Positions may be in any
// order, and the values at one position add up. A field that already means what is asked
// stays as it is. For a lag or pulses that the mode cannot send, it returns [ErrField] and
// leaves f alone.
func (f *Frame) SetExcitations(all [4]Excitation) error {
	mode, err := f.speechMode()
	if err != nil {
		return err
	}
	next := f.Subframes
	var pitch acelp.Pitch
	for i := range all {
		e, sub, layout := &all[i], &next[i], &mode.subframes[i]
		err = pitch.SetNext(layout.Lag, &sub.LagCode, e.Lag)
		if err == nil {
			err = layout.SetPulses(sub.Parameters[:], e.Positions[:], e.Values[:], e.PulseCount)
		}
		if err != nil {
			return acelp.InSubframe(i, err)
		}
	}
	f.Subframes = next
	return nil
}
