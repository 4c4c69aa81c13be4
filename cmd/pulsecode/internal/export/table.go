package export

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/chart"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// maxTableBits bounds the entries of a table times their width, and so its text to about 300 MB.
const maxTableBits = 1 << 30

// Table writes the trellises of a code, as CSV or as a picture.
func Table(target output.Target, code codespec.Code) error {
	form, err := formOf(target, ".csv", ".svg", ".png")
	if err != nil {
		return err
	}
	trellises, err := trellisesOf(code)
	if err != nil {
		return err
	}
	if form == ".csv" {
		return writeText(target, func(w io.Writer) error { return writeCSV(w, trellises) })
	}
	picture, err := chart.NewTrellises(pictureOf(code, trellises))
	if err != nil {
		return err
	}
	return console.Failed(target.Write(func(file *os.File) error { return picture.Draw(file, form[1:]) }))
}

// trellisesOf returns the trellises of a code that have a row.
func trellisesOf(code codespec.Code) ([]pulsepos.Trellis, error) {
	switch {
	case code.Values() == codespec.Symbols && code.Order == pulsepos.Colex:
		return nil, errors.New("multilevel has trellises only with --order split; rank --explain shows its terms in colex order")
	case !code.OnTrellis():
		return nil, fmt.Errorf("%s is not built on the trellis; for a signed code that is, try stacked or tracks", code.Name)
	}
	trellises, entries := code.Plain.Trellises(), 0.0
	for _, t := range trellises {
		entries += float64(t.Rows()) * float64(t.Columns())
	}
	if entries*float64(max(code.Bits(), 64)) > maxTableBits {
		return nil, fmt.Errorf("this shape's trellis has %.0f entries of up to %d bits, which is too large to write", entries, code.Bits())
	}
	return slices.DeleteFunc(trellises, func(t pulsepos.Trellis) bool { return t.Rows() == 0 }), nil
}

// writeCSV puts a blank line between two trellises.
func writeCSV(w io.Writer, trellises []pulsepos.Trellis) error {
	out := bufio.NewWriter(w)
	for i, t := range trellises {
		if i > 0 {
			fmt.Fprintln(out)
		}
		for row := range t.Rows() {
			for column := range t.Columns() - 1 {
				fmt.Fprintf(out, "%d,", t.Entry(row, column))
			}
			fmt.Fprintln(out, t.Entry(row, t.Columns()-1))
		}
	}
	return out.Flush()
}
