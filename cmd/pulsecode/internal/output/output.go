// Package output writes the command's files safely: whole or not at all, never over an
// input, and with nothing left behind by a signal.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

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
	return number != noDescriptor || isStream(path)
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
	file, err := out.start(path)
	if err != nil {
		return err
	}
	defer file.discard()
	if console.IsTerminal(file.File) {
		return ErrTerminal
	}
	if err := fill(file.File); err != nil {
		return file.explain(err)
	}
	return commit(file)
}

// start begins the file at path, which out resolves to.
func (out Target) start(path string) (*atomicFile, error) {
	if info, err := os.Lstat(out.Path); err == nil && info.Mode()&fs.ModeSymlink != 0 && !out.Force {
		if _, err := os.Stat(path); err != nil {
			return nil, fmt.Errorf("%s is a link to %s, which does not exist; use --force to write that", out.Path, path)
		}
	}
	return create(out.Path, path, out.Force)
}

// WriteSet takes out for a folder, and writes some files into it by their names. If that fails,
// none of them appears.
func (out Target) WriteSet(texts map[string][]byte) (err error) {
	if _, missing := os.Stat(out.Path); missing != nil {
		if err := os.MkdirAll(out.Path, 0o777); err != nil {
			return err
		}
		defer func() {
			if err != nil {
				_ = os.Remove(out.Path) // it is empty again
			}
		}()
	}
	var files []*atomicFile
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		member := Target{Within(out.Path, name), out.Force}
		path, _, err := resolve(member.Path)
		if err != nil {
			return err
		}
		file, err := member.start(path)
		if err != nil {
			return err
		}
		defer file.discard()
		if _, err := file.Write(texts[name]); err != nil {
			return file.explain(err)
		}
		files = append(files, file)
	}
	return commit(files...)
}
