package main

import (
	"encoding/binary"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/textio"
)

const g7231Shape = "-n 30 -k 6 --max-amplitude 1 --grids 2"

// second makes a second of the sample the file second.wav.
func (d *desk) second() {
	file := slices.Concat(d.speech[:44], d.speech[4044:20044])
	binary.LittleEndian.PutUint32(file[40:], 16000)
	d.write("second.wav", file)
}

func TestAnyCodeGoesThereAndBack(t *testing.T) {
	d := newDesk(t)
	d.second()
	input := testsignal.FromPCM(d.pcm("second.wav"))
	for flags, want := range map[string]struct {
		rate     int
		mentions []string
	}{
		g7231Shape:                             {8000, []string{"1.00 s at 6933 bit/s", "with the file's overhead", "4 × 26     3467", "208     6933"}},
		"--code amr-wb-36 --sample-rate 16000": {16000, []string{"15667 bit/s", "24 ms at 16000 Hz"}},
		"--tracks 1,1,2 --track-slots 0,5,10/1,6,11/2,3,4,7,8,9 --effort fast": {8000, []string{"16 subframes of 12 samples"}},
		"--amplitudes 2,1,1/1,1,1,1 -n 40 --sample-rate 11025 --effort fast":   {11025, nil},
	} {
		d.run("encode -f second.wav "+flags, 0, want.mentions...)
		d.run("decode -f second.pulse -o heard.wav", 0, "1.00 s")
		heard := d.read("heard.wav")
		// A shift by one sample would cost most of the SNR.
		snr := input.SNR(testsignal.FromPCM(d.pcm("heard.wav")))
		if rate := int(binary.LittleEndian.Uint32(heard[24:])); rate != want.rate || len(heard) != 44+2*rate || snr < 7 {
			t.Errorf("%s gives %d bytes at %d Hz, with an SNR of %.1f dB", flags, len(heard), rate, snr)
		}
	}
	d.run("encode -f second.wav "+g7231Shape, 0)
	d.run("decode -f --raw second.pulse", 0)
	piped, _ := d.check(d.shell(`cat second.wav | "$PULSECODE" encode - `+g7231Shape+` | "$PULSECODE" decode --raw -`), 0)
	if piped != string(d.read("second.raw")) {
		t.Error("pipes give other samples than files")
	}
	d.run("encode --raw second.raw --sample-rate 16000 -k 2 --max-amplitude 1 -o fast.pulse", 0, "0.50 s")

	file := d.read("second.pulse")
	file[300] ^= 1
	d.write("hole.pulse", file)
	d.run("decode hole.pulse", exitFailure, "frames 0 to 19 are lost, from 0.00 s to 0.60 s")
	if len(d.pcm("hole.wav")) != len(input) {
		t.Error("damage has changed the length")
	}
}

// What inspect prints is what rank takes.
func TestInspectGivesTheCodesOwnIndices(t *testing.T) {
	d := newDesk(t)
	d.second()
	for code, grids := range map[string]int{"--code pulses -n 30 -k 6 --max-amplitude 1": 2, "--code mpvq -n 80 -k 20": 1, "--code amr-nb-35": 1} {
		d.run(fmt.Sprint("encode -f second.wav --effort fast --grids ", grids, " ", code), 0)
		var vectors, answers strings.Builder
		subframes, onGrid := 0, map[int]bool{}
		for records := json.NewDecoder(strings.NewReader(d.run("inspect --json second.pulse", 0, code))); records.More(); {
			var frame struct {
				Subframes []struct {
					Index                         string
					Grid                          int
					Positions, Values, Parameters []int
				}
			}
			if err := records.Decode(&frame); err != nil {
				t.Fatal(err)
			}
			for _, sub := range frame.Subframes {
				for i, position := range sub.Positions {
					if position%grids != sub.Grid {
						t.Fatalf("%s: %+v has a pulse off its grid", code, sub)
					}
					fmt.Fprintf(&vectors, "%d:%d ", position/grids, sub.Values[i])
				}
				if sub.Parameters != nil {
					sub.Index = textio.Format(sub.Parameters)
				}
				fmt.Fprintln(&vectors)
				fmt.Fprintln(&answers, sub.Index)
				subframes, onGrid[sub.Grid] = subframes+1, true
			}
		}
		if got := d.feed("rank --sparse "+code, vectors.String(), 0); got != answers.String() || len(onGrid) != grids {
			t.Errorf("%s: rank gives %.100q, and inspect %.100q, on %d grids", code, got, &answers, len(onGrid))
		}
		rows, err := csv.NewReader(strings.NewReader(d.run("inspect --csv second.pulse", 0))).ReadAll()
		if err != nil || len(rows) != 1+subframes || slices.Contains(rows[0], "grid") != (grids > 1) || slices.Contains(rows[0], "index") == strings.Contains(code, "mpvq") {
			t.Errorf("%s: %d rows for %d subframes, %v", code, len(rows), subframes, err)
		}
	}
	d.run("encode -f second.wav --effort fast --code amr-nb-35", 0)
	d.expect(d.run("inspect second.pulse", 0), "index  pulses", "0.025     lsf", "8000 samples (1.00 s), 40 frames at 11840 bit/s, made with --code amr-nb-35")
}

func TestAnalyzeAndCompareTakeGridsAndRates(t *testing.T) {
	d := newDesk(t)
	d.second()
	d.expect(d.run("analyze second.wav --sample-rate 16000 -o heard.wav "+g7231Shape, 0), "267 blocks", "on one of 2 grids", "7200")
	if heard := d.read("heard.wav"); len(heard) != 44+2*16000 {
		t.Errorf("the resynthesis has %d bytes", len(heard))
	}
	d.expect(d.run("analyze second.wav --json "+g7231Shape, 0), `"grid":0`, `"grid":1`)
	d.run("compare second.wav --effort fast --code amr-wb-36 --sample-rate 16000", 0)
	d.expect(string(d.read("second.html")), "at 16 kHz", "--code amr-wb-36 --sample-rate 16000", "<kbd>6</kbd> Your code", "0 to 8 kHz")
}

func TestFlagsThatDoNotFitACodeAreWrongUsage(t *testing.T) {
	d := newDesk(t)
	for line, reason := range map[string]string{
		"encode -k 6 --rate 6400":                   "follows from its shape",
		"encode --code amr-nb-35 --dtx":             "every frame has the same width",
		"encode --code amr-nb-35 -n 40":             "has its own shape",
		"encode --code combination -n 30 -k 6":      "no signed pulses",
		"encode --sample-rate 7999":                 "give 8000 to 48000",
		"encode --grids 0":                          "give 1 or more",
		"encode -n 600 --grids 2":                   "at most 1024 samples",
		"encode --track-slots 0,1/2":                "needs -n and --tracks",
		"compare --code stacked -n 4 -k 5000":       "at most 4096",
		"analyze --code stacked -n 4 -k 5000":       "the limit is 4096",
		"analyze -n 600 --grids 2":                  "at most 1024 samples",
		"compare --sample-rate 48000 --duration 60": "0.02 to 50 seconds",
	} {
		d.run(line+" speech.wav", exitUsage, reason)
	}
	if d.files() != "speech.wav" {
		t.Errorf("wrong usage has left %s", d.files())
	}
}
