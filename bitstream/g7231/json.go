package g7231

import (
	"encoding/json"
	"errors"

	"github.com/pulsecode/pulsecode/internal/g7231json"
)

// AppendJSON appends the JSON object of a frame that has a number, and an offset in
// its file. That is what pulsecode inspect prints and the conformance vectors hold;
// docs/g7231.md lists the keys.
func (f *Frame) AppendJSON(dst []byte, number, offset int64) []byte {
	text, _ := json.Marshal(f.record(number, offset)) // numbers and strings always encode
	return append(dst, text...)
}

func (f *Frame) record(number, offset int64) g7231json.Record {
	r := g7231json.Record{Frame: number, Offset: offset, Type: f.Type.String()}
	all, err := f.Excitations()
	if r.Valid = !errors.Is(err, ErrInvalid); !r.Valid || f.Type == Untransmitted {
		return r
	}
	if r.LSP = &f.LSP; f.Type == SID {
		r.SIDGain = &f.SIDGain
		return r
	}
	for i, e := range all {
		r.Subframes = append(r.Subframes, g7231json.Subframe{
			Lag: e.Lag, PitchGain: e.PitchGain, PulseGain: e.PulseGain, Grid: e.Grid, Train: e.Train,
			Index: f.Subframes[i].Index, Positions: e.Positions[:e.PulseCount], Signs: e.Signs[:e.PulseCount],
		})
	}
	return r
}
