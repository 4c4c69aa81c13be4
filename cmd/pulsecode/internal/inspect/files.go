package inspect

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// Run lists files. It works on several at once, and prints them in their order. One that fails does not stop the others.
func (s *Settings) Run(paths []string) error {
	var columns []string
	if s.CSV && len(paths) > 1 {
		columns = append(s.columnsOfFiles(paths), fileColumn)
		console.Stdout.Print(strings.Join(columns, ","))
	}
	var faulty atomic.Bool
	turns := newTurns(len(paths))
	parallel.Each(len(paths), s.Jobs, func(i int) {
		defer turns[i].finish()
		if console.Stdout.Err() != nil {
			return // main reports it
		}
		l := s.newListing(paths[i], &rewriter{out: turns[i], columns: columns}, turns[i])
		if len(paths) > 1 {
			l.label(i == 0)
		}
		err := l.open(paths[i], l.list)
		// A failure to write has also ended the reading, whose error only repeats it.
		if unwritten := l.out.Flush(); unwritten != nil && console.Stdout.Err() == nil {
			l.Fault(unwritten)
		} else if unwritten == nil && err != nil {
			l.Fault(err)
		}
		if l.faulty {
			faulty.Store(true)
		}
	})
	if faulty.Load() {
		return console.ErrReported
	}
	return nil
}

// label makes the listing name its file, as one of several.
func (l *listing) label(isFirst bool) {
	switch {
	case l.JSON:
		l.lines.jsonEnd = jsonEndFor(l.name)
	case l.CSV:
		l.lines.file = csvCell(l.name)
	case isFirst:
		fmt.Fprintf(l.out, "%s:\n", l.name)
	default:
		fmt.Fprintf(l.out, "\n%s:\n", l.name)
	}
}

// columnsOfFiles returns the columns that the rows of all files need, by opening each beforehand.
func (s *Settings) columnsOfFiles(paths []string) []string {
	each := make([][]string, len(paths))
	parallel.Each(len(paths), s.Jobs, func(i int) { each[i] = s.columnsOfFile(paths[i]) })
	return union(each)
}

// columnsOfFile returns none for a file that cannot be read. Its listing says why.
func (s *Settings) columnsOfFile(path string) (columns []string) {
	if info, err := input.Stat(path); err == nil && (input.IsStream(info.Mode()) || path == console.Stdio) {
		// A pipe cannot be read twice, so it gets room for any standard codec.
		var parts []*streams.Part
		for _, codec := range []*streams.Codec{streams.AMR, streams.AMRWB, streams.G729, streams.G7231} {
			for _, isRTP := range []bool{false, true} {
				parts = append(parts, &streams.Part{Info: streams.Info{Codec: codec, Channels: 1, Stream: 1, RTP: isRTP}})
			}
		}
		return s.unionOf(parts)
	}
	var heading headingCatcher
	l := s.newListing(path, &rewriter{out: &heading}, new(turn))
	_ = l.open(path, func(in *streams.Input) error {
		if input.IsPulse(in) {
			_, _ = l.listPulse(in.Reader) // it ends once the heading is caught
			_ = l.out.Flush()
			columns = heading.columns
			return nil
		}
		in.ListOnly = true
		file, err := streams.Open(in)
		if err != nil {
			return err
		}
		defer file.Close()
		parts, err := file.Parts(s.Options.Stream)
		columns = s.unionOf(parts)
		return err
	})
	return columns
}

// A headingCatcher keeps the first line that is written to it, and then refuses more.
type headingCatcher struct{ columns []string }

func (h *headingCatcher) Write(text []byte) (int, error) {
	line, _, _ := bytes.Cut(text, []byte("\n"))
	h.columns = strings.Split(string(line), ",")
	return 0, io.ErrShortWrite
}

func (s *Settings) unionOf(parts []*streams.Part) []string {
	var each [][]string
	seen := map[streams.Info]bool{}
	for _, part := range parts {
		info := part.Info
		info.Stream = min(info.Stream, 1)
		if !seen[info] {
			each = append(each, s.columnsOf(info))
		}
		seen[info] = true
	}
	return union(each)
}

// union returns the columns of the first list in their places, then those that each later list adds, and last the stream's.
func union(lists [][]string) (columns []string) {
	seen := map[string]bool{}
	for _, name := range slices.Concat(lists...) {
		if !seen[name] && name != streamColumn {
			columns = append(columns, name)
		}
		seen[name] = true
	}
	if seen[streamColumn] {
		columns = append(columns, streamColumn)
	}
	return columns
}
