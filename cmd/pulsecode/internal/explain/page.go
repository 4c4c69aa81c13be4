package explain

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/pulsecode/pulsecode/internal/anatomy"
)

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
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(strings.Repeat(" ", 2+widths[i]-len(cell)) + cell)
		}
		p.say(line.String())
	}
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
