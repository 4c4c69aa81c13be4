// Package explain says how an index comes about, for someone whose own program gets another.
package explain

import (
	"fmt"
	"math/big"
	"strings"
	"text/tabwriter"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
)

// MaxLength bounds the vectors that are explained, since each value can take a line.
const MaxLength = 4096

// explainers has a function for each code. It explains a vector, and returns the index that its steps give.
var explainers = map[string]func(*page, codespec.Code, []int) *big.Int{
	"combination": (*page).selection,
	"multiset":    (*page).multiset,
	"composition": (*page).composition,
	"multilevel":  (*page).multilevel,
	"repeats":     (*page).repeats,
	"category":    (*page).category,
	"pulses":      (*page).signed,
	"stacked":     (*page).signed,
	"codebook":    (*page).signed,
	"tracks":      (*page).tracks,
	"pvq":         (*page).pvq,
	"mpvq":        (*page).mpvq,
}

// Index returns the steps from a valid vector to its index, which is on the last line.
func Index(code codespec.Code, vector []int, index *big.Int) (string, error) {
	explain := explainers[code.Name]
	switch {
	case explain == nil:
		return "", fmt.Errorf("--explain does not know the code %s", code.Name)
	case len(vector) > MaxLength:
		return "", fmt.Errorf("--explain takes vectors of up to %d values", MaxLength)
	}
	p := new(page)
	got := explain(p, code, vector)
	if got.Cmp(index) != 0 {
		return "", fmt.Errorf("the steps lead to %v, but the index is %v; that is a fault of pulsecode", got, index)
	}
	return p.text.String() + index.String(), nil
}

// A page is the text of an explanation, as it is written.
type page struct {
	text   strings.Builder
	indent string
}

func (p *page) say(lines ...string) {
	for _, line := range lines {
		p.text.WriteString(strings.TrimRight(p.indent+line, " ") + "\n")
	}
}

// part indents the explanation of a part of an index under a heading, and returns that part.
func (p *page) part(heading string, explain func() *big.Int) *big.Int {
	p.say(heading)
	outer := p.indent
	p.indent += "    "
	defer func() { p.indent = outer }()
	return explain()
}

// table prints rows in columns, each aligned to the right.
func (p *page) table(rows [][]string) {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		_, _ = fmt.Fprintln(columns, strings.Join(row, "\t")+"\t") // a Builder never fails
	}
	_ = columns.Flush()
	p.say(strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")...)
}

// sum prints a table whose last column holds the terms, with their sum below, and returns that.
func (p *page) sum(rows [][]string, terms []*big.Int) *big.Int {
	sum := new(big.Int)
	for _, term := range terms {
		sum.Add(sum, term)
	}
	last := make([]string, len(rows[0]))
	last[len(last)-2], last[len(last)-1] = "sum", sum.String()
	p.table(append(rows, last))
	return sum
}

// A digit is a part of an index, and the number of values that it can have.
type digit struct {
	name         string
	value, radix *big.Int
}

// join prints how digits make one number, the first most significant, and returns that.
func (p *page) join(digits []digit) *big.Int {
	p.say("The parts are the digits of one number.")
	rows, joined := [][]string{{"part", "index", "of", "so far"}}, new(big.Int)
	for i, d := range digits {
		next := anatomy.Join(joined, d.radix, d.value)
		step := fmt.Sprintf("%v*%v + %v = %v", joined, d.radix, d.value, next)
		if i == 0 {
			step = next.String()
		}
		rows = append(rows, []string{d.name, d.value.String(), d.radix.String(), step})
		joined = next
	}
	p.table(rows)
	return joined
}
