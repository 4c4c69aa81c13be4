// Package textio reads lines of numbers as people and their programs save them: in
// UTF-8 or UTF-16, with or without a byte-order mark, with any line ending, and
// with blank lines and # comments.
package textio

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

func isSeparator(c rune) bool {
	return (c < '0' || c > '9') && (unicode.IsSpace(c) || strings.ContainsRune(",;\"[](){}\x1a", c))
}

var accounting = regexp.MustCompile(`\(\s*(\d+)\s*\)`)

// Fields splits a line at spaces, tabs, commas and semicolons, and drops brackets
// and quotation marks. But one number alone in parentheses is negative, as in a spreadsheet.
func Fields(line string) []string {
	if strings.Contains(line, "(") {
		line = accounting.ReplaceAllString(strings.ReplaceAll(line, ")(", ") ("), "-$1")
	}
	return strings.FieldsFunc(strings.ReplaceAll(line, "\u2212", "-"), isSeparator)
}

// Plain returns a line of words in lower case, with single spaces between them. It drops quotation marks
// and brackets, and also commas unless they are within the value of a key=value.
func Plain(line string) string {
	var words []string
	for _, word := range strings.Fields(strings.ToLower(line)) {
		if strings.Contains(word, "=") {
			words = append(words, strings.TrimFunc(word, isSeparator))
		} else {
			words = append(words, Fields(word)...)
		}
	}
	return strings.Join(words, " ")
}

// Ints returns the whole numbers of a line.
func Ints(line string) ([]int, error) {
	fields := Fields(line)
	values := make([]int, len(fields))
	for i, field := range fields {
		value, err := strconv.Atoi(field)
		switch {
		case errors.Is(err, strconv.ErrRange):
			return nil, fmt.Errorf("%.40s is too large", field)
		case err != nil:
			return nil, errNumber(field)
		}
		values[i] = value
	}
	return values, nil
}

// maxDigits is more than any index has, and few enough to convert at once.
const maxDigits = 100_000

// Big returns the one whole number of a line, of any length.
func Big(line string) (*big.Int, error) {
	fields := Fields(line)
	if rounded.MatchString(line) {
		return nil, errNumber(line)
	}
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

// rounded matches a number that a spreadsheet has shortened, such as 1.23457E+15.
var rounded = regexp.MustCompile(`^\d+([.,]\d+)?[eE]\+\d+$`)

func errNumber(field string) error {
	if rounded.MatchString(field) {
		return fmt.Errorf("%.40q has been rounded by a spreadsheet; give its column the format Text, and enter it again", field)
	}
	return fmt.Errorf("%.40q is not a whole number", field)
}

// Format returns values with spaces between them.
func Format(values []int) string { return Join(values, " ") }

// Join returns values with a separator between them.
func Join(values []int, separator string) string {
	var text []byte
	for i, value := range values {
		if i > 0 {
			text = append(text, separator...)
		}
		text = strconv.AppendInt(text, int64(value), 10)
	}
	return string(text)
}

// Losses reads a loss pattern: one line for each frame, with 1 if it is lost and 0
// if it arrives. It returns a function that tells them apart; later frames arrive.
func Losses(r io.Reader) (lost func(frame int64) bool, err error) {
	var pattern []bool
	err = Rows(r, 1, func(_ int, line string) error {
		fields := Fields(line)
		if len(fields) != 1 || fields[0] != "0" && fields[0] != "1" {
			return fmt.Errorf("%.40q is neither 0 nor 1", line)
		}
		pattern = append(pattern, fields[0] == "1")
		return nil
	})
	return func(frame int64) bool { return frame < int64(len(pattern)) && pattern[frame] }, err
}
