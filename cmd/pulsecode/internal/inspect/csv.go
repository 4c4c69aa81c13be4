package inspect

import (
	"bufio"
	"strconv"
)

// A csvRow prints a row cell by cell. Since each cell comes with its name, the code that
// prints a row also prints the heading. No cell needs quotation marks.
type csvRow struct {
	out     *bufio.Writer
	heading bool
	started bool
}

// The writes need no checks: a buffered writer keeps its failure for Flush.

func (r *csvRow) cell(name, value string) {
	if r.started {
		_ = r.out.WriteByte(',')
	}
	r.started = true
	if r.heading {
		value = name
	}
	_, _ = r.out.WriteString(value)
}

// list prints the cells name_0, name_1 and so on. Those that the values do not fill are empty.
func (r *csvRow) list(name string, values []int, cells int) {
	for i := range cells {
		switch {
		case r.heading:
			r.cell(name+"_"+strconv.Itoa(i), "")
		case i < len(values):
			r.cell(name, strconv.Itoa(values[i]))
		default:
			r.cell(name, "")
		}
	}
}

func (r *csvRow) end() { _ = r.out.WriteByte('\n') }
