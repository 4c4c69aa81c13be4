package testvectors

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

var formatTable = table{columns: []string{"code", "index", "vector", "canonical"}, names: standard.Names}

func checkFormats(r *Result, _ string, text, _ []byte) error {
	return formatTable.rows(text, func(number int, cells []string) error {
		format, err := standard.Lookup(cells[0])
		if err != nil {
			_, unknown := codespec.Spec{Code: cells[0]}.Build() // it knows the nearest names
			return cmp.Or(unknown, err)
		}
		if cells[3] != "0" && cells[3] != "1" {
			return fmt.Errorf("canonical is %.40q, want 0 or 1", cells[3])
		}
		r.Cases++
		return checkFormatRow(r, fmt.Sprintf("line %d, %s", number, cells[0]), format, cells[1], cells[2], cells[3] == "1")
	})
}

// checkFormatRow checks that the parameters give the vector, and that the vector gives
// them back exactly if they are canonical.
func checkFormatRow(r *Result, name string, format *standard.Format, indexText, vectorText string, canonical bool) error {
	parameters, indexErr := textio.Ints(indexText)
	vector, vectorErr := parseVector(vectorText, true, format.Len())
	switch {
	case vectorText == refused && indexErr == nil:
	case indexText == refused && vectorErr == nil:
	case vectorErr != nil || indexErr != nil:
		return errors.Join(indexErr, vectorErr)
	case len(vector) != format.Len():
		return fmt.Errorf("the vector has %d values, want %d or a list of slot:value", len(vector), format.Len())
	default:
		indexText, vectorText = textio.Format(parameters), textio.FormatSparse(vector)
	}
	if indexErr == nil {
		got := make([]int, format.Len())
		err := format.Unrank(got, parameters)
		r.expectOrRefuse(name+", unrank of "+indexText, vectorText, textio.FormatSparse(got), err)
	}
	if vectorErr == nil {
		got := make([]int, len(format.Widths()))
		err := format.Rank(got, vector)
		if canonical || indexText == refused {
			r.expectOrRefuse(name+", rank of "+vectorText, indexText, textio.Format(got), err)
		} else if err == nil && slices.Equal(got, parameters) {
			r.expect(name+", canonical of "+indexText, "0", "1")
		}
	}
	return nil
}
