package g729

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
)

func TestNames(t *testing.T) {
	if got := fmt.Sprint(Raw, Serial, Container(2), Rate6400, Lost, Type(-1)); got != "raw serial Container(2) 6.4 lost Type(-1)" {
		t.Error(got)
	}
}

func TestParityCoversTheLagsSixHighestBits(t *testing.T) {
	const parityByte, parityBit = 3, 0x20 // after 18 bits of LSP and 8 of the lag
	for code, set := range map[int]bool{0: true, 3: true, 4: false, 0x84: true, 0xC4: false} {
		f := Frame{Type: Rate8000}
		f.Subframes[0].LagCode = code
		if data, err := f.Append(nil); err != nil || (data[parityByte]&parityBit != 0) != set {
			t.Errorf("the lag code %#x gives %x, %v", code, data, err)
		}
	}
}

func TestFieldsThatATypeLacksAreIgnored(t *testing.T) {
	plain, odd := Frame{Type: Rate8000}, Frame{Type: Rate8000, Backward: true, Padding: 1}
	if got := fileOf(t, Serial, odd); !bytes.Equal(got, fileOf(t, Serial, plain)) || odd.Record().String() != plain.Record().String() {
		t.Errorf("%x, %v", got, odd.Record())
	}
	if r := (&Frame{Type: Rate6400, BadParity: true}).Record(); !r.Valid {
		t.Errorf("6.4 has no parity: %v", r)
	}
	if r := (&Frame{Type: Rate8000, BadMode: true}).Record(); !r.Valid {
		t.Errorf("only 11.8 has the two bits of the mode: %v", r)
	}
	forward, backward := (&Frame{Type: Rate11800}).Record(), (&Frame{Type: Rate11800, Backward: true}).Record()
	if len(*forward.LSP) != 4 || backward.LSP != nil && len(*backward.LSP) > 0 || (&Frame{Type: Untransmitted}).Record().LSP != nil {
		t.Errorf("the spectrum is in the wrong frames: %v and %v", forward, backward)
	}
}

func TestEditedRecords(t *testing.T) {
	type record = framejson.Record
	for i, c := range []struct {
		kind Type
		edit func(r *record, first *framejson.Subframe)
		want string // in the error
	}{
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Positions, s.Values = nil, nil }, ""},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Parameters = nil }, ""},
		{Rate8000, func(r *record, _ *framejson.Subframe) { r.Valid = false }, ""},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Values = nil }, "or all three"},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Positions = nil }, "or all three"},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Parameters, s.Positions, s.Values = nil, nil, nil }, "or all three"},
		{Rate8000, func(_ *record, s *framejson.Subframe) { (*s.Values)[0] *= -1 }, "disagree"},
		{Rate8000, func(_ *record, s *framejson.Subframe) { (*s.Positions)[0] = 40 }, "position 40 is outside 0 to 39"},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Gains[1] = 16 }, "subframe 0: value does not fit its field: gains[1] is 16, and its 4 bits hold 0 to 15"},
		{Rate8000, func(r *record, _ *framejson.Subframe) { (*r.LSP)[0] = 2 }, "^value does not fit its field: lsp[0] is 2"},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Gains = s.Gains[:1] }, `"gains" has a length of 1, want 2`},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.Gains = nil }, `"gains" is missing`},
		{Rate8000, func(r *record, _ *framejson.Subframe) { r.LSP = nil }, `"lsp" is missing`},
		{Rate8000, func(r *record, _ *framejson.Subframe) { r.Dither = new(bool) }, `"dither" has no place`},
		{Rate8000, func(r *record, _ *framejson.Subframe) { r.Valid, r.LSP, r.Subframes = false, nil, nil }, `needs its "bytes"`},
		{Rate8000, func(r *record, _ *framejson.Subframe) { r.Spare = 1 }, `"spare" has no place`},
		{Rate8000, func(r *record, _ *framejson.Subframe) { r.LSPParts = []int{0, 0, 0} }, `"lsp_parts" disagree`},
		{Rate8000, func(_ *record, s *framejson.Subframe) { s.UnitPulses = make([]framejson.UnitPulse, 4) }, `subframe 0: "unit_pulses" disagree`},
		{Rate6400, func(r *record, _ *framejson.Subframe) { r.Valid = false }, "has no parity bit"},
		{Untransmitted, func(r *record, _ *framejson.Subframe) { r.Valid = false }, "untransmitted is always valid"},
	} {
		f := Frame{Type: c.kind}
		r := f.Record()
		if len(r.Subframes) > 0 {
			c.edit(&r, &r.Subframes[0])
		} else {
			c.edit(&r, nil)
		}
		err := f.SetRecord(&r)
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint("^", err), c.want) || err == nil && f != (Frame{Type: c.kind, BadParity: !r.Valid}) {
			t.Errorf("edit %d: %v, want %q", i, err, c.want)
		}
	}
}

func TestBadParityHidesOnlyTheLags(t *testing.T) {
	good := randomFrame(rand.New(rand.NewSource(1)), Rate8000)
	bad := good
	bad.BadParity = true
	got, want := bad.DetailedRecord(), good.DetailedRecord()
	want.Valid, want.Bytes, want.Subframes[0].Lag, want.Subframes[1].Lag = false, got.Bytes, nil, nil
	if got.String() != want.String() || len(got.Bytes) != 20 {
		t.Errorf("%v, want %v", got, want)
	}
	if plain := got.Plain().String(); plain != `{"frame":0,"offset":0,"type":"8","valid":false}` {
		t.Errorf("the vectors would hold %s", plain)
	}
	for _, r := range []framejson.Record{got, got.Brief(), bad.Record()} {
		var again Frame
		if err := again.SetRecord(&r); err != nil || again != bad {
			t.Errorf("%v builds to %+v, %v", r, again, err)
		}
	}
	got.Subframes[0].Gains[0] ^= 1
	if err := new(Frame).SetRecord(&got); err == nil {
		t.Error("an edit beside the bytes is lost")
	}
	if r := (&Frame{Type: Rate11800, BadMode: true}).DetailedRecord(); r.Subframes != nil || r.LSP != nil {
		t.Errorf("a frame whose layout is in doubt shows %v", r)
	}
}

func TestZerosAreAMissingFrameAndNotOutOfStep(t *testing.T) {
	frames, faults := readAll(bytes.NewReader(make([]byte, 80)), Raw)
	if text := fmt.Sprint(faults); len(frames) != 8 || len(faults) != 8 || strings.Contains(text, "out of step") {
		t.Errorf("%d frames, %s", len(frames), text)
	}
}

func TestAStretchOfFailuresNamesItsStart(t *testing.T) {
	var w stepWatch
	var err error
	for _, frame := range []int64{3, 20, 36, 37, 40} {
		err = w.explain(errParity, frame)
	}
	if !strings.Contains(err.Error(), "4 of the last 21 frames") || !strings.Contains(err.Error(), "since byte 200 ") {
		t.Error(err)
	}
}

func TestAFailureToReadHasItsPlace(t *testing.T) {
	_, faults := readAll(io.MultiReader(bytes.NewReader(fileOf(t, Raw, make([]Frame, 3)...)[:25]), iotest.ErrReader(io.ErrClosedPipe)), Raw)
	if err := errors.Join(faults...); !errors.Is(err, io.ErrClosedPipe) || !strings.Contains(err.Error(), "at byte 25") {
		t.Error(err)
	}
}
