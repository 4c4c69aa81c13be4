package testvectors

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"math/big"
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
	Cases []Case
	// Covers says what the cases cover, a phrase for each kind of thing. Where a shape is too large
	// to cover all of a kind, the phrase starts with "only".
	Covers []string

	request Request
	code    codespec.Code
}

// maxCount bounds the random cases of a Request, and maxCountValues the values and bits in them.
const maxCount, maxCountValues = 1_000_000, 1 << 27

// NewSuite returns cases that are chosen to find faults, as docs/vectors.md describes. The
// same request gives the same cases on every machine.
func NewSuite(r Request) (*Suite, error) {
	code, err := codespec.Parse(r.Code, r.Order, r.Shape).Build()
	if err != nil {
		return nil, err
	}
	if most := min(maxCount, maxCountValues/(code.Len()+code.Bits()+1)); r.Count < 0 || r.Count > most {
		return nil, fmt.Errorf("%w: a count of %d random cases, want 0 to %d", fs.ErrInvalid, r.Count, most)
	}
	s := &Suite{request: r, code: code}
	if code.Format != nil {
		s.addFormatCases()
	} else {
		s.addCodeCases()
	}
	s.Covers = append(s.Covers, "the ways in which a vector or an index can be invalid")
	if r.Count > 0 {
		s.Covers = append(s.Covers, fmt.Sprintf("%d random cases, which come last", r.Count))
	}
	return s, nil
}

func (s *Suite) addCodeCases() {
	add := func(index *big.Int) {
		s.Cases = append(s.Cases, Case{Kind: BothWays, Vector: anatomy.Unrank(s.code.Plain, index), Index: index})
	}
	var indices []*big.Int
	indices, s.Covers = cases.Indices(s.code)
	for _, index := range indices {
		add(index)
	}
	s.addBadVectors()
	for _, index := range cases.BadIndices(s.code) {
		s.Cases = append(s.Cases, Case{Kind: BadIndex, Index: index})
	}
	rng := cases.NewRandom(s.request.Seed)
	for range s.request.Count {
		add(cases.Below(rng, s.code.Plain.Size()))
	}
}

func (s *Suite) addFormatCases() {
	format := s.code.Format
	kinds := [...]Kind{cases.Canonical: BothWays, cases.Respelled: UnrankOnly, cases.Cancelled: UnrankOnly, cases.Invalid: BadIndex}
	var all [][]int
	var cancelled [][]int
	all, s.Covers = cases.Parameters(format)
	for _, parameters := range all {
		class, vector := cases.Classify(format, parameters)
		s.Cases = append(s.Cases, Case{Kind: kinds[class], Vector: vector, Parameters: parameters})
		if class == cases.Cancelled {
			cancelled = append(cancelled, vector)
		}
	}
	s.addBadVectors()
	for _, vector := range cancelled[:min(len(cancelled), 4)] {
		s.Cases = append(s.Cases, Case{Kind: BadVector, Vector: vector})
	}
	// The random cases are vectors, since most parameters of some formats are not canonical.
	rng, books := cases.NewRandom(s.request.Seed), format.Codebooks()
	for i := range s.request.Count {
		book := books[i%len(books)]
		c := Case{Vector: anatomy.Unrank(&book.Code, cases.Below(rng, book.Size())), Parameters: make([]int, len(format.Widths()))}
		_ = format.Rank(c.Parameters, c.Vector) // it is in one of the format's codebooks
		s.Cases = append(s.Cases, c)
	}
}

// addBadVectors spoils the first, a middle and the last of the valid vectors so far, or only the
// middle one if they are long.
func (s *Suite) addBadVectors() {
	var valid [][]int
	for _, c := range s.Cases {
		if c.Kind == BothWays {
			valid = append(valid, c.Vector)
		}
	}
	chosen := [][]int{valid[len(valid)/2]}
	if s.code.Len() <= 256 {
		chosen = append(chosen, valid[0], valid[len(valid)-1])
	}
	for _, vector := range cases.BadVectors(s.code, chosen...) {
		s.Cases = append(s.Cases, Case{Kind: BadVector, Vector: vector})
	}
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
	for _, c := range s.Cases {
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
		if s.code.Format != nil {
			fmt.Fprintf(out, "%s\t%s\t%s\t%d\n", s.code.Name, index, vector, canonical)
		} else {
			fmt.Fprintf(out, "%s\t%s\t%s\n", name, vector, index)
		}
	}
	return out.Flush()
}
