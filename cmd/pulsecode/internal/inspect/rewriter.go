package inspect

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

const streamColumn, fileColumn = "stream", "file"

// A rewriter fits the lines of one listing into an output that has several files or codecs. It adds
// the file's name, and moves the cells of CSV under one heading. So no listing has to know of the others.
type rewriter struct {
	out io.Writer
	// jsonEnd, unless it is empty, takes the place of each object's closing brace.
	jsonEnd string
	// columns, unless it is nil, has the output's columns. The one for the file gets the cell file.
	columns      []string
	file         string
	needsHeading bool

	// places has, for each cell under the listing's latest heading, its place among the columns.
	places  []int
	cells   [][]byte
	partial []byte // the start of a line
	result  []byte
}

func (w *rewriter) Write(text []byte) (int, error) {
	if w.jsonEnd == "" && w.columns == nil {
		return w.out.Write(text)
	}
	w.partial, w.result = append(w.partial, text...), w.result[:0]
	rest := w.partial
	for {
		line, after, whole := bytes.Cut(rest, []byte("\n"))
		if !whole {
			break
		}
		if err := w.rewrite(line); err != nil {
			return 0, err
		}
		rest = after
	}
	w.partial = append(w.partial[:0], rest...)
	_, err := w.out.Write(w.result)
	return len(text), err
}

func (w *rewriter) rewrite(line []byte) error {
	switch {
	case w.columns == nil:
		w.result = append(append(w.result, line[:len(line)-1]...), w.jsonEnd...)
	case bytes.HasPrefix(line, []byte("frame,")):
		return w.readHeading(string(line))
	default:
		for _, place := range w.places {
			w.cells[place], line, _ = bytes.Cut(line, []byte(","))
		}
		for _, cell := range w.cells {
			w.result = append(append(w.result, cell...), ',')
		}
		w.result[len(w.result)-1] = '\n'
	}
	return nil
}

func (w *rewriter) readHeading(heading string) error {
	if w.needsHeading {
		w.result = append(w.result, strings.Join(w.columns, ",")+"\n"...)
		w.needsHeading = false
	}
	w.places, w.cells = w.places[:0], make([][]byte, len(w.columns))
	if place := slices.Index(w.columns, fileColumn); place >= 0 {
		w.cells[place] = []byte(w.file)
	}
	for _, name := range strings.Split(heading, ",") {
		place := slices.Index(w.columns, name)
		if place < 0 {
			return fmt.Errorf("the heading has no column %q for it; list it by itself, or from a file", name)
		}
		w.places = append(w.places, place)
	}
	return nil
}

func jsonEndFor(name string) string {
	quoted, _ := json.Marshal(name) // any string can be written
	return fmt.Sprintf(",%q:%s}\n", fileColumn, quoted)
}

// csvCell returns a file's name as a cell that a spreadsheet keeps as text. A name that it would take for a
// formula, a number, a date or a truth value gets "./" before it, and so still names the same file.
func csvCell(name string) string {
	name = console.Printable(name)
	isFormula := strings.IndexAny(name, "=+-@' ") == 0
	extension := strings.Trim(filepath.Ext(name), ".eE")
	isValue := !strings.ContainsFunc(extension, unicode.IsLetter) &&
		(strings.ContainsFunc(name, unicode.IsDigit) || strings.EqualFold(name, "true") || strings.EqualFold(name, "false"))
	if (isFormula || isValue) && !filepath.IsAbs(name) && !strings.HasPrefix(name, "./") {
		name = "./" + name
	}
	// A semicolon ends a cell in some languages.
	if strings.ContainsAny(name, `,;"`) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
