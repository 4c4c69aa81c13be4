package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/testvectors"
)

// vector returns one of the built-in files.
func (d *desk) vector(name string) []byte {
	data, err := fs.ReadFile(testvectors.Embedded(), name)
	if err != nil {
		d.Fatal(err)
	}
	return data
}

func lines(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

// forBuilding matches the keys that only serve to build a frame again.
var forBuilding = regexp.MustCompile(`,"(codec|bytes|spare|lag_code)":("[^"]*"|\d+)`)

// ofBadParity matches what inspect shows of an invalid frame, and the vectors leave out.
var ofBadParity = regexp.MustCompile(`("valid":false),"(lsp|backward)".*`)

// sameRecords compares JSON Lines without the help of package framejson.
func (d *desk) sameRecords(got, want string) {
	d.Helper()
	ours, theirs := lines(ofBadParity.ReplaceAllString(forBuilding.ReplaceAllString(got, ""), "$1}")), lines(want)
	if len(ours) != len(theirs) {
		d.Fatalf("%d records, want %d", len(ours), len(theirs))
	}
	for i := range ours {
		if ours[i] == theirs[i] {
			continue
		}
		var a, b map[string]any
		if json.Unmarshal([]byte(ours[i]), &a) != nil || json.Unmarshal([]byte(theirs[i]), &b) != nil || !reflect.DeepEqual(a, b) {
			d.Fatalf("%s\nwant %s", ours[i], theirs[i])
		}
	}
}

func (d *desk) records(text string) (records []framejson.Record) {
	for _, line := range lines(text) {
		record, err := framejson.Parse([]byte(line))
		if err != nil {
			d.Fatal(err)
		}
		records = append(records, record)
	}
	return records
}

func TestEveryRealStreamMatchesItsRecordsAndPacksBack(t *testing.T) {
	d := newDesk(t)
	for _, path := range slices.Concat(testenv.Shared(t, "frames/*/*"), testenv.Shared(t, "g7231/*.?CO")) {
		extension := filepath.Ext(path)
		if extension == ".jsonl" || extension == ".tsv" {
			continue
		}
		stream := testenv.ReadFile(t, path)
		d.write("in"+extension, stream)
		records := d.run("inspect --json in"+extension, 0)
		d.sameRecords(records, string(testenv.ReadFile(t, strings.TrimSuffix(path, extension)+".jsonl")))
		out := "out" + strings.Replace(extension, ".br012", ".bit", 1)
		d.feed("pack - -f -o "+out, records, 0)
		if !bytes.Equal(d.read(out), stream) {
			t.Errorf("%s packs to other bytes", path)
		}
	}
}

func TestTablesAndSummaries(t *testing.T) {
	d := newDesk(t)
	for name, parts := range map[string][]string{
		"amr/two-channels.amr": {"channel type", "first of a pause", "AMR in 2 channels, 8 frames (0.08 s): 2 at 12.2 kbit/s, 2 at 4.75 kbit/s, 2 SID, 2 untransmitted; 2 invalid; 1 pause (0.08 s)"},
		"amr/wideband.awb":     {"lowpass gains high  pulses", "x2 ", "AMR-WB, 24 frames (0.48 s): 2 at 23.85", "2 lost; 9 invalid; 2 pauses (0.12 s)"},
		"g729/serial.bit":      {" invalid\n", "G.729 (serial), 9 frames (0.09 s): 4 at 11.8 kbit/s, 1 at 8 kbit/s, 1 at 6.4 kbit/s, 1 SID"},
	} {
		d.expect(d.feed("inspect -", string(d.vector(name)), 0, "warning: frame"), parts...)
	}
}

func TestCSVHasARowForEachSubframeAndANumberInEachCell(t *testing.T) {
	d := newDesk(t)
	d.run("encode speech.wav --rate 12000 --dtx -o a.pulse", 0)
	names := []string{"amr/narrowband.amr", "amr/wideband.awb", "amr/two-channels.amr", "g729/serial.bit", "g7231/random.g7231"}
	for _, name := range names {
		d.write(name, d.vector(name))
	}
	for _, name := range append(names, "a.pulse") {
		rows, err := csv.NewReader(strings.NewReader(d.run("inspect --csv "+name, 0, name+": "))).ReadAll()
		if err != nil {
			t.Fatal(name, err)
		}
		// Both sides are put as the frame, the subframe, the lag, the positions and the values.
		var got, want []string
		for _, row := range rows[1:] {
			cells := map[string][]float64{}
			for i, cell := range row {
				if number, err := strconv.ParseFloat(cell, 64); err == nil {
					key := strings.TrimRight(rows[0][i], "_0123456789")
					cells[key] = append(cells[key], number)
				} else if cell != "" {
					t.Fatalf("%s: the cell %q", name, cell)
				}
			}
			lag := append(cells["lag"], 0)[0] // a frame that fails its parity has none
			got = append(got, fmt.Sprint(cells["frame"][0], cells["subframe"][0], lag, cells["position"], append(cells["value"], cells["sign"]...)))
		}
		for _, line := range lines(d.run("inspect --json "+name, 0)) {
			var frame struct {
				Frame     int
				Subframes []struct {
					Lag                      float64
					Positions, Values, Signs []int
				}
			}
			if err := json.Unmarshal([]byte(line), &frame); err != nil {
				t.Fatal(err)
			}
			for i, sub := range frame.Subframes {
				want = append(want, fmt.Sprint(frame.Frame, i, sub.Lag, sub.Positions, append(sub.Values, sub.Signs...)))
			}
		}
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: %.300s, want %.300s", name, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
}

func TestQuirksOfRealFiles(t *testing.T) {
	d := newDesk(t)
	wide := string(d.vector("amr/wideband.awb"))
	bare := strings.TrimPrefix(wide, "#!AMR-WB\n")
	for _, c := range []struct {
		name, flags, content string
		frames, status       int
		message              string
	}{
		{"wide.amr", "", wide, 24, 0, "AMR-WB, 24"},
		{"wide.g729", "", wide, 24, 0, "AMR-WB, 24"},
		{"wide.amr", "--format amr", wide, 24, 0, "AMR-WB, 24"},
		{"joined.amr", "", wide + wide, 48, 0, "AMR-WB, 48"},
		{"bare.awb", "", bare, 0, exitFailure, "--format amr or --format amr-wb"},
		{"bare", "--format amr-wb", bare, 24, 0, "AMR-WB, 24"},
		{"cut.amr", "", wide[:30], 1, exitFailure, "frame 1 at byte 27"},
		{"chat.amr", "", "\x02#!SILK_V3", 0, exitFailure, "SILK"},
		{"memo", "", "\x00\x00\x00\x18ftyp3gp4", 0, exitFailure, "3GP"},
		{"serial.g729", "", string(d.vector("g729/serial.bit")), 9, 0, "(serial)"},
		{"swapped.bit", "", "\x6b\x21\x00\x00", 0, exitFailure, "big-endian"},
		{"foreign.g729", "", string(d.speech[8000:9000]), 100, 0, "may not be G.729"},
	} {
		d.write(c.name, []byte(c.content))
		if got := strings.Count(d.run("inspect --json "+c.flags+" "+c.name, c.status, c.message), "\n"); got != c.frames {
			t.Errorf("%s: %d frames, want %d", c.name, got, c.frames)
		}
	}
	for _, command := range []string{"encode ", "decode "} {
		for name, what := range map[string]string{"wide.amr": "AMR-WB", "bare.awb": "AMR", "serial.g729": "serial G.729", "foreign.g729": "G.729"} {
			d.run(command+name, exitFailure, what, "pulsecode inspect")
		}
		d.run(command+"chat.amr", exitFailure, "SILK")
	}
}

func TestPackLearnsTheHeaderFromTheRecords(t *testing.T) {
	d := newDesk(t)
	record := func(keys string) string { return `{"type":"untransmitted"` + keys + "}\n" }
	channels := func(numbers ...int) (text string) {
		for _, number := range numbers {
			text += record(fmt.Sprint(`,"channel":`, number))
		}
		return text
	}
	for _, c := range [][3]string{
		{"amr", record(""), "#!AMR\n|"},
		{"amr-wb", record(""), "#!AMR-WB\n|"},
		{"amr", record(`,"codec":"amr-wb"`) + record(""), "#!AMR-WB\n||"},
		{"amr", channels(0, 0), "#!AMR_MC1.0\n\x00\x00\x00\x01||"},
		{"amr", channels(0, 1, 2), "#!AMR_MC1.0\n\x00\x00\x00\x03|||"},
		{"amr", "\uFEFF" + strings.ReplaceAll(channels(0, 1, 0, 1), "\n", "\r\n\r\n"), "#!AMR_MC1.0\n\x00\x00\x00\x02||||"},
	} {
		if got := d.feed("pack - -o - --format "+c[0], c[1], 0); got != c[2] {
			t.Errorf("%s gives %q", c[1], got)
		}
	}
	d.feed("pack - -o - --format amr", channels(0, 1, 0), 0, "end before the last of the 2 channels")
	d.feed("pack - -o - --format amr", "", 0, "no records")
	for _, c := range [][3]string{
		{"amr", channels(1), `line 1: "channel" is 1 out of turn`},
		{"amr", channels(0, 1, 0, 0), `line 4: "channel" is 0 out of turn`},
		{"amr", channels(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), "line 16"},
		{"amr", channels(0) + record(""), "line 2: either all"},
		{"amr", record("") + `{"type":"lost"}`, "line 2: this frame of type lost is AMR-WB"},
		{"awb", record(`,"codec":"amr"`), "the file is AMR-WB"},
		{"g729", record(""), "needs a serial file"},
		{"bit", record(`,"note":1`), `line 1: stray key: no record has "note"`},
		{"bit", channels(0, 1), "line 2"},
		{"g7231", record("") + `{"type":`, "line 2: want one JSON object on each line"},
	} {
		d.feed("pack - -o out."+c[0], c[1], exitFailure, c[2])
	}
	if d.files() != "speech.wav" {
		t.Errorf("failures leave %s", d.files())
	}
}

func TestFFmpegPlaysChangedPulses(t *testing.T) {
	const edited = 40
	d := newDesk(t)
	for _, c := range []struct {
		stream, demuxer string
		frameSamples    int
	}{{"amr-12.2.amr", "amr", 160}, {"amr-wb-23.85.awb", "amr", 320}, {"g729-8.g729", "g729", 80}} {
		d.write(c.stream, testenv.ReadFile(t, testenv.Shared(t, "frames/streams/"+c.stream)[0]))
		records := d.records(d.run("inspect --json "+c.stream, 0))
		sub := &records[edited].Subframes[0]
		sub.Parameters = nil
		for i := range *sub.Values {
			(*sub.Values)[i] *= -1
		}
		var text string
		for _, record := range records {
			text += record.String() + "\n"
		}
		d.feed("pack - -o new-"+c.stream, text, 0)

		play := func(name string) []byte {
			return testenv.Run(t, "ffmpeg", "-v", "error", "-xerror", "-f", c.demuxer, "-i", d.path(name), "-f", "s16le", "-")
		}
		before, after := play(c.stream), play("new-"+c.stream)
		same := 0
		for same < min(len(before), len(after)) && before[same] == after[same] {
			same++
		}
		if frameBytes := 2 * c.frameSamples; len(after) != len(records)*frameBytes || same/frameBytes != edited {
			t.Errorf("%s: %d bytes of sound change from frame %d on, want %d", c.stream, len(after), same/frameBytes, edited)
		}
	}
}
