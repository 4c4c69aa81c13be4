package amr

import (
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
	"github.com/pulsecode/pulsecode/bitstream/internal/records"
)

// codecKeys has what records call each codec.
var codecKeys = [...]string{Narrowband: "amr", Wideband: "amr-wb"}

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
	mode := f.Type.mode()
	r.Valid = f.check(mode) == nil
	if !mode.isSpeech() {
		r.Codec = codecKeys[f.Type.Codec()]
	}
	if r.Valid && mode.has(sid) {
		r.SIDUpdate, r.SIDMode = records.Key(f.SIDUpdate), records.Key(f.SIDMode)
	}
	switch {
	case r.Valid && mode.isSpeech():
		f.recordSpeech(&r, mode)
	case r.Valid && mode.has(sid) && f.SIDUpdate:
		f.recordNoise(&r, mode)
	case *f != Frame{Type: f.Type, SIDMode: f.SIDMode}: // it has bits that no key shows
		r.Bytes = hex.EncodeToString(data)
	}
	return r
}

// DetailedRecord is [Frame.Record] with each subframe's unit pulses.
func (f *Frame) DetailedRecord() framejson.Record {
	r := f.Record()
	for i := range r.Subframes {
		f.Type.mode().subframes[i].AddUnitPulses(&r.Subframes[i])
	}
	return r
}

func (f *Frame) recordNoise(r *framejson.Record, mode *mode) {
	r.LSP = records.LSP(f.LSP[:len(mode.lsp)]...)
	r.SIDGain = records.Key(f.SIDGain)
	r.Spare = f.Padding
	if f.Type.Codec() == Wideband {
		r.Dither = records.Key(f.Dither)
	}
}

func (f *Frame) recordSpeech(r *framejson.Record, mode *mode) {
	r.LSP = records.LSP(f.LSP[:len(mode.lsp)]...)
	r.Spare = f.Padding
	if f.Type.Codec() == Wideband {
		r.VAD = records.Key(f.VAD)
	}
	r.Subframes = make([]framejson.Subframe, len(f.Subframes))
	var pitch acelp.Pitch
	for i := range f.Subframes {
		sub, record := &f.Subframes[i], &r.Subframes[i]
		*record = mode.subframes[i].Record(&pitch, sub.LagCode, sub.Parameters[:])
		record.Gains = slices.Clone(f.Subframes[mode.gainsOf(i)].Gains[:len(mode.gains)])
		if mode.has(filterBit) {
			record.Lowpass = records.Key(sub.Lowpass)
		}
		if mode.has(highBandGain) {
			record.HighGain = records.Key(sub.HighGain)
		}
	}
}

// SetRecord sets f to the frame that r describes. A subframe may give its parameters, its
// positions and values, or both. Keys that disagree, that are missing or that the frame has
// no place for are errors, as are values that it cannot hold. Then f is left alone.
func (f *Frame) SetRecord(r *framejson.Record) error {
	if f == nil || r == nil {
		return records.ErrNil
	}
	t, err := recordedType(r)
	if err != nil {
		return err
	}
	next := Frame{Type: t}
	if r.Bytes == "" {
		err = next.setKeys(r, t.mode())
	} else {
		err = records.FromBytes(r, func(data []byte) (framejson.Record, error) {
			err := next.Parse(data, t.Codec())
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

// recordedType returns the one Type that fits the record's type and, if it has one, its codec.
func recordedType(r *framejson.Record) (Type, error) {
	var named []Type
	for t, mode := range modes() {
		if mode != nil && mode.name == r.Type {
			named = append(named, Type(t))
		}
	}
	for _, t := range named {
		if r.Codec == codecKeys[t.Codec()] || r.Codec == "" && len(named) == 1 {
			return t, nil
		}
	}
	switch len(named) {
	case 0:
		return 0, fmt.Errorf("%w: AMR and AMR-WB have no type %.40q", ErrType, r.Type)
	case 1:
		return 0, fmt.Errorf("%w: only %v has the type %s, and the codec is %.40q", ErrType, named[0].Codec(), r.Type, r.Codec)
	}
	return 0, fmt.Errorf(`%w: the type %s needs a "codec" of "amr" or "amr-wb"`, ErrType, r.Type)
}

// setKeys fills a frame that has only its Type.
func (f *Frame) setKeys(r *framejson.Record, mode *mode) error {
	f.SIDUpdate = mode.has(sid) && records.Value(r.SIDUpdate)
	if err := records.CheckKeys(r, f.Record()); err != nil {
		return err
	}
	f.Damaged = !r.Valid
	f.VAD = records.Value(r.VAD)
	copy(f.LSP[:], records.Value(r.LSP))
	f.SIDMode = records.Value(r.SIDMode)
	f.SIDGain = records.Value(r.SIDGain)
	f.Dither = records.Value(r.Dither)
	f.Padding = r.Spare

	var pitch acelp.Pitch
	for i := range r.Subframes {
		sub, record := &f.Subframes[i], &r.Subframes[i]
		if err := mode.subframes[i].SetRecord(&pitch, &sub.LagCode, sub.Parameters[:], record); err != nil {
			return acelp.InSubframe(i, err)
		}
		sub.Lowpass = records.Value(record.Lowpass)
		sub.HighGain = records.Value(record.HighGain)
		if sender := mode.gainsOf(i); sender == i {
			copy(sub.Gains[:], record.Gains)
		} else if !slices.Equal(record.Gains, r.Subframes[sender].Gains) {
			return fmt.Errorf(`subframes %d and %d share one gain at %v kbit/s, and their "gains" disagree`, sender, i, f.Type)
		}
	}
	_, err := f.Append(nil)
	return err
}
