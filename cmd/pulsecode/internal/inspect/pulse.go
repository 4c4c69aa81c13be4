package inspect

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/textio"
)

type pulseRecord struct {
	Frame     int64            `json:"frame"`
	Rate      int              `json:"rate"`
	LSF       [3]int           `json:"lsf"`
	Subframes [2]pulseSubframe `json:"subframes"`
}

type pulseSubframe struct {
	Lag  float64 `json:"lag"`
	Gain int     `json:"gain"`
	// Index is a string because it exceeds what many readers of JSON keep exact.
	Index     string `json:"index"`
	Positions []int  `json:"positions"`
	Values    []int  `json:"values"`
}

// A pauseRecord is a frame of a pause, with its descriptor if it is one.
type pauseRecord struct {
	Frame int64 `json:"frame"`
	Pause bool  `json:"pause"`
	Level *int  `json:"level,omitempty"`
	LSF   []int `json:"lsf,omitempty"`
}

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
	l.row(fmt.Sprintf(pulseColumns, "frame", "seconds", "rate", "lsf", "lag", "gain", "pulses"))
	for c := (census{speech: map[int]int64{}}); ; {
		data, err := file.ReadPacket()
		var damage *bitstream.DamageError
		switch {
		case errors.As(err, &damage):
			l.warn(err)
			l.faulty, c.next, c.lost = true, c.next+damage.Lost, c.lost+damage.Lost
			continue
		case errors.Is(err, io.EOF):
			return c.summary(file), nil
		case err != nil:
		case len(data) <= bitstream.DescriptorBytes:
			err = l.printPause(&c, data)
		default:
			err = l.printSpeech(&c, data)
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

func (l *listing) printSpeech(c *census, data []byte) error {
	record, err := recordOf(data, c.next)
	if err != nil {
		return err
	}
	c.speech[record.Rate]++
	if c.inPause = false; l.json != nil {
		return l.json.Encode(record)
	}
	first := []string{fmt.Sprint(c.next), frameTime(c.next), fmt.Sprint(record.Rate), textio.Format(record.LSF[:])}
	for _, sub := range record.Subframes {
		l.row(fmt.Sprintf(pulseColumns, first[0], first[1], first[2], first[3], fmt.Sprintf("%.2f", sub.Lag), sub.Gain, pulseList(sub.Positions, sub.Values)))
		clear(first)
	}
	return nil
}

// printPause gives the table a row only for a descriptor.
func (l *listing) printPause(c *census, data []byte) error {
	if c.paused++; !c.inPause {
		c.pauses, c.inPause = c.pauses+1, true
	}
	record := pauseRecord{Frame: c.next, Pause: true}
	if len(data) > 0 {
		var d bitstream.Descriptor
		if err := d.Parse(data); err != nil {
			return err
		}
		c.descriptors, record.Level, record.LSF = c.descriptors+1, &d.Level, d.LSF[:]
		l.row(fmt.Sprintf("%7v %8v pause  noise of level %d, lsf %s", c.next, frameTime(c.next), d.Level, textio.Format(d.LSF[:])))
	}
	if l.json != nil {
		return l.json.Encode(record)
	}
	return nil
}

func recordOf(data []byte, number int64) (pulseRecord, error) {
	var frame bitstream.Frame
	if err := frame.Parse(data); err != nil {
		return pulseRecord{}, err
	}
	layout, err := bitstream.LayoutOf(frame.Rate)
	record := pulseRecord{Frame: number, Rate: frame.Rate, LSF: frame.LSF}
	for i := 0; i < len(frame.Subframes) && err == nil; i++ {
		sub, index := &frame.Subframes[i], new(big.Int)
		err = layout.Codebooks()[i].RankBig(index, sub.Pulses[:])
		whole, thirds := bitstream.Lag(sub.LagIndex)
		positions, values := textio.Sparse(sub.Pulses[:])
		record.Subframes[i] = pulseSubframe{math.Round(100*float64(3*whole+thirds)/3) / 100, sub.GainIndex, index.String(), positions, values}
	}
	return record, err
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
