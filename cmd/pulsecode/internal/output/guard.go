package output

import (
	"fmt"
	"io/fs"
	"os"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
)

// A Guard holds the files that a command reads.
type Guard map[int64][]fs.FileInfo // by size, so that thousands stay quick

// NewGuard returns the Guard of some inputs.
func NewGuard(paths ...string) Guard {
	set := Guard{}
	for _, path := range paths {
		if info, err := input.Stat(path); err == nil && !input.IsStream(info.Mode()) {
			set[info.Size()] = append(set[info.Size()], info)
		}
	}
	return set
}

// Check returns an error if an output is one of the inputs, by whatever name.
func (set Guard) Check(path string) error {
	info, err := os.Stat(path)
	if path == console.Stdio {
		info, err = os.Stdout.Stat()
	}
	if err != nil {
		return nil // it does not exist yet
	}
	for _, in := range set[info.Size()] {
		if os.SameFile(in, info) {
			return fmt.Errorf("%s is an input, and an input is never overwritten", Name(path))
		}
	}
	return nil
}
