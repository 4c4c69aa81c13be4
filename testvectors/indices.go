package testvectors

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

var indexColumns = []string{"code", "order", "shape", "vector", "index"}

// refused stands in place of a vector or an index to say that the other must be refused.
const refused = "error"

func columns(line string) []string {
	cells := strings.Split(strings.TrimRight(line, "\t "), "\t")
	for i, cell := range cells {
		cells[i] = strings.ToLower(strings.Trim(cell, "\" \u00a0"))
	}
	return cells
}

// heading returns where each of indexColumns is among cells, or nil if one is missing.
func heading(cells []string) (places []int) {
	for _, name := range indexColumns {
		if places = append(places, slices.Index(cells, name)); places[len(places)-1] < 0 {
			return nil
		}
	}
	return places
}

func isIndexRow(line string) bool {
	words := textio.Fields(strings.ToLower(line))
	return heading(words) != nil || slices.Contains(codespec.Codes(), words[0])
}

func checkIndices(r *Result, _ string, table, _ []byte) error {
	var code *pulsepos.Code
	var built []string // the columns that code was made from
	places := heading(indexColumns)
	return textio.Lines(bytes.NewReader(table), func(number int, line string) (err error) {
		row := columns(line)
		if named := heading(row); named != nil {
			places = named
			return nil
		}
		if len(row) <= slices.Max(places) {
			return fmt.Errorf("too few columns; want these with tabs between them: %s", strings.Join(indexColumns, ", "))
		}
		cells := make([]string, len(places))
		for i, place := range places {
			cells[i] = row[place]
		}
		if !slices.Equal(built, cells[:3]) {
			if code, err = codespec.Parse(cells[0], cells[1], cells[2]).Build(); err != nil {
				return err
			}
			built = cells[:3]
		}
		r.Cases++
		return checkRow(r, fmt.Sprintf("line %d, %s", number, strings.Join(built, " ")), code, cells[3], cells[4])
	})
}

// checkRow checks both directions, by the math/big calls and, where they serve, the uint64 calls.
func checkRow(r *Result, name string, code *pulsepos.Code, vectorText, indexText string) error {
	vector, vectorErr := textio.Ints(vectorText)
	index, indexErr := textio.Big(indexText)
	switch {
	case vectorText == refused && indexErr == nil:
	case indexText == refused && vectorErr == nil:
	case vectorErr != nil || indexErr != nil:
		return errors.Join(vectorErr, indexErr)
	default:
		vectorText, indexText = textio.Format(vector), index.String()
	}
	expect := func(call, want, got string, err error) {
		if err != nil && want == refused {
			return
		}
		if err != nil {
			got = err.Error()
		}
		r.expect(name+", "+call, want, got)
	}
	before := len(r.Mismatches)
	if vectorErr == nil {
		got := new(big.Int)
		err := code.RankBig(got, vector)
		if expect("rank of "+vectorText, indexText, got.String(), err); code.Bits() <= 64 && len(r.Mismatches) == before {
			word, err := code.Rank(vector)
			expect("64-bit rank of "+vectorText, indexText, fmt.Sprint(word), err)
		}
	}
	if indexErr == nil {
		got := make([]int, code.Len())
		err := code.UnrankBig(got, index)
		if expect("unrank of "+indexText, vectorText, textio.Format(got), err); code.Bits() <= 64 && index.IsUint64() && len(r.Mismatches) == before {
			clear(got)
			err := code.Unrank(got, index.Uint64())
			expect("64-bit unrank of "+indexText, vectorText, textio.Format(got), err)
		}
	}
	return nil
}
