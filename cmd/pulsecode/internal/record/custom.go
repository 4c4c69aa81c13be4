package record

import (
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/grid"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// CodeOf returns the pulse code of a layout.
func CodeOf(layout *bitstream.CustomLayout) codespec.Code {
	book, format := layout.Code()
	if format != nil {
		return codespec.Code{Name: format.Name(), Format: format}
	}
	return codespec.OfBook(book)
}

// Flags returns those of encode that make a layout.
func Flags(layout *bitstream.CustomLayout) string {
	flags, size := CodeOf(layout).Flags(), layout.Dimensions()
	if size.Grids > 1 {
		flags += fmt.Sprint(" --grids ", size.Grids)
	}
	if size.SampleRate != 8000 {
		flags += fmt.Sprint(" --sample-rate ", size.SampleRate)
	}
	return flags
}

// Maker returns the function that makes the record of each packet of a .pulse file. The layout is nil for the tuned rates.
func Maker(layout *bitstream.CustomLayout) func(data []byte, number int64) (Frame, error) {
	if layout == nil {
		return ofTuned
	}
	size, lags := layout.Dimensions(), layout.Lags()
	_, format := layout.Code()
	samples := make([]int, size.SubframeSamples)
	return func(data []byte, number int64) (Frame, error) {
		var frame bitstream.CustomFrame
		if err := layout.Parse(&frame, data); err != nil {
			return Frame{}, err
		}
		record := Frame{Number: number, LSF: frame.LSF}
		for _, sub := range frame.Subframes {
			r := Subframe{Lag: inSamples(lags[sub.LagIndex]), PitchGain: &sub.PitchGain, Gain: sub.PulseGain, Index: sub.Index.String()}
			grid.Spread(samples, sub.Pulses, sub.Grid)
			r.Positions, r.Values = textio.Sparse(samples)
			if size.Grids > 1 {
				r.Grid = &sub.Grid
			}
			if format != nil {
				r.Parameters = anatomy.Cut(sub.Index, format.Widths(), false)
			}
			record.Subframes = append(record.Subframes, r)
		}
		return record, nil
	}
}
