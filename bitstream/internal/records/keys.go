package records

import (
	"errors"
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
)

// A key says how many numbers a record has under a name.
type key struct {
	name     string
	count    int
	optional bool
}

// absent is the count of a key that is not there.
const absent = -1

func single[T bool | int | float64 | []int](name string, field *T) key {
	if field == nil {
		return key{name: name, count: absent}
	}
	return key{name: name, count: 1}
}

func list[T int | framejson.Subframe](name string, values []T) key {
	if values == nil {
		return key{name: name, count: absent}
	}
	return key{name: name, count: len(values)}
}

func optional(k key) key {
	k.optional = true
	return k
}

func frameKeys(r *framejson.Record) []key {
	return []key{
		single("vad", r.VAD), single("backward", r.Backward), single("sid_update", r.SIDUpdate), single("sid_mode", r.SIDMode),
		list("lsp", Value(r.LSP)), single("sid_gain", r.SIDGain), single("dither", r.Dither), list("subframes", r.Subframes),
	}
}

// subframeKeys has the pulses' keys as optional, since they stand in for each other.
// The number of pulses is for the codec to judge.
func subframeKeys(s *framejson.Subframe) []key {
	return []key{
		single("lag", s.Lag), single("pitch_gain", s.PitchGain), single("pulse_gain", s.PulseGain), single("grid", s.Grid),
		single("train", s.Train), single("lowpass", s.Lowpass), list("gains", s.Gains), single("high_gain", s.HighGain),
		optional(single("index", s.Index)), optional(list("parameters", s.Parameters)),
		optional(single("positions", s.Positions)), optional(single("values", s.Values)), optional(single("signs", s.Signs)),
	}
}

// CheckKeys checks that r has the same keys as model, and lists of the same lengths.
// The model is the record of any valid frame of r's type.
func CheckKeys(r *framejson.Record, model framejson.Record) error {
	if !r.Valid && model.LSP == nil && model.SIDUpdate == nil {
		return fmt.Errorf("a frame of type %s is always valid", r.Type)
	}
	if !r.Valid && r.LSP == nil && r.SIDUpdate == nil && r.Subframes == nil {
		return errors.New(`a frame that is not valid needs its "bytes", as inspect --json gives them, or all its other keys`)
	}
	if err := compareKeys(frameKeys(r), frameKeys(&model), r.Type); err != nil {
		return err
	}
	for i := range r.Subframes {
		if err := compareKeys(subframeKeys(&r.Subframes[i]), subframeKeys(&model.Subframes[i]), r.Type); err != nil {
			return fmt.Errorf("subframe %d: %w", i, err)
		}
	}
	return nil
}

func compareKeys(keys, model []key, frameType string) error {
	for i, k := range keys {
		switch want := model[i].count; {
		case k.count == want, k.count == absent && k.optional:
		case k.count == absent:
			return fmt.Errorf("%q is missing, and this frame of type %s needs it", k.name, frameType)
		case want == absent:
			return NoPlace(k.name, frameType)
		default:
			return fmt.Errorf("%q has a length of %d, want %d in this frame of type %s", k.name, k.count, want, frameType)
		}
	}
	return nil
}

// NoPlace returns the error for a key that a frame cannot keep.
func NoPlace(name, frameType string) error {
	return fmt.Errorf("%q has no place in this frame of type %s", name, frameType)
}
