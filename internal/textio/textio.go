// Package textio reads lines of numbers as people and their programs save them: in
// UTF-8 or UTF-16, with or without a byte-order mark, with any line ending, and
// with blank lines and # comments.
package textio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxLine holds the longest vector of any code.
const maxLine = 64 << 20

// Lines calls f with each line of r that is not blank once its comment is cut off.
// An error ends it, and gets the line's number.
func Lines(r io.Reader, f func(number int, line string) error) error {
	scanner := bufio.NewScanner(decode(r))
	scanner.Buffer(nil, maxLine)
	afterCR := false
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if end := bytes.IndexAny(data[start:], "\r\n"); end >= 0 {
			afterCR = data[start+end] == '\r'
			return start + end + 1, data[start : start+end], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	})
	number := 1
	for ; scanner.Scan(); number++ {
		line, _, _ := strings.Cut(strings.TrimPrefix(scanner.Text(), "\uFEFF"), "#")
		if strings.TrimFunc(line, isSeparator) == "" {
			continue
		}
		if err := f(number, line); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	if err := scanner.Err(); err != nil {
		return fmt.Errorf("line %d: %w", number, err)
	}
	return nil
}

// decode turns UTF-16 with a byte-order mark into UTF-8.
func decode(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	if first, _ := buffered.Peek(1); len(first) == 1 && first[0] >= 0xFE {
		return transform.NewReader(buffered, utf.BOMOverride(transform.Nop))
	}
	return buffered
}

func isSeparator(c rune) bool {
	return unicode.IsSpace(c) || strings.ContainsRune(",;\"[](){}\x1a", c)
}

// Fields splits a line at spaces, tabs, commas and semicolons, and drops brackets
// and quotation marks.
func Fields(line string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(line, "\u2212", "-"), isSeparator)
}

// Ints returns the whole numbers of a line.
func Ints(line string) ([]int, error) {
	fields := Fields(line)
	values := make([]int, len(fields))
	for i, field := range fields {
		var err error
		if values[i], err = strconv.Atoi(field); errors.Is(err, strconv.ErrRange) {
			return nil, fmt.Errorf("%.40s is too large", field)
		} else if err != nil {
			return nil, errNumber(field)
		}
	}
	return values, nil
}

// maxDigits is more than any index has, and few enough to convert at once.
const maxDigits = 100_000

// Big returns the one whole number of a line, of any length.
func Big(line string) (*big.Int, error) {
	fields := Fields(line)
	if len(fields) != 1 {
		return nil, fmt.Errorf("%.40q holds %d values, want one index", line, len(fields))
	}
	if len(fields[0]) > maxDigits {
		return nil, fmt.Errorf("a number of %d digits is too large", len(fields[0]))
	}
	value, ok := new(big.Int).SetString(fields[0], 10)
	if !ok {
		return nil, errNumber(fields[0])
	}
	return value, nil
}

func errNumber(field string) error {
	if strings.ContainsRune(field, 0) {
		return errors.New("it is not text, or is UTF-16 without a byte-order mark; save it as UTF-8")
	}
	return fmt.Errorf("%.40q is not a whole number", field)
}

// Format returns values with spaces between them.
func Format(values []int) string {
	var text []byte
	for i, value := range values {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(value), 10)
	}
	return string(text)
}

// Losses reads a loss pattern: one line for each frame, with 1 if it is lost and 0
// if it arrives. It returns a function that tells them apart; later frames arrive.
func Losses(r io.Reader) (lost func(frame int64) bool, err error) {
	var pattern []bool
	err = Lines(r, func(_ int, line string) error {
		fields := Fields(line)
		if len(fields) != 1 || fields[0] != "0" && fields[0] != "1" {
			return fmt.Errorf("%.40q is neither 0 nor 1", line)
		}
		pattern = append(pattern, fields[0] == "1")
		return nil
	})
	return func(frame int64) bool { return frame < int64(len(pattern)) && pattern[frame] }, err
}
