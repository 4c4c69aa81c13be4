// Package csource writes a code's ranker and unranker in C, for firmware. The templates hold the
// algorithms. This package works out a shape's tables, and chooses the parts and the types that it needs.
package csource

import (
	"bytes"
	"embed"
	"fmt"
	"math"
	"math/big"
	"strings"
	"text/template"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
)

//go:embed templates
var templates embed.FS

// A File is a name, and what it holds.
type File struct {
	Name string
	Text []byte
}

// maxInt is the most that an int of C is sure to hold.
const maxInt = math.MaxInt16

// A program is what the templates know of a code.
type program struct {
	File, Title    string // of the file under way
	Name, Macro    string // the prefixes of names
	Guard          string // the macro that keeps the header from being read twice
	Index          string // the name of the index's type
	Width, Bits    int    // of that type, and of the index
	Last           *big.Int
	Full           bool // every value of the type is an index
	Flags, Command string
	Shape, Vector  string // in words

	body   string // the name of the template of NAME.c
	tables map[string]table

	// Each template takes some of these.
	Order              string
	N, Length, Symbols int
	Only               int // every value of a shape's only vector
	signedProgram
}

// Files returns NAME.h, NAME.c and NAME_main.c for a code.
func Files(code codespec.Code, name string) ([]File, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	describe := descriptions[code.Name]
	switch {
	case describe == nil:
		return nil, fmt.Errorf("there is no C for %s, only for combination, multilevel, stacked, pulses, pvq, mpvq, codebook and tracks", code.Name)
	case code.Bits() > 64:
		return nil, fmt.Errorf("this shape's index has %d bits, and the C takes up to 64; pulsecode size --bits 64 -n N lists shapes that fit", code.Bits())
	}
	p := &program{
		Name: name, Macro: strings.ToUpper(name), Guard: guardOf(name), Index: name + "_index",
		Width: 32, Bits: code.Bits(), Last: anatomy.Plus(code.Plain.Size(), -1),
		Flags: code.Flags(), Command: "pulsecode export c " + code.Flags() + " --name " + name + " -o .",
		body: code.Name, tables: map[string]table{}, Order: code.Order.String(), N: code.N, Length: code.Len(),
	}
	if p.Bits > 32 {
		p.Width = 64
	}
	p.Full = anatomy.Plus(p.Last, 1).BitLen() > p.Width
	if largest := largestInt(code); largest > maxInt {
		return nil, fmt.Errorf("this shape needs an int of %d, and the C keeps to %d, so that it is right where an int has 16 bits", largest, maxInt)
	}
	describe(p, code)
	return p.files()
}

// largestInt returns the largest slot, length, histogram's number, symbol or amplitude that the C has to count to.
func largestInt(code codespec.Code) int {
	largest := max(code.N, code.Len(), len(code.Lists))
	if code.Values() == codespec.Symbols {
		largest = max(largest, len(code.Lists[0]))
	}
	if code.Book != nil {
		largest = max(largest, code.Book.Profile().MaxAmplitude)
	}
	return largest
}

// Long reports whether the vector is so long that the loops over its slots are worth unrolling.
func (p *program) Long() bool { return p.Length > 128 }

func (p *program) files() (files []File, err error) {
	parsed, err := template.ParseFS(templates, "templates/*.tmpl")
	if err != nil {
		return nil, err
	}
	for _, part := range []struct {
		suffix, title string
		templates     []string
	}{
		{".h", "a ranker and an unranker in C99", []string{"header"}},
		{".c", "a ranker and an unranker in C99, with no library, allocation or floating point", []string{"source", p.body}},
		{"_main.c", "a program to try them with", []string{"main"}},
	} {
		p.File, p.Title = p.Name+part.suffix, part.title
		var text bytes.Buffer
		for _, name := range part.templates {
			if err := parsed.ExecuteTemplate(&text, name, p); err != nil {
				return nil, err
			}
		}
		files = append(files, File{p.File, text.Bytes()})
	}
	return files, nil
}
