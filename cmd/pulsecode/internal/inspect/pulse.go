package inspect

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A census counts the frames of a .pulse file.
type census struct {
	next, lost, bytes           int64
	speech                      map[int]int64 // by the rate
	paused, pauses, descriptors int64
	inPause                     bool
}

const pulseColumns = "%7v %8v %5v %11v %6v %4v  %s"

func (l *listing) listPulse(r io.Reader) (summary string, err error) {
	file, err := bitstream.NewReader(r)
	if err != nil {
		return "", err
	}
	switch {
	case l.CSV:
		printPulseCSV(&csvRow{out: l.out, heading: true}, &record.Frame{Subframes: make([]record.Subframe, 1)}, 0)
	case !l.JSON:
		l.row(fmt.Sprintf(pulseColumns, "frame", "seconds", "rate", "lsf", "lag", "gain", "pulses"))
	}
	for c := (census{speech: map[int]int64{}}); ; {
		data, err := file.ReadPacket()
		var damage *bitstream.DamageError
		switch {
		case errors.As(err, &damage):
			l.Warn(err)
			l.faulty, c.next, c.lost = true, c.next+damage.Lost, c.lost+damage.Lost
			continue
		case errors.Is(err, io.EOF):
			return c.summary(file), nil
		case err == nil:
			err = l.printPulse(&c, data)
		}
		if err != nil {
			return "", err
		}
		c.next, c.bytes = c.next+1, c.bytes+int64(len(data))
	}
}

func frameTime(number int64) string {
	return fmt.Sprintf("%.2f", console.Seconds(number*bitstream.FrameSamples))
}

func (l *listing) printPulse(c *census, data []byte) error {
	frame, err := record.Of(data, c.next)
	if err != nil {
		return err
	}
	c.count(&frame)
	switch {
	case l.JSON:
		return l.json.Encode(frame)
	case l.CSV:
		for i := range frame.Subframes {
			printPulseCSV(&csvRow{out: l.out}, &frame, i)
		}
	default:
		l.printPulseTable(&frame)
	}
	return nil
}

// printPulseTable gives no row to a frame of a pause that has no bytes.
func (l *listing) printPulseTable(frame *record.Frame) {
	if frame.Level != nil {
		l.row(fmt.Sprintf("%7v %8v pause  noise of level %d, lsf %s", frame.Number, frameTime(frame.Number), *frame.Level, textio.Format(frame.LSF)))
	}
	first := []string{fmt.Sprint(frame.Number), frameTime(frame.Number), fmt.Sprint(frame.Rate), textio.Format(frame.LSF)}
	for _, sub := range frame.Subframes {
		l.row(fmt.Sprintf(pulseColumns, first[0], first[1], first[2], first[3], fmt.Sprintf("%.2f", sub.Lag), sub.Gain, pulseList(sub.Positions, sub.Values)))
		clear(first)
	}
}

// mostPulses is how many a subframe has at the highest rate.
const mostPulses = 23

// printPulseCSV leaves out the index, which has more digits than a spreadsheet keeps.
func printPulseCSV(out *csvRow, frame *record.Frame, subframe int) {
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

func (c *census) count(frame *record.Frame) {
	if frame.Pause && !c.inPause {
		c.pauses++
	}
	if frame.Level != nil {
		c.descriptors++
	}
	if c.inPause = frame.Pause; frame.Pause {
		c.paused++
	} else {
		c.speech[frame.Rate]++
	}
}

func (c *census) summary(file *bitstream.Reader) string {
	parts := []string{".pulse file of unknown length"}
	if samples, known := file.Samples(); known {
		parts[0] = fmt.Sprintf(".pulse file of %s (%.2f s)", console.Plural(samples, "sample"), console.Seconds(samples))
	}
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
	if c.lost > 0 {
		parts = append(parts, console.Plural(c.lost, "frame")+" lost")
	}
	return strings.Join(parts, ", ")
}
