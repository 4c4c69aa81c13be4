// Package inspect lists the frames of .pulse files and of real streams.
package inspect

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// Settings say what the files are, and how to list them. Without JSON and CSV, that is as a table.
type Settings struct {
	Console *console.Console
	// Options.Format may also be input.KindPulse.
	Options    streams.Options
	JSON, CSV  bool
	UnitPulses bool
	Jobs       int
}

// A listing prints the frames of one file.
type listing struct {
	*Settings
	name string
	// What is written to out passes through lines, and then waits for the file's turn.
	out   *bufio.Writer
	lines *rewriter
	turn  *turn
	json  *json.Encoder

	parts  map[*streams.Part]*streamListing
	faulty bool // the exit status is 1
}

func (s *Settings) newListing(path string, lines *rewriter, t *turn) *listing {
	l := &listing{Settings: s, name: input.Name(path), out: bufio.NewWriterSize(lines, 1<<16), lines: lines, turn: t}
	l.json, l.parts = json.NewEncoder(l.out), map[*streams.Part]*streamListing{}
	return l
}

// open opens a file, and calls f with it.
func (l *listing) open(path string, f func(*streams.Input) error) error {
	open := input.OpenBinary
	if streams.IsText(l.Options.Format) {
		open = input.Open // payloads can be pasted into a terminal
	}
	in, err := open(path)
	if err != nil {
		return err
	}
	defer in.Close()
	// What is listed shows before each wait for more, so that a live stream can be watched.
	return f(in.Streams(l.Options, l.out.Flush))
}

func (l *listing) list(in *streams.Input) error {
	if input.IsPulse(in) {
		return l.listOwn(in.Reader)
	}
	in.ListOnly = !l.JSON && !l.CSV && l.Options.Stream == 0
	if !in.ListOnly && !l.CSV { // the heading of CSV depends on all streams
		in.Watch = func(part *streams.Part) streams.Listener { return l.start(part) }
	}
	file, err := streams.Open(in)
	if err != nil {
		return err
	}
	defer file.Close()
	if file.IsCapture && in.ListOnly {
		l.listCalls(file)
	} else {
		err = l.listFrames(file)
	}
	for _, warning := range file.Warnings {
		l.Warn(warning)
	}
	if file.Fault != nil {
		l.Fault(file.Fault)
	}
	return err
}

// listOwn lists a .pulse file.
func (l *listing) listOwn(r io.Reader) error {
	if l.Options.Stream > 1 {
		return fmt.Errorf("it has no stream %d; a .pulse file has one", l.Options.Stream)
	}
	if l.UnitPulses {
		l.Warn(errors.New("--unit-pulses adds nothing to a .pulse file, which sends the sum of the pulses in each slot"))
	}
	summary, err := l.listPulse(r)
	if err == nil {
		l.summarize(l.name, summary)
	}
	return err
}

func (l *listing) listFrames(file *streams.File) error {
	parts, err := file.Parts(l.Options.Stream)
	if err != nil {
		return err
	}
	if l.CSV && len(parts) > 1 && l.lines.columns == nil {
		l.lines.columns, l.lines.needsHeading = l.unionOf(parts), true
	}
	for _, notice := range input.Notices(l.name, file, l.Options.Stream) {
		l.say(func() { notice.Print(l.Console) })
	}
	for _, part := range parts {
		s := l.start(part)
		if err := part.Read(s); err != nil {
			return err
		}
		l.summarize(s.title, s.census.Summary(part.Info))
	}
	return nil
}

// summarize ends a table with its summary. Beside JSON and CSV, the summary goes to standard error.
func (l *listing) summarize(title, summary string) {
	if l.JSON || l.CSV {
		l.say(func() { l.Console.Summary(title + ": " + summary) })
	} else {
		fmt.Fprintf(l.out, "\n%s: %s\n", title, summary)
	}
}

// row prints a line of the table.
func (l *listing) row(line string) { fmt.Fprintln(l.out, strings.TrimRight(line, " ")) }

// say calls message, which writes to standard error, in its place among the frames.
func (l *listing) say(message func()) {
	_ = l.out.Flush() // a failure to write shows at the last flush
	l.turn.do(message)
}

// Warn reports something odd.
func (l *listing) Warn(err error) { l.warn(l.name, err.Error()) }

// Fault reports something that could not be read.
func (l *listing) Fault(err error) { l.fault(l.name, err) }

func (l *listing) warn(title, warning string) { l.say(func() { l.Console.Warn(title, warning) }) }

func (l *listing) fault(title string, err error) {
	l.faulty = true
	l.say(func() { l.Console.Fail(fmt.Errorf("%s: %w", title, err)) })
}

// pulseList writes a pulse of −1 at sample 7 as -7, and one of 2 as +7x2.
func pulseList(positions, values []int) string {
	words := make([]string, len(positions))
	for i, value := range values {
		words[i] = fmt.Sprint("+", positions[i])
		if value < 0 {
			words[i] = fmt.Sprint("-", positions[i])
		}
		if size := max(value, -value); size > 1 {
			words[i] += fmt.Sprint("x", size)
		}
	}
	return strings.Join(words, " ")
}
