package testvectors

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors/internal/cases"
)

// A Request names a code or a standard's format, as the columns of a table of vectors do.
type Request struct {
	// Code is a name such as "combination" or "amr-wb-36".
	Code string
	// Order is a name such as "lex", or empty for the code's default.
	Order string
	// Shape is text such as "n=30 k=6", and empty for a format.
	Shape string
	// Count random cases, up to a million, follow those that are always there. Seed chooses them.
	Count int
	Seed  uint64
}

// A Kind says what a [Case] asks of an implementation.
type Kind int

const (
	// BothWays is a vector that must rank to the index, and an index that must unrank to the vector.
	BothWays Kind = iota
	// UnrankOnly is parameters of a format that must unrank to the vector, though no encoder writes them.
	UnrankOnly
	// BadVector is a vector that must be refused. The case has no index.
	BadVector
	// BadIndex is an index that must be refused. The case has no vector.
	BadIndex
)

// A Case is one row of vectors.
type Case struct {
	Kind   Kind
	Vector []int
	// Index is that of a code. A standard's format has Parameters instead.
	Index      *big.Int
	Parameters []int
}

// A Suite is the cases for one code.
type Suite struct {
	// Cases is nil in a Suite from [StreamSuite].
	Cases []Case
	// Covers says what the cases cover, a phrase for each kind of thing. Where a shape is too large
	// to cover all of a kind, the phrase starts with "only".
	Covers []string

	request Request
	code    codespec.Code
	stream  iter.Seq[Case] // makes the cases anew, for a Suite from StreamSuite
}

// maxCount bounds the random cases of a Request, and maxCountValues the values and bits in them.
const maxCount, maxCountValues = 1_000_000, 1 << 27

// NewSuite returns cases that are chosen to find faults, as docs/vectors.md describes. The
// same request gives the same cases on every machine.
func NewSuite(r Request) (*Suite, error) {
	s, err := StreamSuite(r)
	if err != nil {
		return nil, err
	}
	s.Cases, s.stream = slices.Collect(s.stream), nil
	return s, nil
}

// StreamSuite is [NewSuite] for long vectors or many random cases. Its Suite does not hold the
// cases: [Suite.All] and [Suite.WriteTable] make them one at a time.
func StreamSuite(r Request) (*Suite, error) {
	code, err := codespec.Parse(r.Code, r.Order, r.Shape).Build()
	if err != nil {
		return nil, err
	}
	if most := min(maxCount, maxCountValues/(code.Len()+code.Bits()+1)); r.Count < 0 || r.Count > most {
		return nil, fmt.Errorf("%w: a count of %d random cases, want 0 to %d", fs.ErrInvalid, r.Count, most)
	}
	s := &Suite{request: r, code: code}
	if code.Format != nil {
		s.stream, s.Covers = formatCases(code, r)
	} else {
		s.stream, s.Covers = codeCases(code, r)
	}
	s.Covers = append(s.Covers, "the ways in which a vector or an index can be invalid")
	if r.Count > 0 {
		s.Covers = append(s.Covers, fmt.Sprintf("%d random cases, which come last", r.Count))
	}
	return s, nil
}

// All yields the cases of s in their order.
func (s *Suite) All() iter.Seq[Case] {
	switch {
	case s == nil:
		return slices.Values([]Case(nil))
	case s.stream != nil:
		return s.stream
	}
	return slices.Values(s.Cases)
}

// codeCases returns the cases of a code that is no format, and what they cover.
func codeCases(code codespec.Code, r Request) (iter.Seq[Case], []string) {
	indices, covers := cases.Indices(code)
	valid := func(index *big.Int) Case {
		return Case{Kind: BothWays, Vector: anatomy.Unrank(code.Plain, index), Index: new(big.Int).Set(index)}
	}
	return func(yield func(Case) bool) {
		for _, index := range indices {
			if !yield(valid(index)) {
				return
			}
		}
		for vector := range badVectors(code, len(indices), func(i int) []int { return valid(indices[i]).Vector }) {
			if !yield(Case{Kind: BadVector, Vector: vector}) {
				return
			}
		}
		for _, index := range cases.BadIndices(code) {
			if !yield(Case{Kind: BadIndex, Index: index}) {
				return
			}
		}
		rng := cases.NewRandom(r.Seed)
		for range r.Count {
			if !yield(valid(cases.Below(rng, code.Plain.Size()))) {
				return
			}
		}
	}, covers
}

