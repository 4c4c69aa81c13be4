package framejson_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// A frame is that of any codec.
type frame interface {
	Record() framejson.Record
	SetRecord(*framejson.Record) error
}

func frames() map[string]frame {
	return map[string]frame{
		"4.75": &amr.Frame{}, "12.2": &amr.Frame{Type: amr.NB12200, Subframes: [4]amr.Subframe{1: {LagCode: 62}}},
		"23.85": &amr.Frame{Type: amr.WB23850}, "first sid": &amr.Frame{Type: amr.WBSID, SIDGain: 1}, "damaged": &amr.Frame{Damaged: true},
		"no data": &amr.Frame{Type: amr.NBUntransmitted},
		"8":       &g729.Frame{}, "6.4": &g729.Frame{Type: g729.Rate6400}, "11.8": &g729.Frame{Type: g729.Rate11800, Backward: true},
		"6.3": &g7231.Frame{}, "5.3": &g7231.Frame{Type: g7231.ACELP},
	}
}

// edit replaces the first of some text in a frame's record, and sets the frame to that.
func edit(f frame, from, to string) error {
	line := f.Record().String()
	if !strings.Contains(line, from) {
		return fmt.Errorf("the record is %s", line)
	}
	record, err := framejson.Parse([]byte(strings.Replace(line, from, to, 1)))
	if err != nil {
		return err
	}
	return f.SetRecord(&record)
}

func TestAnEditEndsUpInTheFrame(t *testing.T) {
	for _, c := range [][4]string{
		{"4.75", `"parameters":[0,0],"positions":[0,2]`, `"positions":[7,5]`, `"parameters":[9,0],"positions":[5,7]`},
		{"4.75", `[0,0],"positions":[0,2],"values":[-1,-1]`, `[9,1],"values":null`, `"positions":[5,7],"values":[1,-1]`},
		{"4.75", `"lag":19.3333`, `"lag":20.67`, `"lag":20.6667`},
		{"4.75", `"valid":true,"lsp":[0,`, `"lsp":[255.0,`, `"valid":true,"lsp":[255,`},
		{"4.75", `"valid":true`, `"valid":false`, `"valid":false,"bytes":"00`},
		{"23.85", `"high_gain":0`, `"high_gain":15`, `"high_gain":15`},
		{"8", `"valid":true`, `"valid":false`, `"valid":false,"bytes":"00`},
		{"8", `"lag":19.3333`, `"lag":20.6667`, `"valid":true`},
		{"6.3", `"index":0,"positions":[0,2,4,6,8,10]`, `"positions":[0,2,4,6,8,12]`, `"index":1,`},
		{"5.3", `"signs":[-1`, `"signs":[1`, `"signs":[1,-1,-1,-1]`},
	} {
		f := frames()[c[0]]
		if err := edit(f, c[1], c[2]); err != nil || !strings.Contains(f.Record().String(), c[3]) {
			t.Errorf("%q: %v, %v", c, f.Record(), err)
		}
	}
}

