package framejson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// ErrKey reports a key whose value a Record cannot keep: one that no record has, or that
// stands twice. It may be an edit gone wrong, or only someone's note.
var ErrKey = errors.New("stray key")

var (
	// zeroFraction matches the end of a whole number that is written as 57.0.
	zeroFraction = regexp.MustCompile(`\.0+([\s,\]}])`)
	// nullInList matches what package json would take for a 0.
	nullInList = regexp.MustCompile(`[\[,]\s*null\s*[,\]]`)
)

// Parse returns the record on a line of JSON. It takes 57.0 for 57, null for a key that is
// not there, and a record without "valid" for valid. With [ErrKey], the record has the other keys.
func Parse(line []byte) (Record, error) {
	if bytes.Contains(line, []byte(".0")) {
		line = zeroFraction.ReplaceAll(line, []byte("$1"))
	}
	if bytes.Contains(line, []byte("null")) && nullInList.Match(line) {
		return Record{}, errors.New("a list has null where a number should be")
	}
	strict := json.NewDecoder(bytes.NewReader(line))
	strict.DisallowUnknownFields()
	r := Record{Valid: true}
	refusal := strict.Decode(&r)
	if refusal == nil && len(bytes.TrimSpace(line[strict.InputOffset():])) == 0 {
		return r, checkRepeats(line)
	}
	// If a lenient reading finds no fault, the strict one met an unknown key.
	if err := json.Unmarshal(line, &r); err != nil {
		return Record{}, explain(err)
	}
	return r, fmt.Errorf("%w: no record has %.40s", ErrKey, strings.TrimPrefix(fmt.Sprint(refusal), "json: unknown field "))
}

// checkRepeats finds a key that one object of valid JSON has twice. Package json keeps only the last.
func checkRepeats(line []byte) error {
	var keys [][]byte // of the objects that are open
	var starts []int  // where each of those has its own
	var text []byte   // the last string
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case '{':
			starts = append(starts, len(keys))
		case '}':
			keys = keys[:starts[len(starts)-1]]
			starts = starts[:len(starts)-1]
		case '"':
			end := endOfString(line, i)
			text = line[i+1 : end]
			i = end
		case ':':
			if slices.ContainsFunc(keys[starts[len(starts)-1]:], func(key []byte) bool { return bytes.EqualFold(key, text) }) {
				return fmt.Errorf("%w: %q stands twice in one object", ErrKey, text)
			}
			keys = append(keys, text)
		}
	}
	return nil
}

// endOfString returns the place of the quotation mark that closes the one at start.
func endOfString(line []byte, start int) int {
	end := start + 1
	for ; line[end] != '"'; end++ {
		if line[end] == '\\' {
			end++
		}
	}
	return end
}

// explain puts an error of package json in the terms of the line, and not of Go's types.
func explain(err error) error {
	var mismatch *json.UnmarshalTypeError
	if !errors.As(err, &mismatch) || mismatch.Field == "" {
		return fmt.Errorf("want one JSON object on each line, as jq -c writes them: %w", err)
	}
	want := "a whole number in range"
	switch mismatch.Type.Kind() {
	case reflect.Bool:
		want = "true or false"
	case reflect.String:
		want = "text in quotation marks"
	case reflect.Float64:
		want = "a number"
	case reflect.Slice:
		want = "a list"
	case reflect.Struct:
		want = "an object"
	}
	key := mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:]
	return fmt.Errorf("%q has a JSON %.40s, want %s", key, mismatch.Value, want)
}
