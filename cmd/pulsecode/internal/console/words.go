package console

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/pulsecode/pulsecode/codec"
)

// Plural returns a count and its noun.
func Plural[N int | int64](count N, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

// Seconds converts samples, a count at the codec's sample rate, to seconds.
func Seconds(samples int64) float64 { return float64(samples) / codec.SampleRate }

// Printable replaces what is not text in a file's name: control characters, and bytes that are not UTF-8.
func Printable(name string) string {
	return strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) {
			return unicode.ReplacementChar
		}
		return c
	}, name)
}
