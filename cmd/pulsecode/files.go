package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/pulsecode/pulsecode/internal/atomicfile"
)

// stdio is the name of standard input and of standard output.
const stdio = "-"

// An input is a file, or standard input.
type input struct {
	io.Reader
	path string
	file *os.File
	// whole reads the input at any place. It is nil unless that is a regular file.
	whole io.ReaderAt
}

func inputName(path string) string {
	if path == stdio {
		return "standard input"
	}
	return path
}

func outputName(path string) string {
	if path == stdio {
		return "standard output"
	}
	return path
}

func statInput(path string) (fs.FileInfo, error) {
	if path == stdio {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

// openInput leaves the input's name out of its errors, for the caller to put first.
func openInput(path string) (*input, error) {
	in := &input{path: path, file: os.Stdin}
	if path != stdio {
		var err error
		if in.file, err = os.Open(path); err != nil {
			return nil, errors.Unwrap(err)
		}
	}
	in.Reader = in.file
	if info, err := in.file.Stat(); err == nil && info.IsDir() {
		in.close()
		return nil, errors.New("it is a folder, not a file")
	} else if err == nil && info.Mode().IsRegular() && path != stdio {
		in.whole = in.file
	}
	return in, nil
}

// openBinary is openInput for what nobody types.
func openBinary(path string) (*input, error) {
	if path == stdio && isTerminal(os.Stdin) {
		return nil, errors.New("it is a terminal; pipe or redirect a file into it")
	}
	return openInput(path)
}

func (in *input) close() {
	if in.path != stdio {
		_ = in.file.Close() // nothing was written
	}
}

// An output is a file that is yet to be written, or standard output.
type output struct {
	path  string
	force bool
}

var errTerminal = errors.New("the output is binary and would go to a terminal; give -o FILE, or redirect it")

// write lets fill write the output. If that fails, no file appears.
func (out output) write(fill func(*os.File) error) error {
	if out.path == stdio {
		if isTerminal(os.Stdout) {
			return errTerminal
		}
		return fill(os.Stdout)
	}
	file, err := atomicfile.Create(out.path, out.force)
	if err == nil {
		defer file.Discard()
		if isTerminal(file.File) {
			return errTerminal
		}
		if err = file.Explain(fill(file.File)); err == nil {
			waitIfInterrupted()
			err = file.Commit()
		}
	}
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists; use --force to replace it", out.path)
	}
	return err
}

// An inputSet holds the regular files that a command reads.
type inputSet map[int64][]fs.FileInfo // by size, so that thousands stay quick

func newInputSet(paths ...string) inputSet {
	set := inputSet{}
	for _, path := range paths {
		if info, err := statInput(path); err == nil && info.Mode().IsRegular() {
			set[info.Size()] = append(set[info.Size()], info)
		}
	}
	return set
}

// protect returns an error if an output is one of the inputs, by whatever name.
func (set inputSet) protect(path string) error {
	info, err := os.Stat(path)
	if path == stdio {
		info, err = os.Stdout.Stat()
	}
	if err != nil {
		return nil // it does not exist yet
	}
	for _, in := range set[info.Size()] {
		if os.SameFile(in, info) {
			return fmt.Errorf("%s is an input, and an input is never overwritten", outputName(path))
		}
	}
	return nil
}
