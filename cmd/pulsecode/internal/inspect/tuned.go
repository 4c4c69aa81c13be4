package inspect

import (
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A tunedView shows the frames of the four tuned rates.
type tunedView struct{}

func (tunedView) seconds(samples int64) float64 { return console.Seconds(samples) }

const pulseColumns = "%7v %8v %5v %11v %6v %4v  %s"

func (tunedView) heading() string {
	return fmt.Sprintf(pulseColumns, "frame", "seconds", "rate", "lsf", "lag", "gain", "pulses")
}

// rows gives none to a frame of a pause that has no bytes.
func (tunedView) rows(frame *record.Frame) (rows []string) {
	time := fmt.Sprintf("%.2f", console.Seconds(frame.Number*bitstream.FrameSamples))
	if frame.Level != nil {
		return []string{fmt.Sprintf("%7v %8v pause  noise of level %d, lsf %s", frame.Number, time, *frame.Level, textio.Format(frame.LSF))}
	}
	first := []string{fmt.Sprint(frame.Number), time, fmt.Sprint(frame.Rate), textio.Format(frame.LSF)}
	for _, sub := range frame.Subframes {
		rows = append(rows, fmt.Sprintf(pulseColumns, first[0], first[1], first[2], first[3], fmt.Sprintf("%.2f", sub.Lag), sub.Gain, pulseList(sub.Positions, sub.Values)))
		clear(first)
	}
	return rows
}

// mostPulses is how many a subframe has at the highest rate.
const mostPulses = 23

// printCSV leaves out the index, which has more digits than a spreadsheet keeps.
func (tunedView) printCSV(out *csvRow, frame *record.Frame, subframe int) {
	sub := &frame.Subframes[subframe]
	out.cell("frame", fmt.Sprint(frame.Number))
	out.cell("rate", fmt.Sprint(frame.Rate))
	out.list("lsf", frame.LSF, len(bitstream.Frame{}.LSF))
	out.cell("subframe", fmt.Sprint(subframe))
	out.cell("lag", decimal(sub.Lag))
	out.cell("gain", fmt.Sprint(sub.Gain))
	out.list("position", sub.Positions, mostPulses)
	out.list("value", sub.Values, mostPulses)
	out.end()
}

func (tunedView) describe(c *census) (parts []string) {
	for _, rate := range bitstream.Rates() {
		if c.speech[rate] > 0 {
			parts = append(parts, fmt.Sprintf("%s at %d bit/s", console.Plural(c.speech[rate], "frame"), rate))
		}
	}
	if c.paused > 0 {
		parts = append(parts,
			fmt.Sprintf("%s in %s with %s", console.Plural(c.paused, "frame"), console.Plural(c.pauses, "pause"), console.Plural(c.descriptors, "descriptor")),
			fmt.Sprintf("a mean rate of %.0f bit/s", float64(8*c.bytes)/console.Seconds((c.next-c.lost)*bitstream.FrameSamples)))
	}
	return parts
}
