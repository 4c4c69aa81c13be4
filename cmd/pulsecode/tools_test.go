package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/png"
	"io/fs"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/testvectors"
)

func TestRankAndUnrank(t *testing.T) {
	d := newDesk(t)
	for _, c := range [][3]string{
		{"combination --order lex -n 30 -k 6", "5 7 8 15 17 25", "426425"},
		{"combination -n 30 -k 6", "2 3 9 12 17 19", "33904"},
		{"combination -n 5 -k 0", "", "0"},
		{"multiset -n 20 -k 5", "1 1 10 12 16", "17091"},
		{"multilevel --counts 4,2,3", "0 2 2 0 1 0 2 1 0", "304"},
		{"repeats -n 20 --category 1,2,2", "0 2 2 18 18", "2605"},
		{"category -n 20 -k 5", "0 5 7 13 13", "19267"},
		{"composition -n 5 -k 8", "2 0 3 1 2", "304"},
		{"pulses -n 2 -k 1 --max-amplitude 3", "0 -3", "11"},
		{"stacked -n 2 -k 2", "-2 0", "6"},
		{"pvq -n 2 -k 100", "-43 57", "314"},
		{"codebook -n 10 --amplitudes 2,1,1,1,1,1", "1 0 -2 0 1 1 0 -1 0 1", "16495"},
	} {
		if index, vector := d.run("rank --code "+c[0]+" "+c[1], 0), d.run("unrank --code "+c[0]+" "+c[2], 0); index != c[2]+"\n" || vector != c[1]+"\n" {
			t.Errorf("%s: %q and %q", c[0], index, vector)
		}
	}
	const pvq = " --code pvq -n 2 -k 1"
	if got := d.feed("rank"+pvq, "\uFEFF# four\r\n1,0\r\n\r\n0\t-1\r\n1 1\r\n0 1\r\n", exitFailure, "line 5: invalid vector"); got != "0\n2\n" {
		t.Errorf("the answers before a bad line are %q", got)
	}
	d.feed("unrank"+pvq, "0\n4\n", exitFailure, "line 2", "outside 0 to 3")
	d.run("unrank"+pvq+" -1", exitFailure, "-1 is outside")
}

func TestInspect(t *testing.T) {
	d := newDesk(t)
	stream, _ := fs.ReadFile(testvectors.Embedded(), "g7231/edges.g7231")
	records, _ := fs.ReadFile(testvectors.Embedded(), "g7231/edges.jsonl")
	d.write("a.RCO", stream)
	d.write("a.bin", stream)
	d.write("cut.g723", append(bytes.Clone(stream[:24]), 0, 0))
	d.write("asterisk", append([]byte{0, 0, 0, 0, 0, 24}, stream[:24]...))
	d.sameRecords(d.run("inspect --json a.RCO", 0, "invalid frame"), string(records))
	d.sameRecords(d.feed("inspect --json --format g7231 -", string(stream), 0), string(records))
	d.expect(d.run("inspect a.RCO", 0), "+0 +2 +4 +6 +8 +10", "invalid", "63 frames (1.89 s): 31 at 6.3 kbit/s")
	d.expect(d.run("inspect asterisk", 0), "(Asterisk), 1 frame ")
	d.expect(d.run("inspect cut.g723", exitFailure, "frame 1 at byte 24"), "1 frame ")
	if table := d.run("inspect a.bin", exitFailure, "--format g7231") + d.run("inspect speech.wav", exitFailure, "holds PCM"); table != "" {
		t.Errorf("other files give the table %q", table)
	}
	d.run("decode a.RCO", exitFailure, "does not turn into audio")

	d.run("encode speech.wav -o coded", 0)
	d.expect(d.run("inspect coded", 0), "36803 samples (4.60 s), 231 frames at 6400 bit/s")
	var record struct {
		Frame     int
		Subframes [2]struct {
			Index             string
			Positions, Values []int
		}
	}
	if err := json.Unmarshal([]byte(strings.Split(d.run("inspect --json coded", 0), "\n")[50]), &record); err != nil || record.Frame != 50 {
		t.Fatal(record, err)
	}
	sub, vector := record.Subframes[1], make([]int, 80)
	for i, position := range sub.Positions {
		vector[position] = sub.Values[i]
	}
	d.expect(d.feed("rank --code stacked -n 80 -k 7", fmt.Sprint(vector), 0), sub.Index+"\n")
}

func TestAnalyze(t *testing.T) {
	d := newDesk(t)
	report := d.run("analyze speech.wav -n 30 -k 6 --max-amplitude 1 -o again.wav --plot p.png", 0)
	snr := testsignal.FromPCM(d.pcm("speech.wav")).SNR(testsignal.FromPCM(d.pcm("again.wav")))
	d.expect(strings.Join(strings.Fields(report), " "), "1227 blocks", fmt.Sprintf("SNR: %.2f dB", snr), "positions 20 30", "amplitudes 26 36")
	if picture, err := png.Decode(bytes.NewReader(d.read("p.png"))); err != nil || picture.Bounds().Dx() < 800 {
		t.Errorf("the plot: %v", err)
	}

	lines := strings.Split(strings.TrimSpace(d.run("analyze speech.wav --json --plot p.svg --start 2 --duration 0.05", 0, "SNR")), "\n")
	var record struct {
		Positions, Values []int
		Index             string
		Block, Start      int
		LPC               []float32
	}
	if err := json.Unmarshal([]byte(lines[460]), &record); err != nil || len(lines) != 461 || record.Start != 36800 || len(record.Positions) != 10 || len(record.LPC) != 11 {
		t.Errorf("%d blocks, the last %+v, %v", len(lines), record, err)
	}
	d.expect(string(d.read("p.svg")), "resynthesis", ">2.025<")
	d.run("analyze speech.wav --plot late.png --start 9 -o late.wav", exitFailure, "the recording has 4.600 s")
	if strings.Contains(d.files(), "late") {
		t.Errorf("a failure leaves %s", d.files())
	}
}

func TestVerify(t *testing.T) {
	d := newDesk(t)
	d.expect(d.run("verify", 0, "87 passed, 0 failed"), "stacked.tsv: ")
	d.run("verify .", exitFailure, "0 passed")
	d.write("mine/good.tsv", []byte("combination\tlex\tn=5 k=3\t0 2 4\t4\n"))
	d.run("verify mine", 0)
	d.run("verify mine missing", exitFailure, "1 passed, 1 failed")
	d.write("mine/bad.tsv", []byte("combination\tlex\tn=5 k=3\t0 2 4\t5\n"))
	d.expect(d.run("verify mine/bad.tsv", exitFailure), "FAIL", "line 1", "expected 5", "ours     4")
}