// formatCases returns the cases of a standard's format, and what they cover.
func formatCases(code codespec.Code, r Request) (iter.Seq[Case], []string) {
	format := code.Format
	parameters, covers := cases.Parameters(format)
	return func(yield func(Case) bool) {
		for _, c := range chosenFormatCases(code, parameters) {
			if !yield(c) {
				return
			}
		}
		// The random cases are vectors, since most parameters of some formats are not canonical.
		rng, books := cases.NewRandom(r.Seed), format.Codebooks()
		for i := range r.Count {
			book := books[i%len(books)]
			c := Case{Vector: anatomy.Unrank(&book.Code, cases.Below(rng, book.Size())), Parameters: make([]int, len(format.Widths()))}
			_ = format.Rank(c.Parameters, c.Vector) // it is in one of the format's codebooks
			if !yield(c) {
				return
			}
		}
	}, covers
}

// chosenFormatCases returns a case for each list of parameters, and then the vectors that must be refused.
func chosenFormatCases(code codespec.Code, lists [][]int) (chosen []Case) {
	kinds := [...]Kind{cases.Canonical: BothWays, cases.Respelled: UnrankOnly, cases.Cancelled: UnrankOnly, cases.Invalid: BadIndex}
	var valid, cancelled [][]int
	for _, parameters := range lists {
		class, vector := cases.Classify(code.Format, parameters)
		chosen = append(chosen, Case{Kind: kinds[class], Vector: vector, Parameters: slices.Clone(parameters)})
		switch class {
		case cases.Canonical:
			valid = append(valid, vector)
		case cases.Cancelled:
			cancelled = append(cancelled, vector)
		}
	}
	bad := slices.Collect(badVectors(code, len(valid), func(i int) []int { return valid[i] }))
	for _, vector := range append(bad, cancelled[:min(len(cancelled), 4)]...) {
		chosen = append(chosen, Case{Kind: BadVector, Vector: vector})
	}
	return chosen
}

// badVectors spoils the first, a middle and the last of count valid vectors, or only the middle one
// if they are long. valid returns the vector of a number.
func badVectors(code codespec.Code, count int, valid func(i int) []int) iter.Seq[[]int] {
	if code.Len() > 256 {
		return cases.BadVectors(code, valid(count/2))
	}
	return cases.BadVectors(code, valid(count/2), valid(0), valid(count-1))
}

// WriteTable writes s as the table that [Verify] reads, under a comment that says what it covers.
func (s *Suite) WriteTable(w io.Writer) error {
	if s == nil || s.code.Name == "" || w == nil {
		return fmt.Errorf("%w: the Suite is not from NewSuite, or the writer is nil", fs.ErrInvalid)
	}
	out := bufio.NewWriter(w)
	command := "pulsecode export vectors " + s.code.Flags()
	if s.request.Count > 0 {
		command += fmt.Sprintf(" --count %d --seed %d", s.request.Count, s.request.Seed)
	}
	fmt.Fprintf(out, "# Made by: %s\n# It covers:\n#   %s\n", command, strings.Join(s.Covers, "\n#   "))
	columns, name := indexTable.columns, fmt.Sprint(s.code.Name, "\t", s.code.OrderText(), "\t", s.code.ShapeText())
	if s.code.Format != nil {
		columns = formatTable.columns
	}
	fmt.Fprintln(out, strings.Join(columns, "\t"))
	for c := range s.All() {
		vector, index, canonical := textio.Format(c.Vector), textio.Format(c.Parameters), 0
		if c.Index != nil {
			index = c.Index.String()
		}
		switch c.Kind {
		case BothWays:
			canonical = 1
		case BadVector:
			index = refused
		case BadIndex:
			vector = refused
		}
		var err error
		if s.code.Format != nil {
			_, err = fmt.Fprintf(out, "%s\t%s\t%s\t%d\n", s.code.Name, index, vector, canonical)
		} else {
			_, err = fmt.Fprintf(out, "%s\t%s\t%s\n", name, vector, index)
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}
