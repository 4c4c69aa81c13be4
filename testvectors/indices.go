package testvectors

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// refused stands in place of a vector or an index to say that the other must be refused.
const refused = "error"

var indexTable = table{columns: []string{"code", "order", "shape", "vector", "index"}, names: codespec.Codes}

func checkIndices(r *Result, _ string, text, _ []byte) error {
	var code codespec.Code
	var built []string // the columns that code was made from
	return indexTable.rows(text, func(number int, cells []string) (err error) {
		if !slices.Equal(built, cells[:3]) {
			code, err = codespec.Parse(cells[0], cells[1], cells[2]).Build()
			if err != nil {
				return err
			}
			built = cells[:3]
		}
		if code.Format != nil {
			return fmt.Errorf("a format has the columns %s", strings.Join(formatTable.columns, ", "))
		}
		r.Cases++
		return checkRow(r, fmt.Sprintf("line %d, %s", number, strings.Join(built, " ")), code, cells[3], cells[4])
	})
}

// parseVector reads a whole vector. A signed vector, which has n values, may also be a list of slot:value.
func parseVector(text string, signed bool, n int) ([]int, error) {
	if signed && (text == "" || strings.Contains(text, ":")) {
		return textio.SparseInts(text, n)
	}
	return textio.Ints(text)
}

// checkRow checks both directions, by the math/big calls and, where they serve, the uint64 calls.
func checkRow(r *Result, name string, named codespec.Code, vectorText, indexText string) error {
	code := named.Plain
	vector, vectorErr := parseVector(vectorText, named.Signed(), code.Len())
	index, indexErr := textio.Big(indexText)
	switch {
	case vectorText == refused && indexErr == nil:
	case indexText == refused && vectorErr == nil:
	case vectorErr != nil || indexErr != nil:
		return errors.Join(vectorErr, indexErr)
	default:
		vectorText, indexText = textio.Format(vector), index.String()
	}
	before := len(r.Mismatches)
	if vectorErr == nil {
		got := new(big.Int)
		err := code.RankBig(got, vector)
		r.expectOrRefuse(name+", rank of "+vectorText, indexText, got.String(), err)
		if code.Bits() <= 64 && len(r.Mismatches) == before {
			word, err := code.Rank(vector)
			r.expectOrRefuse(name+", 64-bit rank of "+vectorText, indexText, fmt.Sprint(word), err)
		}
	}
	if indexErr == nil {
		got := make([]int, code.Len())
		err := code.UnrankBig(got, index)
		r.expectOrRefuse(name+", unrank of "+indexText, vectorText, textio.Format(got), err)
		if code.Bits() <= 64 && index.IsUint64() && len(r.Mismatches) == before {
			clear(got)
			err := code.Unrank(got, index.Uint64())
			r.expectOrRefuse(name+", 64-bit unrank of "+indexText, vectorText, textio.Format(got), err)
		}
	}
	return nil
}

// expectOrRefuse is expect for a call that returned err. The call must fail if want is refused, and only then.
func (r *Result) expectOrRefuse(name, want, got string, err error) {
	if err != nil {
		got = err.Error()
	}
	if err == nil || want != refused {
		r.expect(name, want, got)
	}
}
