package testvectors

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
)

// A table is a kind of file that has a case in each row. We write it with tabs between the cells, and read
// it as spreadsheets save it too: with commas or semicolons, with quotation marks, and with a title on top.
type table struct {
	columns []string        // in the order that they have without a heading
	names   func() []string // what the first of them may hold
}

// A layout says how the rows of a table are written.
type layout struct {
	separator rune
	places    []int // of each of the table's columns, among the cells
	width     int   // the cells in the heading
}

var separators = []rune{'\t', ';', ',', '|'}

// decimals matches a whole number that a spreadsheet shows with decimals. Three zeros could be thousands, and are refused.
var decimals = regexp.MustCompile(`^(\d+)\.00?$`)

// split returns the cells of a line, in lower case and without the empty ones at its end.
func split(line string, separator rune) []string {
	cells := strings.Split(line, string(separator))
	if separator != '\t' && strings.Contains(line, `"`) {
		r := csv.NewReader(strings.NewReader(line))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, true
		cells, _ = r.Read() // with lazy quotes, every line is a record
	}
	for i, cell := range cells {
		cells[i] = strings.ToLower(strings.Trim(cell, "\"\t \u00a0"))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// heading returns the layout that a line gives, if it is the table's heading.
func (t table) heading(line string) (layout, bool) {
	if !strings.Contains(strings.ToLower(line), "index") {
		return layout{}, false // every heading has it, and this spares the rows the work below
	}
	for _, separator := range separators {
		cells := split(line, separator)
		l := layout{separator: separator, width: len(cells)}
		for _, name := range t.columns {
			l.places = append(l.places, slices.Index(cells, name))
		}
		if !slices.Contains(l.places, -1) {
			return l, true
		}
	}
	return layout{}, false
}

func (t table) isHeading(line string) bool {
	_, ok := t.heading(line)
	return ok
}

// bare returns the layout of a row that has no heading above it. The separator is a tab if there is one, and
// otherwise the first that follows the code's name.
func (t table) bare(line string) layout {
	l := layout{separator: '\t', width: len(t.columns)}
	if at := strings.IndexAny(line, string(separators)); at >= 0 && !strings.Contains(line, "\t") {
		l.separator = rune(line[at])
	}
	for place := range t.columns {
		l.places = append(l.places, place)
	}
	return l
}

// startsAsRow reports whether the first word of a line is one of the names.
func (t table) startsAsRow(line string) bool {
	words := textio.Fields(strings.ToLower(line))
	return len(words) > 0 && slices.Contains(t.names(), words[0])
}

// isRow reports whether a line is a whole row without a heading.
func (t table) isRow(line string) bool {
	cells := split(line, t.bare(line).separator)
	return len(cells) == len(t.columns) && slices.Contains(t.names(), cells[0])
}

// isTitle reports whether a line above the heading is a title. A line that could be a damaged row is not.
func (t table) isTitle(line string) bool {
	cells := split(line, t.bare(line).separator)
	if len(cells) <= 2 {
		return true
	}
	endsAsRow := len(cells) == len(t.columns) && strings.Trim(cells[len(cells)-1], "0123456789") == ""
	return !endsAsRow && !slices.Contains(t.names(), cells[0])
}

// rows calls f with the cells of each row, in the order of the columns.
func (t table) rows(text []byte, f func(number int, cells []string) error) error {
	hasHeading := anyLine(text, t.isHeading)
	var named *layout // by the last heading
	return textio.Lines(bytes.NewReader(text), func(number int, line string) error {
		l, isHeading := t.heading(line)
		switch {
		case isHeading:
			named = &l
			return nil
		case named != nil:
			l = *named
		case hasHeading && t.isTitle(line):
			return nil
		default:
			l = t.bare(line)
		}
		row := split(line, l.separator)
		if len(row) == 0 {
			return nil
		}
		cells, err := t.cells(row, l, strings.Count(line, string(l.separator))+1)
		if err != nil {
			return err
		}
		return f(number, cells)
	})
}

// cells picks the table's columns from a row. The argument written is its number of cells with the empty ones at its end.
func (t table) cells(row []string, l layout, written int) ([]string, error) {
	cells := make([]string, len(l.places))
	for i, place := range l.places {
		switch {
		case place < len(row):
			cells[i] = decimals.ReplaceAllString(row[place], "$1")
		case place >= written || t.columns[i] != "vector": // only a vector may be empty
			return nil, fmt.Errorf("too few columns; want these, with tabs, commas or semicolons between them: %s", strings.Join(t.columns, ", "))
		}
	}
	if l.separator != '\t' && len(row) > l.width {
		return nil, fmt.Errorf("it has %d cells, want %d; put a cell that holds %q in quotation marks", len(row), l.width, l.separator)
	}
	return cells, nil
}
