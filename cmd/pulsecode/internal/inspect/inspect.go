// Package inspect lists the frames of .pulse files and of real streams.
package inspect

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/stream"
)

// Settings say what a file is, and how to list it. Without JSON and CSV, that is as a table.
type Settings struct {
	Console *console.Console
	// Kind is the name of a format, or input.KindUnknown.
	Kind         string
	OctetAligned bool
	JSON, CSV    bool
}

// A listing prints the frames of one file.
type listing struct {
	*Settings
	name   string
	out    *bufio.Writer
	json   *json.Encoder
	faulty bool // the exit status is 1
}

// Run lists the frames of a file.
func (s *Settings) Run(path string) error {
	l := &listing{Settings: s, name: input.Name(path), out: bufio.NewWriter(os.Stdout)}
	l.json = json.NewEncoder(l.out)
	err := l.list(path)
	if unwritten := l.out.Flush(); unwritten != nil {
		err = unwritten // it has also ended the reading, whose error only repeats it
	}
	switch {
	case err != nil:
		return console.Failed(fmt.Errorf("%s: %w", l.name, err))
	case l.faulty:
		return console.ErrReported
	}
	return nil
}

func (l *listing) list(path string) error {
	open := input.OpenBinary
	if stream.Lookup(l.Kind).IsRTP() {
		open = input.Open // payloads can be pasted into a terminal
	}
	in, err := open(path)
	if err != nil {
		return err
	}
	defer in.Close()
	r := bufio.NewReaderSize(flushingReader{in, l.out}, 1<<16)
	kind := l.Kind
	if kind == input.KindUnknown || input.ByMagic(r) == input.KindCapture {
		kind = input.KindOf(r, path)
	}
	var summary string
	switch kind {
	case input.KindUnknown:
		return errors.New("neither its content nor its name tells what it is; for bare frames give --format amr, amr-wb, g729 or " +
			"--format g7231, and for RTP payloads in hexadecimal one of those with -rtp")
	case input.KindCapture:
		return input.CaptureError(path, l.Kind, l.OctetAligned)
	case input.KindPulse:
		summary, err = l.listPulse(r)
	default:
		summary, err = l.listStream(r, stream.Lookup(kind))
	}
	switch {
	case err != nil:
	case l.JSON || l.CSV:
		err = l.out.Flush()
		l.Console.Summary(l.name + ": " + summary)
	default:
		fmt.Fprintf(l.out, "\n%s: %s\n", l.name, summary)
	}
	return err
}

// A flushingReader shows what is listed before it waits for more, so that a live stream can be watched.
type flushingReader struct {
	in  io.Reader
	out *bufio.Writer
}

func (r flushingReader) Read(p []byte) (int, error) {
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	return r.in.Read(p)
}

// row prints a line of the table.
func (l *listing) row(line string) { fmt.Fprintln(l.out, strings.TrimRight(line, " ")) }

// Warn reports something odd in its place among the frames.
func (l *listing) Warn(err error) {
	_ = l.out.Flush() // a failure to write shows at the last flush
	l.Console.Warn(l.name, err.Error())
}

// Fault is Warn for what could not be read.
func (l *listing) Fault(err error) {
	_ = l.out.Flush()
	l.Console.Fail(fmt.Errorf("%s: %w", l.name, err))
	l.faulty = true
}

// pulseList writes a pulse of −1 at sample 7 as -7, and one of 2 as +7x2.
func pulseList(positions, values []int) string {
	words := make([]string, len(positions))
	for i, value := range values {
		if words[i] = fmt.Sprint("+", positions[i]); value < 0 {
			words[i] = fmt.Sprint("-", positions[i])
		}
		if size := max(value, -value); size > 1 {
			words[i] += fmt.Sprint("x", size)
		}
	}
	return strings.Join(words, " ")
}
