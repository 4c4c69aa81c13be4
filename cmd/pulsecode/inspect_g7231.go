package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/internal/g7231json"
)

const (
	g7231Head    = "%7v %8v %-5v %8v "
	g7231Columns = "%4v %5v %5v %5v %6v  %s"
	// g7231Seconds is the length of a frame.
	g7231Seconds = 0.03
)

func (l *listing) listG7231(r io.Reader, kind string) (summary string, err error) {
	reader, err := g7231.NewReader(r, containers[kind])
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
				containers[kind], plural(frames, "frame"), g7231Seconds*float64(frames), types[0], types[1], types[2], types[3], invalid), nil
		case errors.Is(err, g7231.ErrLength):
			_ = l.out.Flush() // a failure to write shows at the last flush
			l.console.fail(fmt.Errorf("%s: %w", l.name, err))
			l.faulty = true
			continue
		case errors.Is(err, g7231.ErrInvalid):
			l.warn(err)
			invalid++
		case err != nil:
			return "", err
		}
		if err := l.printG7231(g7231json.Of(frame, frames, reader.Offset())); err != nil {
			return "", err
		}
		types[frame.Type]++
		frames++
	}
}

func (l *listing) printG7231(r g7231json.Record) error {
	if l.json != nil {
		return l.json.Encode(r)
	}
	lsp := ""
	if r.LSP != nil {
		lsp = fmt.Sprint(*r.LSP)
	}
	head := fmt.Sprintf(g7231Head, r.Frame, r.Offset, r.Type, lsp)
	switch {
	case !r.Valid:
		l.row(head + "invalid")
	case r.SIDGain != nil:
		l.row(fmt.Sprint(head, "gain ", *r.SIDGain))
	case r.Subframes == nil:
		l.row(head)
	}
	for _, sub := range r.Subframes {
		train := map[bool]string{true: "yes", false: "no"}[sub.Train]
		l.row(head + fmt.Sprintf(g7231Columns, sub.Lag, sub.PitchGain, sub.PulseGain, train, sub.Index, pulseList(sub.Positions, sub.Signs)))
		head = fmt.Sprintf(g7231Head, "", "", "", "")
	}
	return nil
}
