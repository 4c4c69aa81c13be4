package inspect

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
)

const (
	g7231Head    = "%7v %8v %-5v %8v "
	g7231Columns = "%4v %5v %5v %5v %6v  %s"
	// g7231Seconds is the length of a frame.
	g7231Seconds = 0.03
)

func (l *listing) listG7231(r io.Reader, kind string) (summary string, err error) {
	reader, err := g7231.NewReader(r, input.Container(kind))
	if err != nil {
		return "", err
	}
	l.row(fmt.Sprintf(g7231Head+g7231Columns, "frame", "offset", "type", "lsp", "lag", "pitch", "pulse", "train", "index", "pulses"))
	var frames, invalid int64
	var types [4]int64
	for {
		var frame g7231.Frame
		switch err := reader.ReadFrame(&frame); {
		case errors.Is(err, io.EOF):
			return fmt.Sprintf("G.723.1 (%v), %s (%.2f s): %d at 6.3 kbit/s, %d at 5.3 kbit/s, %d SID, %d untransmitted; %d invalid",
				input.Container(kind), console.Plural(frames, "frame"), g7231Seconds*float64(frames), types[0], types[1], types[2], types[3], invalid), nil
		case errors.Is(err, g7231.ErrLength):
			_ = l.out.Flush() // a failure to write shows at the last flush
			l.console.Fail(fmt.Errorf("%s: %w", l.name, err))
			l.faulty = true
			continue
		case errors.Is(err, g7231.ErrInvalid):
			l.warn(err)
			invalid++
		case err != nil:
			return "", err
		}
		if err := l.printG7231(&frame, frames, reader.Offset()); err != nil {
			return "", err
		}
		types[frame.Type]++
		frames++
	}
}

func (l *listing) printG7231(f *g7231.Frame, number, offset int64) error {
	if l.json != nil {
		return l.json.Encode(json.RawMessage(f.AppendJSON(nil, number, offset)))
	}
	head, bare := fmt.Sprintf(g7231Head, number, offset, f.Type, f.LSP), fmt.Sprintf(g7231Head, number, offset, f.Type, "")
	switch all, err := f.Excitations(); {
	case errors.Is(err, g7231.ErrInvalid):
		l.row(bare + "invalid")
	case f.Type == g7231.Untransmitted:
		l.row(bare)
	case f.Type == g7231.SID:
		l.row(fmt.Sprint(head, "gain ", f.SIDGain))
	default:
		for i, e := range all {
			train, pulses := map[bool]string{true: "yes", false: "no"}[e.Train], pulseList(e.Positions[:e.PulseCount], e.Signs[:e.PulseCount])
			l.row(head + fmt.Sprintf(g7231Columns, e.Lag, e.PitchGain, e.PulseGain, train, f.Subframes[i].Index, pulses))
			head = fmt.Sprintf(g7231Head, "", "", "", "")
		}
	}
	return nil
}
