//go:build unix

package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

func TestAnOpenDescriptorIsWrittenThrough(t *testing.T) {
	d := newDesk(t)
	coded := d.run("encode speech.wav -o -", 0)
	d.check(d.shell(`echo old > log; ln -s /dev/stdout link
		"$PULSECODE" encode speech.wav -f -o /dev/stdout >> log && "$PULSECODE" encode speech.wav -o link >> log &&
		"$PULSECODE" encode speech.wav -o /dev/fd/7 7>> log`), 0)
	if string(d.read("log")) != "old\n"+coded+coded+coded {
		t.Errorf("the log has %d bytes", len(d.read("log")))
	}
	d.check(d.shell(`"$PULSECODE" encode speech.wav -o /dev/fd/3 3>&-`), exitFailure, "not open")
	if d.run("analyze speech.wav -o /dev/stdout", 0) != d.run("analyze speech.wav -o -", 0) {
		t.Error("the report is mixed into the audio")
	}
}

func TestAnIgnoredInterruptStaysIgnored(t *testing.T) {
	d := newDesk(t)
	d.check(d.shell(`mkfifo in; "$PULSECODE" encode in -o out.pulse &
		{ cat speech.wav; kill -INT $!; } > in; wait $!`), 0)
	d.expect(d.files(), "out.pulse")
}

func TestQuitLeavesNoFile(t *testing.T) {
	d := newDesk(t)
	// With job control, a command in the background does not ignore the signal.
	status, stderr := d.check(d.shell(`set -m; mkfifo in; "$PULSECODE" encode in -o out.pulse &
		{ cat speech.wav | head -c 70000; until ls -A | grep -q tmp; do sleep 0.01; done; kill -QUIT $!; wait $! || echo $? >&3; } 3>&1 > in`), 0)
	if status != "131\n" || d.files() != "in speech.wav" || strings.Contains(stderr, "goroutine") {
		t.Errorf("the status is %s, and it leaves %s: %s", status, d.files(), stderr)
	}
}

func TestAClosedPipeAlwaysEndsTheSameWay(t *testing.T) {
	d := newDesk(t)
	statuses, stderr := d.check(d.shell(`for _ in {1..20}; do
		yes 5 | "$PULSECODE" unrank --code combination -n 30 -k 6 | head -1 > /dev/null; echo -n "${PIPESTATUS[1]} "; done`), 0)
	if statuses != strings.Repeat("141 ", 20) || strings.Contains(stderr, "pulsecode") {
		t.Errorf("%s: %s", statuses, stderr)
	}
}

func TestEveryFailedWriteIsAFailure(t *testing.T) {
	d := newDesk(t)
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	d.run("encode speech.wav", 0)
	for _, line := range []string{
		"verify", "codes", "size --code g729-17", "--help", "--version", "completion bash", "inspect speech.pulse", "analyze speech.wav",
		"unrank --code pvq -n 3 -k 2 0", "decode speech.pulse -o -",
	} {
		d.check(d.shell(`"$PULSECODE" `+line+" > /dev/full"), exitFailure, "no space left")
	}
}

func TestAnyFileNameGivesAWellFormedPlot(t *testing.T) {
	d := newDesk(t)
	const name = "caf\xe9\x01<&>.wav"
	if os.WriteFile(d.path(name), d.speech, 0o666) != nil {
		t.Skip("this file system takes only UTF-8 names")
	}
	d.run("analyze "+name+" --plot p.svg --duration 10", 0)
	var err error
	for svg := xml.NewDecoder(bytes.NewReader(d.read("p.svg"))); err == nil; {
		_, err = svg.Token()
	}
	if !errors.Is(err, io.EOF) || len(d.read("p.svg")) > 300_000 {
		t.Errorf("%d bytes, %v", len(d.read("p.svg")), err)
	}
}
