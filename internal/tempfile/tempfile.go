// Package tempfile gives room on disk for data that is too large for memory.
package tempfile

import (
	"fmt"
	"os"
)

// A File is a temporary file that only its owner can read.
type File struct {
	*os.File
	removed bool
}

// New creates a File in the system's temporary folder. Where the system allows it, the file
// loses its name at once, so that not even a killed process leaves it behind.
func New() (*File, error) {
	file, err := os.CreateTemp("", "pulsecode-*")
	if err != nil {
		return nil, fmt.Errorf("it needs a temporary file; TMPDIR sets the folder: %w", err)
	}
	return &File{File: file, removed: os.Remove(file.Name()) == nil}, nil
}

// Discard closes and removes the file. It does nothing to a nil File.
func (f *File) Discard() {
	if f == nil {
		return
	}
	_ = f.Close() // its content is no longer needed
	if !f.removed {
		_ = os.Remove(f.Name())
	}
}
