// Package g7231json is the JSON form of a G.723.1 frame, which package g7231 writes
// and package testvectors reads.
package g7231json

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
