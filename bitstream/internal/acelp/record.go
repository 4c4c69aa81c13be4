package acelp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/internal/records"
)

// A Subframe is the layout of the lag and the pulses in one subframe of a mode.
type Subframe struct {
	Lag *LagField
	Codebook
}

// Record returns the record of the next subframe's lag and pulses. The fields must fit their
// widths, and then cannot fail: these codecs give every value a meaning.
func (s *Subframe) Record(pitch *Pitch, lagCode int, parameters []int) framejson.Subframe {
	lag, _ := pitch.Next(s.Lag, lagCode)
	positions, values := make([]int, maxPulses), make([]int, maxPulses)
	count, _ := s.Pulses(positions, values, parameters)
	r := framejson.Subframe{
		Lag:        records.Key(rounded(lag)),
		Parameters: slices.Clone(parameters[:len(s.Widths)]),
		Positions:  records.Key(positions[:count]),
		Values:     records.Key(values[:count]),
	}
	if s.Lag.runOf(lagCode).Per == Repeats {
		r.LagCode = records.Key(lagCode)
	}
	return r
}

// AddUnitPulses adds the unit pulses to a record that Record has returned.
func (s *Subframe) AddUnitPulses(r *framejson.Subframe) {
	pulses, _ := s.format.UnrankUnits(nil, r.Parameters) // every value of the parameters has a meaning
	for _, pulse := range pulses {
		r.UnitPulses = append(r.UnitPulses, framejson.UnitPulse{Track: pulse.Track, Position: pulse.Slot, Sign: pulse.Sign})
	}
}

// SetRecord sets the next subframe's lag code and parameters from a record that has passed records.CheckKeys.
func (s *Subframe) SetRecord(pitch *Pitch, lagCode *int, parameters []int, r *framejson.Subframe) error {
	if r.Spare != 0 {
		return errors.New(`"spare" has no place in this codec's subframes`)
	}
	*lagCode = records.Value(r.LagCode)
	if err := pitch.SetNext(s.Lag, lagCode, *r.Lag); err != nil {
		return err
	}
	if r.LagCode != nil && *r.LagCode != *lagCode {
		return errors.New(`"lag" and "lag_code" disagree: remove "lag_code" to send that lag`)
	}
	return s.setRecordedPulses(parameters, r)
}

// setRecordedPulses takes the parameters, the positions and values, or both if they agree.
func (s *Subframe) setRecordedPulses(parameters []int, r *framejson.Subframe) error {
	for i, parameter := range r.Parameters {
		if parameter>>s.Widths[i] != 0 {
			return TooWide(fmt.Sprintf("parameters[%d]", i), parameter, s.Widths[i])
		}
		parameters[i] = parameter
	}
	switch {
	case r.Parameters != nil && r.Positions == nil && r.Values == nil:
		return nil
	case r.Positions == nil || r.Values == nil:
		return errors.New(`give "parameters", or "positions" and "values", or all three`)
	case len(*r.Positions) != len(*r.Values):
		return fmt.Errorf(`there are %d "positions" and %d "values"`, len(*r.Positions), len(*r.Values))
	}
	vector, err := s.vectorOf(*r.Positions, *r.Values)
	switch {
	case err != nil:
		return err
	case r.Parameters == nil:
		return s.rank(parameters, &vector)
	case !s.gives(parameters, &vector):
		return errors.New(`"parameters" disagree with "positions" and "values": remove the side that you did not edit`)
	}
	return nil
}
