package main

import (
	"os"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// hardShapes are signed codes of up to 32 bits and 8 pulses. Each is as large as it can be in some way.
var hardShapes = []string{
	"stacked -n 29 -k 8", "stacked -n 109 -k 5", "stacked -n 283 -k 4", "stacked -n 880 -k 3",
	"pulses -n 8 -k 8 --max-amplitude 8", "pulses -n 9 -k 8 --max-amplitude 6", "pulses -n 4 -k 4 --max-amplitude 128",
	"pulses -n 3 -k 3 --max-amplitude 812", "pulses -n 2 -k 2 --max-amplitude 32767", "pulses -n 127 -k 4 --max-amplitude 2",
	"pulses -n 490 -k 3 --max-amplitude 3", "pulses -n 800 -k 2 --max-amplitude 57",
	"pvq -n 29 -k 8", "mpvq -n 29 -k 8", "pvq -n 283 -k 4", "mpvq -n 880 -k 3",
	"tracks -n 64 --tracks 1,1,1,1,1,1,1,1", "tracks -n 48 --tracks 3,1,1,1,1,1", "tracks -n 34 --tracks 4,4", "tracks -n 46 --tracks 7,1", "tracks -n 38 --tracks 6,2",
	"tracks -n 512 --tracks 1,1,1,1", "tracks -n 400 --tracks 3,1", "tracks -n 860 --tracks 2,1", "tracks -n 158 --tracks 4,1",
	"tracks --tracks 3,3,2 --track-slots 0,1,5,10,15,20,25,30,35,39/2,6,11,16,21,26,31,36,37,38/3,4,7,8,9,12,13,14,17,18,19,22,23",
	"codebook -n 10 --amplitudes 1,2,3,4,5,6,7,8/8,8,8,8,1,1,1,1/3,2,1",
}

// The simulator counts the same cycles on every machine, so this is no timed test.
func TestTheFiguresOfTheManual(t *testing.T) {
	testenv.Program(t, "avr-gcc")
	testenv.Program(t, "simavr")
	b, err := newBench(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	measure := func(shape string) figures {
		f, err := b.measure(shape)
		if err != nil {
			t.Fatalf("%s: %v", shape, err)
		}
		return f
	}
	for _, shape := range hardShapes {
		if f := measure(shape); f.bits > 32 || max(f.rank, f.unrank) > 10_000 || f.flash > 5000 {
			t.Errorf("%s\n%s\nwant at most 32 bits, 10000 cycles and 5000 bytes", heading, f.row())
		}
	}

	manual, err := os.ReadFile("../../docs/designing.md")
	if err != nil {
		t.Fatal(err)
	}
	version, err := b.run("avr-gcc -dumpversion")
	if err != nil || !strings.Contains(string(manual), "avr-gcc "+strings.TrimSpace(version)) {
		t.Logf("the manual's table is of another compiler than %s: %v", version, err)
		return
	}
	for _, shape := range manualShapes {
		if row := measure(shape).row(); !strings.Contains(string(manual), row) {
			t.Errorf("the manual lacks the row\n%s", row)
		}
	}
}
