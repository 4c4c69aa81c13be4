// Package g7231json is the JSON form of a G.723.1 frame, which inspect prints and
// the conformance vectors hold.
package g7231json

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

// A Record describes one frame. An invalid frame has only the first four fields.
type Record struct {
	Frame     int64      `json:"frame"`
	Offset    int64      `json:"offset"`
	Type      string     `json:"type"`
	Valid     bool       `json:"valid"`
	LSP       *int       `json:"lsp,omitempty"`
	SIDGain   *int       `json:"sid_gain,omitempty"`
	Subframes []Subframe `json:"subframes,omitempty"`
}

// A Subframe is a g7231.Excitation, with the index of its positions.
type Subframe struct {
	Lag       int   `json:"lag"`
	PitchGain int   `json:"pitch_gain"`
	PulseGain int   `json:"pulse_gain"`
	Grid      int   `json:"grid"`
	Train     bool  `json:"train"`
	Index     int   `json:"index"`
	Positions []int `json:"positions"`
	Signs     []int `json:"signs"`
}

// Of returns the record of a frame with a number, at an offset in its file.
func Of(f g7231.Frame, number, offset int64) Record {
	r := Record{Frame: number, Offset: offset, Type: f.Type.String()}
	all, err := f.Excitations()
	if r.Valid = !errors.Is(err, g7231.ErrInvalid); !r.Valid || f.Type == g7231.Untransmitted {
		return r
	}
	if r.LSP = &f.LSP; f.Type == g7231.SID {
		r.SIDGain = &f.SIDGain
		return r
	}
	for i, e := range all {
		r.Subframes = append(r.Subframes, Subframe{
			e.Lag, e.PitchGain, e.PulseGain, e.Grid, e.Train, f.Subframes[i].Index, e.Positions[:e.PulseCount], e.Signs[:e.PulseCount],
		})
	}
	return r
}
