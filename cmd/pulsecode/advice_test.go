package main

import (
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// follow runs the command that a message ends with, from its first word on.
func (d *desk) follow(message, program string) string {
	d.Helper()
	at := strings.Index(message, program+" -")
	testenv.Program(d, program)
	if at < 0 {
		d.Fatalf("no command in: %s", message)
	}
	line, _, _ := strings.Cut(message[at:], "\n")
	stdout, _ := d.check(d.shell(`pulsecode() { "$PULSECODE" "$@"; }; `+line), 0)
	return stdout
}

func TestEverySuggestedConversionWorks(t *testing.T) {
	d := newDesk(t)
	testenv.Program(t, "sox")
	testenv.Program(t, "ffmpeg")
	d.check(d.shell(`set -e
		ffmpeg -v error -t 1 -i speech.wav -f mp3 -id3v2_version 0 mp3.raw ./-a:b\'s.mp3 -f adts aac a.flac a.m4a a.g722 \
			-c:a adpcm_ms converted.wav -c:a g723_1 -f wav g.wav
		sox speech.wav -t gsm gsm; cat speech.wav speech.wav > twice.wav`), 0)
	for _, name := range []string{"mp3.raw", "-a:b's.mp3", "aac", "a.flac", "a.m4a", "a.g722", "converted.wav", "gsm", "twice.wav"} {
		status := exitFailure
		if name == "twice.wav" {
			status = 0
		}
		_, message := d.check(d.command("encode -qf -o out -- "+name), status)
		d.follow(message, "ffmpeg")
		d.check(d.shell(`"$PULSECODE" encode -f converted-2.wav && rm converted-2.wav`), 0)
	}
	for _, script := range []string{`"$PULSECODE" encode g.wav`, `"$PULSECODE" encode - < a.m4a`} {
		if _, message := d.check(d.shell(script), exitFailure, "cannot read"); strings.Contains(message, "ffmpeg -") {
			t.Errorf("a command that may fail: %s", message)
		}
	}
}

func TestACaptureIsNamed(t *testing.T) {
	d := newDesk(t)
	d.write("a call.g723", testenv.ReadFile(t, sampleCall))
	d.write("new", []byte("\n\r\r\n and the rest of a pcapng file"))
	for _, line := range []string{"inspect new", "inspect --format g7231 new", "extract new", "encode new", "decode new"} {
		d.run(line, exitFailure, "packet capture")
	}
	d.run("decode a_call.g723", exitFailure, "pulsecode extract")
	d.expect(d.run("inspect a_call.g723", 0), "1 RTP stream, 1 with pulses")
}

func TestNumbersAreDecimalAndRowsAreNotLost(t *testing.T) {
	d := newDesk(t)
	d.expect(d.run("analyze speech.wav -n 010 -k 02", 0), "of 10 slots")
	d.run("encode speech.wav --channel 08 --jobs 09", exitFailure, "no such channel: 8")
	d.run("analyze speech.wav --plot p.svg --start 0x1p0", exitUsage, "number of seconds")
	const stacked = "rank --code stacked -n 4 -k 3"
	d.expect(d.feed(stacked, "0,(2),0,1\n#N/A,#N/A\n", exitFailure, "line 2: #N/A"), d.run(stacked+" 0 -2 0 1", 0))
	d.check(d.shell(`yes 1 | tr '\n' ' ' | "$PULSECODE" `+stacked), exitFailure, "line 1: it has too many values")
	if _, message := d.check(d.shell(`yes 1 2 | head -200000 | tr '\n' ' ' | "$PULSECODE" rank --code codebook -n 400000 --amplitudes 1`), exitFailure); len(message) > 300 {
		t.Errorf("a message of %d bytes", len(message))
	}
}
