// Package output writes the command's files safely: whole or not at all, never over an
// input, and with nothing left behind by a signal.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// Name returns what messages call the output at path.
func Name(path string) string {
	if path == console.Stdio {
		return "standard output"
	}
	return path
}

// A Target is a file that is yet to be written, or standard output.
type Target struct {
	Path string
	// Force lets it replace a file that exists.
	Force bool
}

// IsStream reports whether out is standard output, another descriptor, a device or a pipe.
func (out Target) IsStream() bool {
	path, number, _ := resolve(out.Path)
	return number != noDescriptor || isSpecial(path)
}

// ErrTerminal refuses to put binary data on a screen.
var ErrTerminal = errors.New("the output is binary and would go to a terminal; give -o FILE, or redirect it")

// Write lets fill write the output. If that fails, no file appears. A path that names an open
// descriptor is written through it, from where it stands.
func (out Target) Write(fill func(*os.File) error) error {
	path, number, err := resolve(out.Path)
	if err != nil {
		return err
	}
	if number != noDescriptor {
		file, err := descriptor(number)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", out.Path, err)
		case console.IsTerminal(file):
			return ErrTerminal
		}
		return fill(file)
	}
	if info, err := os.Lstat(out.Path); err == nil && info.Mode()&fs.ModeSymlink != 0 && !out.Force {
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("%s is a link to %s, which does not exist; use --force to write that", out.Path, path)
		}
	}
	file, err := create(path, out.Force)
	if err == nil {
		defer file.discard()
		if console.IsTerminal(file.File) {
			return ErrTerminal
		}
		if err = file.explain(fill(file.File)); err == nil {
			WaitIfInterrupted()
			err = file.commit()
		}
	}
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists; use --force to replace it", out.Path)
	}
	return err
}
