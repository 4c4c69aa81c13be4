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

// IsStream reports whether a mode is that of a device, a pipe or a socket. All else that is no folder is
// a file, even if Go calls it irregular, as it does one in OneDrive on Windows.
func IsStream(mode fs.FileMode) bool {
	return mode&(fs.ModeDevice|fs.ModeCharDevice|fs.ModeNamedPipe|fs.ModeSocket) != 0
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
	} else if err == nil && !IsStream(info.Mode()) && path != console.Stdio {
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
		switch info, err := Stat(path); {
		case err != nil || info.IsDir():
		case IsStream(info.Mode()):
			return -1
		default:
			total += info.Size()
		}
	}
	return total
}
