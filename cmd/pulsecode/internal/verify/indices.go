package verify

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// refused is the answer to an invalid case.
const refused = "error"

// An Exam asks a program to rank or to unrank the cases of a code.
type Exam struct {
	Code codespec.Code
	// Ranking asks for the indices of vectors, and otherwise it asks for the vectors of indices.
	Ranking bool
	// Invalid adds the cases that must be refused.
	Invalid bool
}

// A question is a line that the program gets, with the right answer and the program's.
type question struct {
	testvectors.Case
	line, want, got string
}

func (e Exam) questions(suite *testvectors.Suite) (list []question) {
	for _, c := range suite.Cases {
		vector, index := textio.Format(c.Vector), textio.Format(c.Parameters)
		if c.Index != nil {
			index = c.Index.String()
		}
		switch {
		case e.Ranking && c.Kind == testvectors.BothWays && vector == "" && len(list) > 0:
			// The empty vector is a blank line, which cannot be counted. So it is asked only once.
		case e.Ranking && c.Kind == testvectors.BothWays:
			list = append(list, question{Case: c, line: vector, want: index})
		case e.Ranking && c.Kind == testvectors.BadVector && e.Invalid:
			list = append(list, question{Case: c, line: vector, want: refused})
		case !e.Ranking && (c.Kind == testvectors.BothWays || c.Kind == testvectors.UnrankOnly):
			list = append(list, question{Case: c, line: index, want: vector})
		case !e.Ranking && c.Kind == testvectors.BadIndex && e.Invalid:
			list = append(list, question{Case: c, line: index, want: refused})
		}
	}
	return list
}

// Run puts the suite's cases to a program, and prints how it went.
func (e Exam) Run(program Program, suite *testvectors.Suite) error {
	questions := e.questions(suite)
	var input []byte
	room := int64(1 << 20) // for output: enough for UTF-16, wide columns and some comments
	for _, q := range questions {
		input = append(append(input, q.line...), '\n')
		room += int64(16*len(q.want) + 256)
	}
	answered := 0
	broken := program.converse(input, func(output io.Reader, heard func()) (err error) {
		answered, err = readAnswers(output, room, questions, heard)
		return err
	})
	if broken == nil && answered < len(questions) {
		broken = errors.New("it stops short")
	}
	return e.report(questions, answered, broken)
}

// readAnswers gives the questions their answers, and returns how many have one.
func readAnswers(output io.Reader, room int64, questions []question, heard func()) (answered int, err error) {
	// The empty vector is a blank line, and blank lines are skipped. So it is taken as given.
	skipEmpty := func() {
		for answered < len(questions) && questions[answered].want == "" {
			answered++
		}
	}
	skipEmpty()
	limited := &io.LimitedReader{R: output, N: room}
	err = textio.Lines(limited, func(_ int, line string) error {
		if answered == len(questions) {
			return fmt.Errorf("%w: %s after the last answer", errTooMuch, abridge(line))
		}
		questions[answered].got = normalized(line)
		answered++
		skipEmpty()
		heard()
		return nil
	})
	switch {
	case limited.N == 0:
		return answered, fmt.Errorf("%w: over %d bytes", errTooMuch, room)
	case errors.Is(err, errTooMuch):
		return answered, errors.Unwrap(err)
	case err != nil:
		return answered, fmt.Errorf("its output cannot be read: %w", err)
	}
	return answered, nil
}

// normalized writes an answer as we would, if it is numbers or a refusal.
func normalized(line string) string {
	const longest = 50_000 // digits; more than any index has
	fields := textio.Fields(line)
	if len(fields) > 0 && strings.EqualFold(strings.TrimSuffix(fields[0], ":"), refused) {
		return refused
	}
	for i, field := range fields {
		number, ok := new(big.Int).SetString(field[:min(len(field), longest)], 10)
		if !ok || len(field) > longest {
			return strings.Join(strings.Fields(line), " ")
		}
		fields[i] = number.String()
	}
	return strings.Join(fields, " ")
}

// abridge keeps a long line within the screen.
func abridge(line string) string {
	const most = 400
	if len(line) > most {
		line = line[:most] + "…"
	}
	return console.Printable(line)
}

// wrongShown is how many wrong answers are printed.
const wrongShown = 5

func (e Exam) report(questions []question, answered int, broken error) error {
	name := "unrank " + e.Code.Flags()
	if e.Ranking {
		name = "rank " + e.Code.Flags()
	}
	var details bytes.Buffer
	wrong := 0
	for i, q := range questions[:answered] {
		if q.got == q.want {
			continue
		}
		wrong++
		if wrong <= wrongShown {
			fmt.Fprintf(&details, "\n      case %d: %s\n        expected %s\n        got      %s", i+1, abridge(q.line), abridge(q.want), abridge(q.got))
		}
	}
	cases := console.Plural(int64(len(questions)), "case")
	switch {
	case broken != nil:
		fmt.Fprintf(&details, "\n      It answered %d of %s, %d of them wrongly.", answered, cases, wrong)
		if answered < len(questions) {
			fmt.Fprintf(&details, " The next was: %s", abridge(questions[answered].line))
		}
		name += ": " + broken.Error()
	case wrong > 0:
		name += fmt.Sprintf(": %s in %s", console.Plural(int64(wrong), "wrong answer"), cases)
	default:
		console.Stdout.Print(fmt.Sprintf("ok    %s: %s", name, cases))
		return nil
	}
	if hint := e.diagnose(questions[:answered]); hint != "" {
		details.WriteString("\n      " + hint)
	}
	console.Stdout.Print("FAIL  " + name + details.String())
	return console.ErrReported
}
