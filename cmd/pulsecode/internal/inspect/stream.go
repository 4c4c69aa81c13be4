package inspect

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/tally"
	"github.com/pulsecode/pulsecode/internal/streams"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A streamListing is the streams.Listener that prints the frames of one part of a stream, of any codec.
type streamListing struct {
	*listing
	// title is the file's name, with the stream's number if it has one.
	title  string
	info   streams.Info
	layout layout
	census tally.Census
}

// start prints the heading of a part, and returns its listener. It does so only once for each part.
func (l *listing) start(part *streams.Part) *streamListing {
	if s := l.parts[part]; s != nil {
		return s
	}
	s := &streamListing{listing: l, title: input.StreamName(l.name, part.Stream), info: part.Info, layout: layoutOf(part.Info)}
	l.parts[part] = s
	switch {
	case s.CSV:
		s.printHeading(s.out)
	case !s.JSON:
		s.row(tableCells(slices.Concat(s.layout.frame, s.layout.subframe), func(c column) string { return c.title }) + " pulses")
	}
	return s
}

func (s *streamListing) printHeading(out *bufio.Writer) {
	s.printCSV(&csvRow{out: out, heading: true}, row{new(framejson.Record), new(framejson.Subframe)}, 0)
}

// columnsOf returns the names of a part's columns in CSV.
func (s *Settings) columnsOf(info streams.Info) []string {
	var text strings.Builder
	out := bufio.NewWriter(&text)
	(&streamListing{listing: &listing{Settings: s}, info: info, layout: layoutOf(info)}).printHeading(out)
	_ = out.Flush() // a Builder does not fail
	return strings.Split(strings.TrimSpace(text.String()), ",")
}

func (s *streamListing) Warn(err error)  { s.warn(s.title, err.Error()) }
func (s *streamListing) Fault(err error) { s.fault(s.title, err) }

// Frame prints a frame.
func (s *streamListing) Frame(frame *streams.Frame) error {
	s.census.Count(frame.Type, frame.Valid, &frame.Place)
	r := frame.Record(s.UnitPulses)
	switch {
	case s.JSON:
		return s.json.Encode(&r)
	case s.CSV:
		for i := range r.Subframes {
			s.printCSV(&csvRow{out: s.out}, row{&r, &r.Subframes[i]}, i)
		}
	default:
		s.printTable(&r)
	}
	_, err := s.out.Write(nil) // it has any earlier failure
	return err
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
	if s.UnitPulses {
		s.printUnitPulses(out, r)
	}
	if s.info.Stream != 0 {
		out.cell(streamColumn, strconv.Itoa(s.info.Stream))
	}
	out.end()
}

func (s *streamListing) printUnitPulses(out *csvRow, r row) {
	var tracks, positions, signs []int
	for _, pulse := range r.sub.UnitPulses {
		tracks = append(tracks, pulse.Track)
		positions = append(positions, pulse.Position)
		signs = append(signs, pulse.Sign)
	}
	out.list("unit_track", tracks, s.layout.pulses)
	out.list("unit_position", positions, s.layout.pulses)
	out.list("unit_sign", signs, s.layout.pulses)
	if s.info.Codec == streams.G7231 {
		out.list("lsp_part", r.frame.LSPParts, 3)
	}
}

// printTable gives each subframe a line, and only the first the frame's own cells.
func (s *streamListing) printTable(r *framejson.Record) {
	start := tableCells(s.layout.frame, row{frame: r}.tableCell)
	if len(r.Subframes) == 0 {
		s.row(start + remark(r))
	}
	for i := range r.Subframes {
		sub := row{r, &r.Subframes[i]}
		line := start + tableCells(s.layout.subframe, sub.tableCell) + " " + pulseList(sub.pulses()) + unitPulseList(sub.sub.UnitPulses)
		if i == 0 {
			line += "  " + remark(r)
		}
		s.row(line)
		start = strings.Repeat(" ", len(start))
	}
}

// unitPulseList writes a pulse of −1 at sample 7 on track 2 as 2:-7.
func unitPulseList(pulses []framejson.UnitPulse) string {
	if len(pulses) == 0 {
		return ""
	}
	text := "  sent as"
	for _, pulse := range pulses {
		text += fmt.Sprintf(" %d:%s", pulse.Track, pulseList([]int{pulse.Position}, []int{pulse.Sign}))
	}
	return text
}

// remark is what the table says of a frame beside its columns.
func remark(r *framejson.Record) string {
	var words []string
	if !r.Valid {
		words = append(words, "invalid")
	}
	if r.LSPParts != nil {
		words = append(words, "lsp parts "+textio.Format(r.LSPParts))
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
