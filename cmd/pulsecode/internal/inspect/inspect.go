// Package inspect lists the frames of .pulse and G.723.1 files.
package inspect

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
)

// A listing prints the frames of one file, as a table or as JSON Lines.
type listing struct {
	console *console.Console
	name    string
	out     *bufio.Writer
	json    *json.Encoder // nil for a table
	faulty  bool          // the exit status is 1
}

// File lists the frames of a file of some kind, which may be input.KindUnknown.
func File(c *console.Console, path, kind string, asJSON bool) error {
	l := &listing{console: c, name: input.Name(path), out: bufio.NewWriter(os.Stdout)}
	if asJSON {
		l.json = json.NewEncoder(l.out)
	}
	if err := errors.Join(l.list(path, kind), l.out.Flush()); err != nil {
		return console.Failed(fmt.Errorf("%s: %w", l.name, err))
	}
	if l.faulty {
		return console.ErrReported
	}
	return nil
}

func (l *listing) list(path, kind string) error {
	in, err := input.OpenBinary(path)
	if err != nil {
		return err
	}
	defer in.Close()
	r := bufio.NewReader(in)
	if kind == input.KindUnknown || input.ByMagic(r) == input.KindCapture {
		kind = input.KindOf(r, path)
	}
	var summary string
	switch kind {
	case input.KindUnknown:
		return errors.New("not a .pulse, WAV or Asterisk file; if it is raw G.723.1, name it .g7231 or give --format g7231")
	case input.KindCapture:
		return input.CaptureError(path)
	case input.KindPulse:
		summary, err = l.listPulse(r)
	default:
		summary, err = l.listG7231(r, kind)
	}
	switch {
	case err != nil:
	case l.json != nil:
		err = l.out.Flush()
		l.console.Summary(l.name + ": " + summary)
	default:
		fmt.Fprintf(l.out, "\n%s: %s\n", l.name, summary)
	}
	return err
}

// row prints a line of the table.
func (l *listing) row(line string) {
	if l.json == nil {
		fmt.Fprintln(l.out, strings.TrimRight(line, " "))
	}
}

// warn reports a fault in its place among the frames.
func (l *listing) warn(err error) {
	_ = l.out.Flush() // a failure to write shows at the last flush
	l.console.Warn(l.name, err.Error())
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
