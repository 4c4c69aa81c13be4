package inspect

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
)

// A census counts the frames of a .pulse file.
type census struct {
	next, lost, bytes           int64
	speech                      map[int]int64 // by the rate
	paused, pauses, descriptors int64
	inPause                     bool
}

// A pulseView shows the frames of one kind of .pulse file.
type pulseView interface {
	heading() string
	rows(frame *record.Frame) []string
	printCSV(out *csvRow, frame *record.Frame, subframe int)
	seconds(samples int64) float64
	// describe returns the parts of the summary that tell of the frames.
	describe(c *census) []string
}

func (l *listing) listPulse(r io.Reader) (summary string, err error) {
	file, err := bitstream.NewAnyReader(r)
	if err != nil {
		return "", err
	}
	var view pulseView = tunedView{}
	if layout := file.CustomLayout(); layout != nil {
		view = newCustomView(layout)
	}
	switch {
	case l.CSV:
		view.printCSV(&csvRow{out: l.out, heading: true}, &record.Frame{Subframes: make([]record.Subframe, 1)}, 0)
	case !l.JSON:
		l.row(view.heading())
	}
	recordOf := record.Maker(file.CustomLayout())
	for c := (census{speech: map[int]int64{}}); ; {
		data, err := file.ReadPacket()
		var damage *bitstream.DamageError
		switch {
		case errors.As(err, &damage):
			l.Warn(err)
			l.faulty, c.next, c.lost = true, c.next+damage.Lost, c.lost+damage.Lost
			continue
		case errors.Is(err, io.EOF):
			return c.summary(file, view), nil
		case err != nil:
			return "", err
		}
		frame, err := recordOf(data, c.next)
		if err == nil {
			err = l.printPulse(view, &frame)
		}
		if err != nil {
			return "", err
		}
		c.count(&frame)
		c.next, c.bytes = c.next+1, c.bytes+int64(len(data))
	}
}

func (l *listing) printPulse(view pulseView, frame *record.Frame) error {
	switch {
	case l.JSON:
		return l.json.Encode(frame)
	case l.CSV:
		for i := range frame.Subframes {
			view.printCSV(&csvRow{out: l.out}, frame, i)
		}
	default:
		for _, row := range view.rows(frame) {
			l.row(row)
		}
	}
	return nil
}

func (c *census) count(frame *record.Frame) {
	if frame.Pause && !c.inPause {
		c.pauses++
	}
	if frame.Level != nil {
		c.descriptors++
	}
	c.inPause = frame.Pause
	if frame.Pause {
		c.paused++
	} else {
		c.speech[frame.Rate]++
	}
}

func (c *census) summary(file *bitstream.Reader, view pulseView) string {
	parts := []string{".pulse file of unknown length"}
	if samples, known := file.Samples(); known {
		parts[0] = fmt.Sprintf(".pulse file of %s (%.2f s)", console.Plural(samples, "sample"), view.seconds(samples))
	}
	parts = append(parts, view.describe(c)...)
	if c.lost > 0 {
		parts = append(parts, console.Plural(c.lost, "frame")+" lost")
	}
	return strings.Join(parts, ", ")
}
