package verify

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/anatomy"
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
	// Unsorted adds each vector again with its slots out of order. It is for ranking.
	Unsorted bool
}

// A question is a line that the program gets, with the right answer and the program's.
type question struct {
	// The Vector of the Case is nil. It is kept as text, which takes a quarter of the room.
	testvectors.Case
	vectorText      string
	line, want, got string
	unsorted        bool // its slots do not ascend
}

func (q question) vector() []int {
	vector, _ := textio.Ints(q.vectorText) // we wrote it
	return vector
}

func (q question) wrong() bool { return q.got != q.want }

func (e Exam) questions(suite *testvectors.Suite) (list []question) {
	for c := range suite.All() {
		vector, index := textio.Format(c.Vector), textio.Format(c.Parameters)
		if c.Index != nil {
			index = c.Index.String()
		}
		c.Vector = nil
		switch {
		case e.Ranking && c.Kind == testvectors.BothWays && vector == "" && len(list) > 0:
			// The empty vector is a blank line, which cannot be counted. So it is asked only once.
		case e.Ranking && c.Kind == testvectors.BothWays:
			list = append(list, question{Case: c, vectorText: vector, line: vector, want: index})
		case e.Ranking && c.Kind == testvectors.BadVector && e.Invalid:
			list = append(list, question{Case: c, vectorText: vector, line: vector, want: refused})
		case !e.Ranking && (c.Kind == testvectors.BothWays || c.Kind == testvectors.UnrankOnly):
			list = append(list, question{Case: c, vectorText: vector, line: index, want: vector})
		case !e.Ranking && c.Kind == testvectors.BadIndex && e.Invalid:
			list = append(list, question{Case: c, vectorText: vector, line: index, want: refused})
		}
	}
	return list
}

// unsorted returns the valid questions again with their slots out of order, every second one
// backward and the others shuffled.
func (e Exam) unsorted(sorted []question) (list []question, err error) {
	errOrdered := fmt.Errorf("--unsorted is for the codes whose vectors are lists of slots, and %s is not one", e.Code.Name)
	if e.Code.Signed() {
		return nil, errOrdered
	}
	random := rand.NewPCG(1, 1) // its numbers are the same in every version of Go
	for i, q := range sorted {
		if q.Kind != testvectors.BothWays {
			continue
		}
		slots := q.vector()
		slices.Reverse(slots)
		for last := len(slots) - 1; last > 0 && i%2 == 1; last-- {
			other := random.Uint64() % uint64(last+1)
			slots[last], slots[other] = slots[other], slots[last]
		}
		if anatomy.Rank(e.Code.Plain, slots).Cmp(q.Index) != 0 {
			return nil, errOrdered
		}
		if line := textio.Format(slots); line != q.line {
			q.vectorText, q.line, q.unsorted = line, line, true
			list = append(list, q)
		}
	}
	return list, nil
}

// Put puts the suite's cases to a program, and reports how it went. Its error is wrong usage.
func (e Exam) Put(report *Report, program Program, suite *testvectors.Suite) error {
	questions := e.questions(suite)
	if e.Unsorted {
		more, err := e.unsorted(questions)
		if err != nil {
			return err
		}
		questions = append(questions, more...)
	}
	var input []string
	room := int64(1 << 20) // for output: enough for UTF-16, wide columns and some comments
	for _, q := range questions {
		input = append(input, q.line)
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
	e.grade(report, questions, answered, broken)
	return nil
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
		q := &questions[answered]
		q.got = q.want // a right answer needs no room of its own
		if line != q.want {
			q.got = normalized(line)
		}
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
