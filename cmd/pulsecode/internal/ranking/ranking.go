// Package ranking answers rank and unrank, for one case on the command line or for each
// line of standard input.
package ranking

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// Rank prints the index of each vector.
func Rank(code *pulsepos.Code, args []string) error {
	// The empty vector cannot be told from a blank line, so it needs no input.
	if len(args) == 0 && code.Len() == 0 {
		args = []string{""}
	}
	return answer(args, func(line string) (string, error) {
		vector, err := textio.Ints(line)
		if err != nil {
			return "", err
		}
		index := new(big.Int)
		err = code.RankBig(index, vector)
		return index.String(), err
	})
}

// Unrank prints the vector of each index.
func Unrank(code *pulsepos.Code, args []string) error {
	return answer(args, func(line string) (string, error) {
		index, err := textio.Big(line)
		if err != nil {
			return "", err
		}
		vector := make([]int, code.Len())
		err = code.UnrankBig(vector, index)
		return textio.Format(vector), err
	})
}

func answer(args []string, solve func(line string) (string, error)) (err error) {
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
		err = textio.Lines(flushingReader{os.Stdin, out}, do)
	}
	return errors.Join(err, out.Flush())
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
