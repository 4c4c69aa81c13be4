package testvectors

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/internal/g7231json"
	"github.com/pulsecode/pulsecode/internal/textio"
)

func isFrameRecord(line string) bool {
	return strings.Contains(line, `"frame"`) && strings.Contains(line, `"offset"`)
}

// noFrame stands for a frame that one side has and the other lacks.
const noFrame = "no frame"

// checkG7231 compares each frame with its record, and builds it back to its bytes.
func checkG7231(r *Result, name string, stream, records []byte) error {
	container, _ := g7231.Detect(stream, name)
	reader, err := g7231.NewReader(bytes.NewReader(stream), container)
	if err != nil {
		return err
	}
	next := func(want string) {
		var frame g7231.Frame
		label := fmt.Sprintf("frame %d", r.Cases)
		switch err := reader.ReadFrame(&frame); {
		case errors.Is(err, io.EOF):
			r.expect(label, want, noFrame)
		case err != nil && !errors.Is(err, g7231.ErrInvalid):
			r.expect(label, want, err.Error())
		default:
			r.expect(label, want, string(frame.AppendJSON(nil, int64(r.Cases), reader.Offset())))
			checkBuilding(r, label, frame, stream[reader.Offset():][:frame.Type.FrameBytes()])
		}
	}
	err = textio.Lines(bytes.NewReader(records), func(_ int, line string) error {
		var want g7231json.Record
		if err := json.Unmarshal([]byte(line), &want); err != nil {
			return err
		}
		next(compact(want))
		r.Cases++
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s.jsonl: %w", stem(name), err)
	}
	next(noFrame)
	return nil
}

func compact(record g7231json.Record) string {
	text, _ := json.Marshal(record) // numbers and strings always encode
	return string(text)
}

func checkBuilding(r *Result, label string, frame g7231.Frame, want []byte) {
	expect := func(how string, setErr error) {
		built, err := frame.Append(nil)
		got := hex.EncodeToString(built)
		if err = errors.Join(setErr, err); err != nil {
			got = err.Error()
		}
		r.expect(label+", built from its "+how, hex.EncodeToString(want), got)
	}
	expect("fields", nil)
	if all, err := frame.Excitations(); err == nil {
		// Wipe what the excitations must restore: all but the bits that mean nothing.
		for i := range frame.Subframes {
			old := frame.Subframes[i]
			frame.Subframes[i] = g7231.Subframe{}
			if all[i].PulseCount == 0 {
				frame.Subframes[i].Index = old.Index
			}
			if all[i].PulseCount < 4 {
				frame.Subframes[i].SignBits = old.SignBits
			}
		}
		expect("pulses", frame.SetExcitations(all))
	}
}
