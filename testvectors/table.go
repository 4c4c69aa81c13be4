package testvectors

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
)

// A table is a kind of .tsv file.
type table struct {
	columns []string        // in the order that they have without a heading
	names   func() []string // what the first of them may hold
}

// heading returns where each of the columns is among cells, or nil if one is missing.
func (t table) heading(cells []string) (places []int) {
	for _, name := range t.columns {
		if places = append(places, slices.Index(cells, name)); places[len(places)-1] < 0 {
			return nil
		}
	}
	return places
}

// has reports whether a line is the heading or a row of such a table.
func (t table) has(line string) bool {
	words := textio.Fields(strings.ToLower(line))
	return t.heading(words) != nil || len(words) > 0 && slices.Contains(t.names(), words[0])
}

// rows calls f with the cells of each row, in the order of the columns.
func (t table) rows(text []byte, f func(number int, cells []string) error) error {
	places := t.heading(t.columns)
	return textio.Lines(bytes.NewReader(text), func(number int, line string) error {
		row := strings.Split(strings.TrimRight(line, "\t "), "\t")
		for i, cell := range row {
			row[i] = strings.ToLower(strings.Trim(cell, "\" \u00a0"))
		}
		if named := t.heading(row); named != nil {
			places = named
			return nil
		}
		if len(row) <= slices.Max(places) {
			return fmt.Errorf("too few columns; want these with tabs between them: %s", strings.Join(t.columns, ", "))
		}
		cells := make([]string, len(places))
		for i, place := range places {
			cells[i] = row[place]
		}
		return f(number, cells)
	})
}
