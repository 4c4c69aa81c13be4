// Package ranking answers rank and unrank, for one case on the command line or for each
// line of standard input, and describes the codes.
package ranking

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math/big"
	"os"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/explain"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A Query is a code, and how its vectors are written.
type Query struct {
	codespec.Code
	// Sparse writes them as slot:value.
	Sparse bool
	// Explain puts the steps that lead to an index before it.
	Explain bool
}

// Rank prints the index of each vector.
func (q Query) Rank(args []string) error {
	// The empty vector cannot be told from a blank line, so it needs no input.
	if len(args) == 0 && (q.Len() == 0 || q.Sparse && q.Book != nil && q.Book.Profile().MaxPulses == 0) {
		args = []string{""}
	}
	most := q.Len()
	if q.Sparse && q.Format != nil {
		most += q.Format.Pulses()
	} else if q.Sparse {
		// Each unit of a pulse may be listed on its own.
		const units = 1 << 22
		profile := q.Book.Profile()
		most += int(min(int64(profile.MaxPulses)*int64(profile.MaxAmplitude), units))
	}
	return answer(args, most, q.rank)
}

// Unrank prints the vector of each index.
func (q Query) Unrank(args []string) error {
	if q.Format != nil {
		return answer(args, len(q.Format.Widths()), q.unrank)
	}
	return answer(args, 1, q.unrank)
}

func (q Query) rank(line string) (string, error) {
	vector, err := q.parse(line)
	if err != nil {
		return "", err
	}
	if q.Format != nil && q.Explain {
		return q.Format.Explain(vector)
	}
	if q.Format != nil {
		parameters := make([]int, len(q.Format.Widths()))
		err = q.Format.Rank(parameters, vector)
		return textio.Format(parameters), err
	}
	index := new(big.Int)
	err = q.Plain.RankBig(index, vector)
	if err != nil || !q.Explain {
		return index.String(), err
	}
	return explain.Index(q.Code, vector, index)
}

func (q Query) parse(line string) ([]int, error) {
	if q.Sparse {
		return textio.SparseInts(line, q.Len())
	}
	vector, err := textio.Ints(line)
	if err != nil && q.Signed() && strings.Contains(line, ":") {
		err = fmt.Errorf("%w; for slot:value, give --sparse", err)
	}
	return vector, err
}

func (q Query) unrank(line string) (string, error) {
	vector, err := VectorOf(q.Code, line)
	if q.Sparse {
		return textio.FormatSparse(vector), err
	}
	return textio.Format(vector), err
}

// VectorOf unranks a line that has an index of a code, or the parameters of a format.
func VectorOf(code codespec.Code, line string) ([]int, error) {
	vector := make([]int, code.Len())
	if code.Format != nil {
		parameters, err := textio.Ints(line)
		if err != nil {
			return nil, err
		}
		return vector, code.Format.Unrank(vector, parameters)
	}
	index, err := textio.Big(line)
	if err != nil {
		return nil, err
	}
	return vector, code.Plain.UnrankBig(vector, index)
}

// answer solves the arguments, or else each line of standard input. A line may have up to most values.
func answer(args []string, most int, solve func(line string) (string, error)) (err error) {
	out := bufio.NewWriter(os.Stdout)
	do := func(_ int, line string) error {
		result, err := solve(line)
		if err == nil {
			_, err = fmt.Fprintln(out, result)
		}
		return err
	}
	if len(args) > 0 {
		err = do(0, strings.Join(args, " "))
	} else {
		err = textio.Rows(flushingReader{os.Stdin, out}, most, do)
	}
	return cmp.Or(err, out.Flush())
}

// A flushingReader writes out the answers so far before it waits for more input, so
// that a person or a program can ask one case at a time.
type flushingReader struct {
	r   io.Reader
	out *bufio.Writer
}

func (f flushingReader) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.r.Read(p)
}
