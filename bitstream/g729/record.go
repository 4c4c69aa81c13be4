package g729

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
	"github.com/pulsecode/pulsecode/bitstream/internal/records"
)

// AppendJSON appends the frame's [framejson.Record.Plain] record in JSON, as conformance vectors hold it.
// The arguments number and offset say where the frame is in its file.
func (f *Frame) AppendJSON(dst []byte, number, offset int64) []byte {
	return records.AppendJSON(dst, f.Record(), number, offset)
}

// Record describes the frame, with all that [Frame.SetRecord] needs to build it again.
// A frame that Append refuses is not valid, and has no further keys.
func (f *Frame) Record() framejson.Record {
	r := framejson.Record{Type: f.Type.String()}
	data, err := f.Append(nil)
	if err != nil {
		return r
	}
	if f.check() != nil {
		r.Bytes = hex.EncodeToString(data)
		return r
	}
	r.Valid = true
	if f.spelling != (spelling{}) && !f.Type.isSpeech() {
		serial, _ := f.appendSerial(nil) // without bytes, a frame is written the usual way
		r.Bytes = hex.EncodeToString(serial)
	}
	mode := f.mode()
	if mode.bits > 0 {
		r.LSP = records.LSP(f.LSP[:len(mode.lsp)]...)
	}
	if mode.fillBits() > 0 {
		r.Spare = f.Padding
	}
	switch f.Type {
	case SID:
		r.SIDGain = records.Key(f.SIDGain)
	case Rate11800:
		r.Backward = records.Key(f.Backward)
	}
	var pitch acelp.Pitch
	for i := 0; mode.isSpeech() && i < len(f.Subframes); i++ {
		sub := &f.Subframes[i]
		record := mode.subframes[i].Record(&pitch, sub.LagCode, sub.Parameters[:])
		record.Gains = slices.Clone(sub.Gains[:])
		r.Subframes = append(r.Subframes, record)
	}
	return r
}

// DetailedRecord is [Frame.Record] with each subframe's unit pulses.
//
// A frame with BadParity stays invalid, but gets all its keys except the lags. A decoder uses
// those fields, and takes only the lag from the frame before.
func (f *Frame) DetailedRecord() framejson.Record {
	r := f.Record()
	if r.Bytes != "" && errors.Is(f.check(), errParity) {
		mended, bytes := *f, r.Bytes
		mended.BadParity = false
		r = mended.Record()
		r.Valid, r.Bytes = false, bytes
		r.Subframes[0].Lag, r.Subframes[1].Lag = nil, nil
	}
	for i := range r.Subframes {
		f.mode().subframes[i].AddUnitPulses(&r.Subframes[i])
	}
	return r
}

// SetRecord sets f to the frame that r describes. A subframe may give its parameters, its
// positions and values, or both. Keys that disagree, that are missing or that the frame has
// no place for are errors, as are values that it cannot hold. Then f is left alone.
func (f *Frame) SetRecord(r *framejson.Record) (err error) {
	if f == nil || r == nil {
		return records.ErrNil
	}
	t, ok := findType(func(t Type) bool { return t.String() == r.Type })
	next := Frame{Type: t}
	switch {
	case !ok:
		err = fmt.Errorf("%w: G.729 has no type %.40q", ErrType, r.Type)
	case r.Codec != "":
		err = fmt.Errorf("%w: the codec is %.40q, not G.729", ErrType, r.Codec)
	case r.Bytes == "":
		err = next.setKeys(r)
	default:
		err = records.FromBytes(r, next.setBytes)
	}
	if err == nil {
		err = records.CheckDetails(r, next.DetailedRecord)
	}
	if err == nil {
		*f = next
	}
	return err
}

// setBytes parses data as a frame. If no type has that length, it tries data as a frame of a serial file.
func (f *Frame) setBytes(data []byte) (framejson.Record, error) {
	err := f.Parse(data)
	if errors.Is(err, ErrLength) && isSerial(data) {
		err = f.parseSerial(data)
	}
	return f.DetailedRecord(), err
}

// setKeys fills a frame that has only its Type.
func (f *Frame) setKeys(r *framejson.Record) error {
	f.Backward = records.Value(r.Backward)
	mode := f.mode()
	switch err := records.CheckKeys(r, f.Record()); {
	case err != nil:
		return err
	case !r.Valid && mode.parity == 0:
		return fmt.Errorf("a frame of type %s has no parity bit, and is always valid", r.Type)
	case r.Spare != 0 && mode.fillBits() == 0:
		return records.NoPlace("spare", r.Type)
	}
	f.BadParity = !r.Valid
	copy(f.LSP[:], records.Value(r.LSP))
	f.SIDGain = records.Value(r.SIDGain)
	f.Padding = r.Spare

	var pitch acelp.Pitch
	for i := range r.Subframes {
		sub, record := &f.Subframes[i], &r.Subframes[i]
		if err := mode.subframes[i].SetRecord(&pitch, &sub.LagCode, sub.Parameters[:], record); err != nil {
			return acelp.InSubframe(i, err)
		}
		copy(sub.Gains[:], record.Gains)
	}
	_, err := f.Append(nil)
	return err
}
