package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/png"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestTheManualsDesigner(t *testing.T) {
	d := newDesk(t)
	testenv.Program(t, "cc")
	const page = "docs/designing.md"
	d.write("samples/speech.wav", d.read("speech.wav"))
	got, _ := d.check(d.script(strings.Join(blocks(t, page, "sh"), "")), 0)
	d.expect(got, "ok    rank --code tracks", "ok    unrank --code tracks")
	for _, shown := range regexp.MustCompile("(?s)```\n\n```\n(.*?)```").FindAllStringSubmatch(string(testenv.ReadFile(t, "../../"+page)), -1) {
		d.expect(got, shown[1])
	}
	d.expect(got, "0,1,2,3,4\n0,1,3,6,10\n0,1,4,10,20\n")
	d.expect(string(d.read("trellis.svg")), "<svg")
}

func TestWhatFitsDoesFitAndNoMore(t *testing.T) {
	d := newDesk(t)
	bitsOf := func(flags string) int {
		lines := strings.Split(strings.TrimSpace(d.run("size "+flags, 0)), "\n")
		column := strings.Index(lines[0], "bits")
		bits, _ := strconv.Atoi(strings.Fields(lines[1][column:])[0])
		return bits
	}
	for _, line := range strings.Split(strings.TrimSpace(d.run("size --bits 37 -n 50", 0)), "\n")[1:] {
		var pulses, bits, unused int
		flags := strings.Join(strings.Fields(line)[3:], " ")
		if _, err := fmt.Sscan(line, &pulses, &bits, &unused); err != nil || bits+unused != 37 || unused < 0 || bitsOf(flags) != bits {
			t.Errorf("%s: size says %d bits, %v", line, bitsOf(flags), err)
		}
		if strings.Contains(flags, "stacked") && bitsOf(fmt.Sprint("--code stacked -n 50 -k ", pulses+1)) <= 37 {
			t.Errorf("%s: one more pulse fits", line)
		}
	}
	d.run("size --bits 24", exitUsage, "-n")
}

func TestExportTable(t *testing.T) {
	d := newDesk(t)
	d.run("export table --code combination -n 7 -k 3 -o t.png", 0)
	if picture, err := png.Decode(bytes.NewReader(d.read("t.png"))); err != nil || picture.Bounds().Dx() < 200 {
		t.Errorf("the picture: %v", err)
	}
	d.run("export table --code multiset -n 3 -k 2 -o t.csv", 0)
	d.expect(string(d.read("t.csv")), "0,1,2\n0,1,3\n")
	d.run("export table --code combination -n 7 -k 3 -o t.csv", exitFailure, "--force")
	d.run("export table --code combination -n 7 -k 3 -o t.txt", exitUsage, ".csv")
	d.run("export table --code pvq -n 7 -k 3", exitUsage, "trellis")
}

func TestExportCWritesAllOrNothing(t *testing.T) {
	d := newDesk(t)
	const export = "export c --code stacked -n 8 -k 3 -o out/ --name "
	for _, name := range []string{"3a", "a-b", "../a", "int", "é"} {
		d.run(export+name, exitUsage, "identifier")
	}
	d.write("out/a_main.c", []byte("mine"))
	d.run(export+"a", exitFailure, "--force")
	if err := os.Mkdir(d.path("out/b_main.c"), 0o777); err != nil {
		t.Fatal(err)
	}
	d.run(export+"b --force", exitFailure, "b_main.c")
	if left, _ := os.ReadDir(d.path("out")); len(left) != 2 || string(d.read("out/a_main.c")) != "mine" {
		t.Errorf("the failures leave %v", left)
	}
	d.run(export+"a --force", 0)
	d.expect(string(d.read("out/a_main.c")), "a_unrank")
}

func TestExportCWarnsOfANameThatHidesAStandardHeader(t *testing.T) {
	newDesk(t).run("export c --code pvq -n 8 -k 3 -o out/ --name stdint", 0, "stdint.h: warning", "include path")
}

func TestTheCompactFormIsOnlyForHeaders(t *testing.T) {
	d := newDesk(t)
	const export = "export vectors --code pvq -n 4 -k 2 "
	d.run(export+"--compact -o a.tsv", exitUsage, "-o cases.h")
	d.run(export+"--max-bytes 0 -o a.h", exitUsage, "above 0")
	d.run(export+"--max-bytes 100 -o a.h", 0)
	d.expect(string(d.read("a.h")), "--max-bytes 100", "To fit, it has only")
}

func TestAnalyzeManyFiles(t *testing.T) {
	d := newDesk(t)
	const code = " --code stacked -n 40 -k 3"
	snr := func(report string) (dB float64) {
		_, figure, _ := strings.Cut(report, "SNR:")
		_, _ = fmt.Sscan(figure, &dB)
		return dB
	}
	d.write("copy.wav", d.read("speech.wav"))
	d.write("bad.wav", []byte("no sound"))
	alone := snr(d.run("analyze speech.wav"+code, 0))
	report := d.run("analyze speech.wav bad.wav copy.wav"+code, exitFailure, "bad.wav")
	line := fmt.Sprintf("921 blocks %.2f dB", alone)
	d.expect(strings.Join(strings.Fields(report), " "), "speech.wav "+line+" copy.wav "+line+" Total of 2 files: 1842 blocks")
	if total := snr(report); math.Abs(total-alone) > 0.01 || alone < 3 {
		t.Errorf("%g dB alone and %g dB twice", alone, total)
	}

	records, summary := d.check(d.command("analyze speech.wav copy.wav --pitch --json"+code), 0)
	var record struct {
		File      string
		Lag       int
		PitchGain *float64 `json:"pitch_gain"`
	}
	err := json.Unmarshal([]byte(strings.Split(records, "\n")[921]), &record)
	if err != nil || record.File != "copy.wav" || record.Lag < 20 || record.PitchGain == nil || snr(summary) < alone+2 {
		t.Errorf("with the predictor: %+v, %v, and %g dB after %g", record, err, snr(summary), alone)
	}
	d.run("analyze speech.wav copy.wav -o both.wav", exitUsage, "one input")
	d.run("analyze speech.wav -", exitUsage, "standard input")
}
