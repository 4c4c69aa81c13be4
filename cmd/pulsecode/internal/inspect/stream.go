package inspect

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/stream"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A streamListing is the stream.Listener that prints a real stream, of any codec.
type streamListing struct {
	*listing
	info   stream.Info
	layout layout
	census stream.Census
}

func (l *listing) listStream(r io.Reader, format stream.Format) (summary string, err error) {
	s := &streamListing{listing: l}
	if err := format.Read(r, l.OctetAligned, s); err != nil {
		return "", err
	}
	return s.census.Summary(s.info), nil
}

// Start prints the heading.
func (s *streamListing) Start(info stream.Info) {
	s.info, s.layout = info, layoutOf(info)
	switch {
	case s.CSV:
		s.printCSV(&csvRow{out: s.out, heading: true}, row{new(framejson.Record), new(framejson.Subframe)}, 0)
	case !s.JSON:
		s.row(tableCells(slices.Concat(s.layout.frame, s.layout.subframe), func(c column) string { return c.title }) + " pulses")
	}
}

// Frame prints a frame.
func (s *streamListing) Frame(r *framejson.Record) error {
	s.census.Count(r)
	switch {
	case s.JSON:
		return s.json.Encode(r)
	case s.CSV:
		for i := range r.Subframes {
			s.printCSV(&csvRow{out: s.out}, row{r, &r.Subframes[i]}, i)
		}
	default:
		s.printTable(r)
	}
	return nil
}

func (s *streamListing) printCSV(out *csvRow, r row, subframe int) {
	printColumns := func(columns []column) {
		for _, c := range columns {
			if c.list != nil {
				out.list(c.name, c.list(r), c.room)
			} else {
				out.cell(c.name, c.text(r))
			}
		}
	}
	printColumns(s.layout.frame)
	out.cell("subframe", strconv.Itoa(subframe))
	printColumns(s.layout.subframe)
	positions, values := r.pulses()
	out.list("position", positions, s.layout.pulses)
	out.list(s.layout.values, values, s.layout.pulses)
	out.end()
}

// printTable gives each subframe a line, and only the first the frame's own cells.
func (s *streamListing) printTable(r *framejson.Record) {
	start := tableCells(s.layout.frame, row{frame: r}.tableCell)
	if len(r.Subframes) == 0 {
		s.row(start + remark(r))
	}
	for i := range r.Subframes {
		sub := row{r, &r.Subframes[i]}
		s.row(start + tableCells(s.layout.subframe, sub.tableCell) + " " + pulseList(sub.pulses()))
		start = strings.Repeat(" ", len(start))
	}
}

// remark is what the table says of a frame that has no subframes.
func remark(r *framejson.Record) string {
	var words []string
	if !r.Valid {
		words = append(words, "invalid")
	}
	if r.SIDUpdate != nil && !*r.SIDUpdate {
		words = append(words, "first of a pause")
	}
	if r.SIDGain != nil {
		words = append(words, fmt.Sprint("gain ", *r.SIDGain))
	}
	if r.SIDMode != nil {
		words = append(words, fmt.Sprint("mode ", *r.SIDMode))
	}
	return strings.Join(words, ", ")
}

// tableCells lines up the cells of the columns that the table has, with a space after each.
func tableCells(columns []column, cell func(column) string) string {
	var line []byte
	for _, c := range columns {
		if c.title != "" {
			line = fmt.Appendf(line, "%*s ", c.width, cell(c))
		}
	}
	return string(line)
}

var flagWords = map[string]string{"1": "yes", "0": "no"}

func (r row) tableCell(c column) string {
	switch {
	case c.list != nil:
		return textio.Format(c.list(r))
	case c.flag:
		return flagWords[c.text(r)]
	}
	return c.text(r)
}
