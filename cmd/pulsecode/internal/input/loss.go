package input

import (
	"fmt"

	"github.com/pulsecode/pulsecode/internal/textio"
)

// Losses reads a loss pattern, and returns a function that tells the lost frames.
func Losses(path string) (lost func(frame int64) bool, err error) {
	in, err := Open(path)
	if err == nil {
		defer in.Close()
		lost, err = textio.Losses(in)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Name(path), err)
	}
	return lost, nil
}
