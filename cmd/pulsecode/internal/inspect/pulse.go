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

func (l *listing) listPulse(r io.Reader) (summary string, err error) {
	file, err := bitstream.NewReader(r)
	if err != nil {
		return "", err
	}
	const columns = "%7v %8v %5v %11v %6v %4v  %s"
	l.row(fmt.Sprintf(columns, "frame", "seconds", "rate", "lsf", "lag", "gain", "pulses"))
	frames, lost := map[int]int64{}, int64(0)
	for number := int64(0); ; {
		data, err := file.ReadPacket()
		var damage *bitstream.DamageError
		if errors.As(err, &damage) {
			l.warn(err)
			l.faulty, number, lost = true, number+damage.Lost, lost+damage.Lost
			continue
		}
		if errors.Is(err, io.EOF) {
			return pulseSummary(file, frames, lost), nil
		}
		var record pulseRecord
		if err == nil {
			record, err = recordOf(data, number)
		}
		if err == nil && l.json != nil {
			err = l.json.Encode(record)
		}
		if err != nil {
			return "", err
		}
		first := []string{fmt.Sprint(number), fmt.Sprintf("%.2f", console.Seconds(number*bitstream.FrameSamples)), fmt.Sprint(record.Rate), textio.Format(record.LSF[:])}
		for _, sub := range record.Subframes {
			l.row(fmt.Sprintf(columns, first[0], first[1], first[2], first[3], fmt.Sprintf("%.2f", sub.Lag), sub.Gain, pulseList(sub.Positions, sub.Values)))
			clear(first)
		}
		frames[record.Rate]++
		number++
	}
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

func pulseSummary(file *bitstream.Reader, frames map[int]int64, lost int64) string {
	parts := []string{".pulse file of unknown length"}
	if samples, known := file.Samples(); known {
		parts[0] = fmt.Sprintf(".pulse file of %s (%.2f s)", console.Plural(samples, "sample"), console.Seconds(samples))
	}
	for _, rate := range bitstream.Rates() {
		if frames[rate] > 0 {
			parts = append(parts, fmt.Sprintf("%s at %d bit/s", console.Plural(frames[rate], "frame"), rate))
		}
	}
	if lost > 0 {
		parts = append(parts, console.Plural(lost, "frame")+" lost")
	}
	return strings.Join(parts, ", ")
}
