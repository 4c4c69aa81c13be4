// Package input opens what the command reads: files or standard input, holding audio
// or coded frames.
package input

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// A File is a file, or standard input.
type File struct {
	io.Reader
	Path string
	file *os.File
	// Whole reads the input at any place. It is nil unless that is a regular file.
	Whole io.ReaderAt
}

// Name returns what messages call the input at path.
func Name(path string) string {
	if path == console.Stdio {
		return "standard input"
	}
	return path
}

// Stat describes the input at path.
func Stat(path string) (fs.FileInfo, error) {
	if path == console.Stdio {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

// Open leaves the input's name out of its errors, for the caller to put first.
func Open(path string) (*File, error) {
	in := &File{Path: path, file: os.Stdin}
	if path != console.Stdio {
		var err error
		if in.file, err = os.Open(path); err != nil {
			return nil, errors.Unwrap(err)
		}
	}
	in.Reader = in.file
	if info, err := in.file.Stat(); err == nil && info.IsDir() {
		in.Close()
		return nil, errors.New("it is a folder, not a file")
	} else if err == nil && info.Mode().IsRegular() && path != console.Stdio {
		in.Whole = in.file
	}
	return in, nil
}

// OpenBinary is Open for what nobody types.
func OpenBinary(path string) (*File, error) {
	if path == console.Stdio && console.IsTerminal(os.Stdin) {
		return nil, errors.New("it is a terminal; pipe or redirect a file into it")
	}
	return Open(path)
}

// Close closes the file, unless it is standard input.
func (in *File) Close() {
	if in.Path != console.Stdio {
		_ = in.file.Close() // nothing was written
	}
}

// TotalSize returns the bytes in all inputs, or −1 if one is a stream.
func TotalSize(inputs []string) (total int64) {
	for _, path := range inputs {
		if info, err := Stat(path); err == nil && info.Mode().IsRegular() {
			total += info.Size()
		} else if err == nil && !info.IsDir() {
			return -1
		}
	}
	return total
}
