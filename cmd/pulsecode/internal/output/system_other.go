//go:build !unix

package output

import (
	"errors"
	"io/fs"
	"os"
)

func descriptor(number int) (*os.File, error) {
	if number != stdout {
		return nil, errors.ErrUnsupported
	}
	return os.Stdout, nil
}

func inherit(file *os.File, _ string, old fs.FileInfo) { _ = file.Chmod(old.Mode().Perm()) }

func syncFolder(string) error { return nil }
