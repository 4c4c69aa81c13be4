// Package record gives the fields of our frames as people read them, and as JSON.
package record

import (
	"math"
	"math/big"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A Frame is speech, or part of a pause. There only a descriptor has a level and LSFs.
type Frame struct {
	Number    int64      `json:"frame"`
	Rate      int        `json:"rate,omitempty"`
	Pause     bool       `json:"pause,omitempty"`
	Level     *int       `json:"level,omitempty"`
	LSF       []int      `json:"lsf,omitempty"`
	Subframes []Subframe `json:"subframes,omitempty"`
}

// A Subframe has its lag in samples, and its pulses as a list.
type Subframe struct {
	Lag float64 `json:"lag"`
	// PitchGain, Grid and Parameters are only in the frames of a custom code.
	PitchGain *int `json:"pitch_gain,omitempty"`
	Gain      int  `json:"gain"`
	Grid      *int `json:"grid,omitempty"`
	// Index is a string because it exceeds what many readers of JSON keep exact.
	Index      string `json:"index"`
	Parameters []int  `json:"parameters,omitempty"`
	Positions  []int  `json:"positions"`
	Values     []int  `json:"values"`
}

// inSamples rounds a lag that is given in thirds of a sample to two decimals.
func inSamples(thirds int) float64 { return math.Round(100*float64(thirds)/3) / 100 }

// ofTuned returns the record of a packet of the four tuned rates.
func ofTuned(data []byte, number int64) (Frame, error) {
	switch len(data) {
	case 0:
		return Frame{Number: number, Pause: true}, nil
	case bitstream.DescriptorBytes:
		var d bitstream.Descriptor
		err := d.Parse(data)
		return Frame{Number: number, Pause: true, Level: &d.Level, LSF: d.LSF[:]}, err
	}
	var frame bitstream.Frame
	if err := frame.Parse(data); err != nil {
		return Frame{}, err
	}
	layout, err := bitstream.LayoutOf(frame.Rate)
	record := Frame{Number: number, Rate: frame.Rate, LSF: frame.LSF[:]}
	for i := 0; i < len(frame.Subframes) && err == nil; i++ {
		sub, index := &frame.Subframes[i], new(big.Int)
		err = layout.Codebooks()[i].RankBig(index, sub.Pulses[:])
		whole, thirds := bitstream.Lag(sub.LagIndex)
		positions, values := textio.Sparse(sub.Pulses[:])
		record.Subframes = append(record.Subframes, Subframe{
			Lag: inSamples(3*whole + thirds), Gain: sub.GainIndex, Index: index.String(), Positions: positions, Values: values,
		})
	}
	return record, err
}