func TestAnEditThatCannotIsAnError(t *testing.T) {
	for _, c := range [][4]string{
		{"4.75", `"values":[-1`, `"values":[1`, `subframe 0: "parameters" disagree`},
		{"4.75", `"parameters":[0`, `"parameters":[128`, "parameters[0] is 128"},
		{"4.75", `"parameters":[0,0]`, `"parameters":[0]`, `"parameters" has a length of 1, want 2`},
		{"4.75", `"parameters":[0,0],"positions":[0,2]`, `"positions":[0,5]`, "cannot carry"},
		{"4.75", `,"values":[-1,-1]`, ``, `give "parameters", or`},
		{"4.75", `"values":[-1,-1]`, `"values":[-1]`, `2 "positions" and 1 "values"`},
		{"4.75", `"gains":[0]`, `"gains":[1]`, "subframes 0 and 1 share one gain"},
		{"4.75", `"lag":19.3333`, `"lag":19.5`, "the lag 19.5 cannot be sent"},
		{"4.75", `"lag":19.3333,`, ``, `"lag" is missing`},
		{"4.75", `"lag"`, `"lowpass":true,"lag"`, `"lowpass" has no place`},
		{"4.75", `"lag"`, `"spare":1,"lag"`, `"spare" has no place`},
		{"4.75", `"lag"`, `"Lag":50,"lag"`, `"lag" stands twice`},
		{"4.75", `"positions"`, `"position"`, `no record has "position"`},
		{"4.75", `"lsp":[0`, `"lsp":[256`, "lsp[0] is 256"},
		{"4.75", `"lsp":[0`, `"lsp":[null`, "null where a number"},
		{"4.75", `"lsp":[0`, `"lsp":[0.5`, `"lsp" has a JSON number 0.5`},
		{"4.75", `"4.75"`, `4.75`, "quotation marks"},
		{"4.75", `"4.75"`, `"8"`, `no type "8"`},
		{"4.75", `"type"`, `"codec":"amr-wb","type"`, "only AMR has"},
		{"4.75", `]}]}`, `]}]}{}`, "one JSON object on each line"},
		{"12.2", `"lag":17,`, `"lag":18,`, `"lag" and "lag_code" disagree`},
		{"first sid", `"sid_mode":0`, `"sid_mode":1`, `"bytes" and the other keys disagree`},
		{"first sid", `"codec":"amr-wb",`, ``, `needs a "codec"`},
		{"damaged", `"valid":false`, `"valid":true`, `"bytes" and the other keys disagree`},
		{"damaged", `"bytes":"00`, `"bytes":"`, "has 13 bytes, and there are 12"},
		{"damaged", `"bytes":"0`, `"bytes":"x`, "hexadecimal"},
		{"damaged", `,"bytes":"00000000000000000000000000"`, ``, `needs its "bytes"`},
		{"no data", `true`, `false`, "always valid"},
		{"6.4", `true`, `false`, "no parity bit"},
		{"8", `"lsp"`, `"spare":1,"lsp"`, `"spare" has no place`},
		{"8", `"gains":[0,0]`, `"gains":[0,16]`, "gains[1] is 16"},
		{"8", `"type"`, `"codec":"amr","type"`, "not G.729"},
		{"11.8", `"lsp":[]`, `"lsp":[1,2,3,4]`, "want 0"},
		{"6.3", `"index":0`, `"index":1`, `"index" and "grid" disagree with "positions"`},
		{"6.3", `"index":0,"positions":[0,2,4,6,8,10],`, ``, `give "signs", and`},
		{"6.3", `"signs":[1,`, `"signs":[`, `6 positions and 5 "signs"`},
		{"6.3", `"index":0,"positions":[0,2,4,6,8,10],"signs":[`, `"positions":[0,2,4,6,8,10,12],"signs":[1,`, "7 pulses"},
		{"6.3", `"lag":18`, `"lag":18.5`, "whole lags"},
		{"6.3", `"lag"`, `"lag_code":1,"lag"`, `"lag_code" has no place`},
		{"6.3", `"grid":0`, `"grid":2`, "subframe 0: value does not fit"},
		{"6.3", `true`, `false`, "no mark"},
		{"5.3", `"lsp"`, `"spare":1,"lsp"`, `"spare" has no place`},
		{"5.3", `"lsp":0`, `"lsp":16777216`, "24 bits"},
	} {
		f := frames()[c[0]]
		before := f.Record().String()
		if err := edit(f, c[1], c[2]); err == nil || !strings.Contains(err.Error(), c[3]) || f.Record().String() != before {
			t.Errorf("%q: %v, %v", c, f.Record(), err)
		}
	}
}

func TestAStrayKeyLeavesTheOthers(t *testing.T) {
	record, err := framejson.Parse([]byte(`{"note":"a \" and a }","type":"lost"}`))
	if !errors.Is(err, framejson.ErrKey) || record.Type != "lost" {
		t.Errorf("%v, %v", record, err)
	}
}

// FuzzRecord checks that a frame which takes a record builds back from its own.
func FuzzRecord(f *testing.F) {
	for _, frame := range frames() {
		f.Add([]byte(frame.Record().String()))
	}
	f.Add([]byte(`{"type":"\"}:"}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		record, err := framejson.Parse(line)
		for _, frame := range []frame{new(amr.Frame), new(g729.Frame), new(g7231.Frame)} {
			if err != nil || frame.SetRecord(&record) != nil {
				continue
			}
			own := frame.Record()
			if err := frame.SetRecord(&own); err != nil || own.Type != record.Type || own.Valid != record.Valid || frame.Record().String() != own.String() {
				t.Fatalf("it gives %v: %v", own, err)
			}
		}
	})
}
