// Package framejson describes a frame of AMR, AMR-WB, G.729 or G.723.1 in one way for
// all four. A [Record] in JSON is a line of what pulsecode inspect --json prints and
// pulsecode pack reads; docs/streams.md says which frames have which keys.
//
// The Frames of packages amr, g729 and g7231 make records with their methods Record and
// DetailedRecord, and take them with SetRecord. A field is nil, or empty, where the record lacks its key.
package framejson

import (
	"encoding/json"
	"slices"
)

// A Record describes one frame.
type Record struct {
	Place
	// Codec is "amr" or "amr-wb" in the frames whose Type does not tell the two apart.
	Codec string `json:"codec,omitempty"`
	// Type is the rate in kbit/s, or "sid", "lost" or "untransmitted".
	Type string `json:"type"`
	// Valid is false for a damaged frame, whose fields are then in Bytes. Only the detailed record of
	// a G.729 frame that fails its parity has the other keys too.
	Valid bool `json:"valid"`

	VAD       *bool      `json:"vad,omitempty"`
	Backward  *bool      `json:"backward,omitempty"`
	SIDUpdate *bool      `json:"sid_update,omitempty"`
	SIDMode   *int       `json:"sid_mode,omitempty"`
	LSP       *LSP       `json:"lsp,omitempty"`
	LSPParts  []int      `json:"lsp_parts,omitempty"` // G.723.1's three bands, the lowest first; see DetailedRecord
	SIDGain   *int       `json:"sid_gain,omitempty"`
	Dither    *bool      `json:"dither,omitempty"`
	Subframes []Subframe `json:"subframes,omitempty"`

	// Spare holds the frame's padding or reserved bits.
	Spare int `json:"spare,omitempty"`
	// Bytes is the whole frame in hexadecimal, where the other keys cannot rebuild it.
	Bytes string `json:"bytes,omitempty"`
}

// A Place says where a frame was found. It is no part of the frame, so Record leaves it
// to the caller, and SetRecord ignores it.
type Place struct {
	// Frame counts the frames before it, and Offset the bytes.
	Frame  int64 `json:"frame"`
	Offset int64 `json:"offset"`
	// Channel counts from 0, in an AMR file that has a channel word.
	Channel *int `json:"channel,omitempty"`
	// Line, Timestamp and Request belong to RTP. Line is the payload's line in a list, or the packet's
	// number in a capture. Request is AMR's mode request.
	Line      int     `json:"line,omitempty"`
	Timestamp *uint32 `json:"timestamp,omitempty"`
	Request   *int    `json:"cmr,omitempty"`
	// Stream counts the streams of a capture from 1. File names the file, if several were read.
	Stream int    `json:"stream,omitempty"`
	File   string `json:"file,omitempty"`
}

// A Subframe describes a part of a speech frame.
type Subframe struct {
	// Lag is in samples, rounded to four decimals.
	Lag *float64 `json:"lag,omitempty"`

	// These are G.723.1's.
	PitchGain *int  `json:"pitch_gain,omitempty"`
	PulseGain *int  `json:"pulse_gain,omitempty"`
	Grid      *int  `json:"grid,omitempty"`
	Train     *bool `json:"train,omitempty"`
	Index     *int  `json:"index,omitempty"`

	// These are AMR's and G.729's.
	Lowpass    *bool `json:"lowpass,omitempty"`
	Gains      []int `json:"gains,omitempty"`
	HighGain   *int  `json:"high_gain,omitempty"`
	Parameters []int `json:"parameters,omitempty"`

	// Each position has a value or, in G.723.1, a sign. The lists may be there and empty.
	Positions *[]int `json:"positions,omitempty"`
	Values    *[]int `json:"values,omitempty"`
	Signs     *[]int `json:"signs,omitempty"`

	// LagCode is the lag's field, where Lag does not tell it.
	LagCode *int `json:"lag_code,omitempty"`
	// Spare holds the sign bits of G.723.1 that no pulse uses.
	Spare int `json:"spare,omitempty"`

	// UnitPulses lists each pulse as it was sent, track by track. Only DetailedRecord fills it.
	UnitPulses []UnitPulse `json:"unit_pulses,omitempty"`
}

// A UnitPulse is one pulse as it was sent. Two of them may have the same position.
type UnitPulse struct {
	// Track counts from 0, in the order in which the frame sends its tracks.
	Track    int `json:"track"`
	Position int `json:"position"`
	// Sign is +1 or −1.
	Sign int `json:"sign"`
}

// LSP holds the indices of the spectrum. G.723.1 has only one, which in JSON is a
// number and not a list.
type LSP []int

// MarshalJSON implements [json.Marshaler].
func (l LSP) MarshalJSON() ([]byte, error) {
	if len(l) == 1 {
		return json.Marshal(l[0])
	}
	return json.Marshal([]int(l))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (l *LSP) UnmarshalJSON(text []byte) error {
	if len(text) > 0 && text[0] == '[' {
		return json.Unmarshal(text, (*[]int)(l))
	}
	*l = LSP{0}
	return json.Unmarshal(text, &(*l)[0])
}

// Brief returns a copy of the record without LSPParts and UnitPulses, which only repeat other keys.
func (r Record) Brief() Record {
	r.LSPParts, r.Subframes = nil, slices.Clone(r.Subframes)
	for i := range r.Subframes {
		r.Subframes[i].UnitPulses = nil
	}
	return r
}

// Plain returns the record as conformance vectors hold it, with what a decoder makes of the frame. It
// lacks the keys that only serve to rebuild the frame, the keys of RTP, those that DetailedRecord
// adds, and all fields of an invalid frame.
func (r Record) Plain() Record {
	r.Place = Place{Frame: r.Frame, Offset: r.Offset, Channel: r.Channel}
	if !r.Valid {
		return Record{Place: r.Place, Type: r.Type}
	}
	r = r.Brief()
	r.Codec, r.Spare, r.Bytes = "", 0, ""
	for i := range r.Subframes {
		r.Subframes[i].LagCode, r.Subframes[i].Spare = nil, 0
	}
	return r
}

// String returns the record in JSON.
func (r Record) String() string {
	text, err := json.Marshal(&r)
	if err != nil {
		return err.Error() // a lag that is not a number
	}
	return string(text)
}
