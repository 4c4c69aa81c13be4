package g7231

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/internal/records"
)

// AppendJSON appends the frame's [framejson.Record.Plain] record in JSON, as conformance vectors hold it.
// The arguments number and offset say where the frame is in its file.
func (f *Frame) AppendJSON(dst []byte, number, offset int64) []byte {
	return records.AppendJSON(dst, f.Record(), number, offset)
}

// Record describes the frame, with all that [Frame.SetRecord] needs to build it again.
func (f *Frame) Record() framejson.Record {
	all, err := f.Excitations()
	r := framejson.Record{Type: f.Type.String(), Valid: !errors.Is(err, ErrInvalid)}
	if !r.Valid {
		data, _ := f.Append(nil) // Excitations has checked the widths
		r.Bytes = hex.EncodeToString(data)
		return r
	}
	if f.hasReserved() {
		r.Spare = f.Reserved
	}
	if f.Type == Untransmitted {
		return r
	}
	r.LSP = records.LSP(f.LSP)
	if f.Type == SID {
		r.SIDGain = records.Key(f.SIDGain)
		return r
	}
	for i := range all {
		e, sub := &all[i], &f.Subframes[i]
		r.Subframes = append(r.Subframes, framejson.Subframe{
			Lag:       records.Key(float64(e.Lag)),
			PitchGain: &e.PitchGain, PulseGain: &e.PulseGain, Grid: &e.Grid, Train: &e.Train,
			Index:     records.Key(sub.Index),
			Positions: records.Key(e.Positions[:e.PulseCount]),
			Signs:     records.Key(e.Signs[:e.PulseCount]),
			Spare:     sub.SignBits &^ e.usedSignBits(f.Type),
		})
	}
	return r
}

// DetailedRecord is [Frame.Record] with each subframe's unit pulses, and the three parts of the LSP index.
func (f *Frame) DetailedRecord() framejson.Record {
	r := f.Record()
	if r.LSP != nil {
		r.LSPParts = []int{f.LSP >> 16, f.LSP >> 8 & 0xFF, f.LSP & 0xFF}
	}
	for i := range r.Subframes {
		sub := &r.Subframes[i]
		for j, position := range *sub.Positions {
			pulse := framejson.UnitPulse{Position: position, Sign: (*sub.Signs)[j]}
			if f.Type == ACELP {
				pulse.Track = position / 2 % tracks
			}
			sub.UnitPulses = append(sub.UnitPulses, pulse)
		}
		slices.SortStableFunc(sub.UnitPulses, func(a, b framejson.UnitPulse) int { return a.Track - b.Track })
	}
	return r
}

func (f *Frame) hasReserved() bool { return f.Type == MPMLQ || f.Type == Untransmitted }

// usedSignBits returns a mask of the sign bits that belong to a pulse.
func (e *Excitation) usedSignBits(t Type) (mask int) {
	if t == MPMLQ {
		return 1<<e.PulseCount - 1
	}
	for _, position := range e.Positions[:e.PulseCount] {
		mask |= 1 << (position / 2 % tracks)
	}
	return mask
}

// SetRecord sets f to the frame that r describes. A subframe has its signs, and with them its
// index, its positions, or both. Keys that disagree, that are missing or that the frame has
// no place for are errors, as are values that it cannot hold. Then f is left alone.
func (f *Frame) SetRecord(r *framejson.Record) (err error) {
	if f == nil || r == nil {
		return records.ErrNil
	}
	var next Frame
	for next.Type.valid() && next.Type.String() != r.Type {
		next.Type++
	}
	switch {
	case !next.Type.valid():
		err = fmt.Errorf("%w: G.723.1 has no type %.40q", ErrType, r.Type)
	case r.Codec != "":
		err = fmt.Errorf("%w: the codec is %.40q, not G.723.1", ErrType, r.Codec)
	case r.Bytes == "":
		err = next.setKeys(r)
	default:
		err = records.FromBytes(r, func(data []byte) (framejson.Record, error) {
			err := next.Parse(data)
			return next.Record(), err
		})
	}
	if err == nil {
		err = records.CheckDetails(r, next.DetailedRecord)
	}
	if err == nil {
		*f = next
	}
	return err
}

// setKeys fills a frame that has only its Type.
func (f *Frame) setKeys(r *framejson.Record) error {
	switch err := records.CheckKeys(r, f.Record()); {
	case err != nil:
		return err
	case !r.Valid:
		return errors.New(`G.723.1 has no mark for a frame that is not valid; only its "bytes" can make one`)
	case r.Spare != 0 && !f.hasReserved():
		return records.NoPlace("spare", r.Type)
	}
	if r.LSP != nil {
		f.LSP = (*r.LSP)[0]
	}
	f.SIDGain = records.Value(r.SIDGain)
	f.Reserved = r.Spare
	if _, err := f.Append(nil); err != nil || !f.isSpeech() {
		return err
	}
	var all [4]Excitation
	for i := range all {
		if err := f.readRecord(&all[i], i, &r.Subframes[i]); err != nil {
			return fmt.Errorf("subframe %d: %w", i, err)
		}
	}
	return f.SetExcitations(all)
}

// readRecord sets e from the record of subframe i. Some bits have no place in e, and go straight into
// the frame: an index that gives no pulses, and the sign bits that no pulse uses.
func (f *Frame) readRecord(e *Excitation, i int, r *framejson.Subframe) error {
	f.Subframes[i] = Subframe{Grid: *r.Grid, Index: records.Value(r.Index), SignBits: r.Spare}
	if _, err := f.Append(nil); err != nil {
		return err
	}
	*e = Excitation{Lag: int(*r.Lag), PitchGain: *r.PitchGain, PulseGain: *r.PulseGain, Grid: *r.Grid, Train: *r.Train}
	f.readPulses(e, i)
	indexed := slices.Clone(e.Positions[:e.PulseCount])
	positions := indexed
	if r.Positions != nil {
		positions = *r.Positions
	}
	switch {
	case float64(e.Lag) != *r.Lag:
		return fmt.Errorf("%w: the lag %v cannot be sent; G.723.1 has whole lags up to 143", ErrField, *r.Lag)
	case r.LagCode != nil:
		return records.NoPlace("lag_code", f.Type.String())
	case r.Signs == nil || r.Index == nil && r.Positions == nil:
		return errors.New(`give "signs", and with them "index" or "positions" or both`)
	case r.Index != nil && !slices.Equal(slices.Sorted(slices.Values(positions)), indexed):
		return errors.New(`"index" and "grid" disagree with "positions": remove the one of "index" and "positions" that you did not edit`)
	case len(positions) != len(*r.Signs):
		return fmt.Errorf(`there are %d positions and %d "signs"`, len(positions), len(*r.Signs))
	case len(positions) > len(e.Positions):
		return fmt.Errorf("%w: %d pulses, and no subframe has more than %d", ErrField, len(positions), len(e.Positions))
	}
	e.PulseCount = copy(e.Positions[:], positions)
	copy(e.Signs[:], *r.Signs)
	return nil
}
