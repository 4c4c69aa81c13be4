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

func isIndexRow(line string) bool {
	first := textio.Fields(strings.ToLower(line))[0]
	return first == indexColumns[0] || slices.Contains(codespec.Codes(), first)
}

func checkIndices(r *Result, _ string, table, _ []byte) error {
	var code *pulsepos.Code
	var built []string // the columns that code was made from
	return textio.Lines(bytes.NewReader(table), func(number int, line string) (err error) {
		cells := columns(line)
		if slices.Equal(cells, indexColumns) {
			return nil
		}
		if len(cells) != len(indexColumns) {
			return fmt.Errorf("%d columns, want these with tabs between them: %s", len(cells), strings.Join(indexColumns, ", "))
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
