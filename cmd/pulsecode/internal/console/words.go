package console

import (
	"fmt"

	"github.com/pulsecode/pulsecode/codec"
)

// Plural returns a count and its noun.
func Plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

// Seconds returns how long so many samples last.
func Seconds(samples int64) float64 { return float64(samples) / codec.SampleRate }
