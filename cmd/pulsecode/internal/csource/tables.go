package csource

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A table is a constant array. C fills short rows with zeros.
type table struct {
	rows [][]uint64
	// flat says that it has one dimension, in which the rows only start new lines.
	flat bool
}

// flat returns a table of one dimension, with a line for each of the lists.
func flat[T int | uint64](lists ...[]T) table {
	t := table{flat: true}
	for _, list := range lists {
		row := make([]uint64, len(list))
		for i, value := range list {
			row[i] = uint64(value)
		}
		t.rows = append(t.rows, row)
	}
	return t
}

func (t table) columns() (most int) {
	for _, row := range t.rows {
		most = max(most, len(row))
	}
	return most
}

func (t table) entries() int {
	if t.flat {
		return len(slices.Concat(t.rows...))
	}
	return len(t.rows) * t.columns()
}

// width returns the bits of the smallest type that holds the entries.
func (t table) width() int {
	largest, width := slices.Max(slices.Concat(t.rows...)), 8
	for width < 64 && largest>>width != 0 {
		width *= 2
	}
	return width
}

func (t table) bytes() int { return t.entries() * t.width() / 8 }

// TableBytes returns the size of all tables.
func (p *program) TableBytes() (bytes int) {
	for _, t := range p.tables {
		bytes += t.bytes()
	}
	return bytes
}

// Widths returns the different widths of the tables' entries, ascending.
func (p *program) Widths() (widths []int) {
	for _, t := range p.tables {
		widths = append(widths, t.width())
	}
	slices.Sort(widths)
	return slices.Compact(widths)
}

// Has reports whether the program has a table of that name.
func (p *program) Has(name string) bool { return p.tables[name].rows != nil }

// Columns returns the length of a table's longest row.
func (p *program) Columns(name string) int { return p.tables[name].columns() }

// Read returns the macro that reads an entry of a table.
func (p *program) Read(name string) string { return fmt.Sprint("READ", p.tables[name].width()) }

// Type returns the type of a table's entries.
func (p *program) Type(name string) string { return fmt.Sprintf("uint%d_t", p.tables[name].width()) }

// Table returns the definition of a table.
func (p *program) Table(name string) string {
	const lineLength = 100
	t := p.tables[name]
	var lines []string
	for _, row := range t.rows {
		opening, closing := "    {", "},"
		if t.flat {
			opening, closing = "    ", ","
		}
		line := opening
		for i, entry := range row {
			text := strconv.FormatUint(entry, 10)
			if entry>>31 == 1 || entry>>63 == 1 {
				text += "u" // the signed type of that width does not hold it
			}
			if i > 0 && len(line)+len(text)+4 > lineLength {
				lines = append(lines, line+",")
				line = strings.Repeat(" ", len(opening))
			} else if i > 0 {
				line += ", "
			}
			line += text
		}
		lines = append(lines, line+closing)
	}
	definition := fmt.Sprintf("static const %s %s[%d] IN_FLASH", p.Type(name), name, t.entries())
	if !t.flat {
		definition = fmt.Sprintf("static const %s %s[%d][%d] IN_FLASH", p.Type(name), name, len(t.rows), t.columns())
	}
	if short := definition + " = {" + strings.Trim(lines[0], " ,") + "};"; len(lines) == 1 && len(short) <= lineLength {
		return short
	}
	return definition + " = {\n" + strings.Join(lines, "\n") + "\n};"
}
