package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

// A listing prints the frames of one file, as a table or as JSON Lines.
type listing struct {
	console *console
	name    string
	out     *bufio.Writer
	json    *json.Encoder // nil for a table
	faulty  bool          // the exit status is 1
}

func newInspect(console *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show the frames of a .pulse or G.723.1 file",
		Long: `Show the frames of a .pulse or G.723.1 file as a table with a summary, or as JSON
Lines. A .pulse, WAV or Asterisk file is known by its content. Raw G.723.1 is known
by its extension (.g723, .g7231, .rco, .tco) or by --format g7231.`,
		Example: `  pulsecode inspect speech.pulse | less
  pulsecode inspect --json call.g723
  pulsecode inspect --format g7231 payloads.bin`,
		Args: needs(1, 1, "one file, or - for standard input"),
	}
	asJSON := command.Flags().Bool("json", false, "print one JSON object for each frame")
	format := choiceFlag(command, "format", kindUnknown, []string{kindPulse, kindRaw, kindAsterisk, kindWAV}, "the kind of file, where it cannot be told")

	command.RunE = func(_ *cobra.Command, args []string) error {
		l := &listing{console: console, name: inputName(args[0]), out: bufio.NewWriter(os.Stdout)}
		if *asJSON {
			l.json = json.NewEncoder(l.out)
		}
		if err := errors.Join(l.list(args[0], format.value), l.out.Flush()); err != nil {
			return failed(fmt.Errorf("%s: %w", l.name, err))
		}
		if l.faulty {
			return errReported
		}
		return nil
	}
	return command
}

func (l *listing) list(path, kind string) error {
	in, err := openBinary(path)
	if err != nil {
		return err
	}
	defer in.close()
	r := bufio.NewReader(in)
	if kind == kindUnknown {
		kind = kindOf(r, path)
	}
	var summary string
	switch kind {
	case kindUnknown:
		return errors.New("not a .pulse, WAV or Asterisk file; if it is raw G.723.1, name it .g7231 or give --format g7231")
	case kindPulse:
		summary, err = l.listPulse(r)
	default:
		summary, err = l.listG7231(r, kind)
	}
	switch {
	case err != nil:
	case l.json != nil:
		err = l.out.Flush()
		l.console.summary(l.name + ": " + summary)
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
	l.console.warn(l.name, err.Error())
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

// sparse returns the places and the values of a vector's pulses.
func sparse(vector []int) (positions, values []int) {
	positions, values = []int{}, []int{}
	for position, value := range vector {
		if value != 0 {
			positions, values = append(positions, position), append(values, value)
		}
	}
	return positions, values
}
