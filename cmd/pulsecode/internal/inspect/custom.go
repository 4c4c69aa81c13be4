package inspect

import (
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A customView shows the frames of a .pulse file that has a code of the user's own.
type customView struct {
	layout             *bitstream.CustomLayout
	size               bitstream.Dimensions
	pulses, parameters int // the most in a subframe
	indexDigits        int
}

func newCustomView(layout *bitstream.CustomLayout) *customView {
	code := record.CodeOf(layout)
	v := &customView{layout: layout, size: layout.Dimensions(), pulses: min(code.Pulses(), code.Len()), indexDigits: max(code.Bits()*302/1000+1, len("index"))}
	if code.Format != nil {
		v.parameters = len(code.Format.Widths())
	}
	return v
}

func (v *customView) seconds(samples int64) float64 {
	return float64(samples) / float64(v.size.SampleRate)
}

const customColumns = "%7v %8v %7v %5v %4v %*v  %s"

func (v *customView) heading() string {
	return fmt.Sprintf(customColumns, "frame", "seconds", "lag", "pitch", "gain", v.indexDigits, "index", "pulses")
}

// rows gives the spectrum a row of its own, and one to each subframe.
func (v *customView) rows(frame *record.Frame) []string {
	rows := []string{fmt.Sprintf("%7v %8.3f     lsf %s", frame.Number, v.seconds(frame.Number*int64(v.size.FrameSamples)), textio.Format(frame.LSF))}
	for _, sub := range frame.Subframes {
		rows = append(rows, fmt.Sprintf(customColumns, "", "", fmt.Sprintf("%.2f", sub.Lag), *sub.PitchGain, sub.Gain, v.indexDigits, sub.Index, pulseList(sub.Positions, sub.Values)))
	}
	return rows
}

// spreadsheetDigits is how many digits of a number a spreadsheet keeps.
const spreadsheetDigits = 15

func (v *customView) printCSV(out *csvRow, frame *record.Frame, subframe int) {
	sub := &frame.Subframes[subframe]
	orZero := func(value *int) string {
		if value == nil {
			return "0"
		}
		return fmt.Sprint(*value)
	}
	out.cell("frame", fmt.Sprint(frame.Number))
	out.list("lsf", frame.LSF, v.size.Order)
	out.cell("subframe", fmt.Sprint(subframe))
	out.cell("lag", decimal(sub.Lag))
	out.cell("pitch_gain", orZero(sub.PitchGain))
	out.cell("gain", fmt.Sprint(sub.Gain))
	if v.size.Grids > 1 {
		out.cell("grid", orZero(sub.Grid))
	}
	if v.indexDigits <= spreadsheetDigits {
		out.cell("index", sub.Index)
	}
	out.list("parameter", sub.Parameters, v.parameters)
	out.list("position", sub.Positions, v.pulses)
	out.list("value", sub.Values, v.pulses)
	out.end()
}

func (v *customView) describe(c *census) []string {
	return []string{fmt.Sprintf("%s at %.0f bit/s, made with %s", console.Plural(c.next-c.lost, "frame"), v.size.BitRate(), record.Flags(v.layout))}
}
