// Package export writes what users take away with them: test vectors, the trellis of a code, and the code in C.
package export

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/testvectors"
)

// formOf returns the extension that chooses the form of an output. Standard output, a device
// or a pipe has the first.
func formOf(target output.Target, extensions ...string) (string, error) {
	extension := strings.ToLower(filepath.Ext(target.Path))
	if slices.Contains(extensions, extension) {
		return extension, nil
	}
	if target.IsStream() {
		return extensions[0], nil
	}
	last := len(extensions) - 1
	return "", fmt.Errorf("-o %s: the name must end in %s or %s", target.Path, strings.Join(extensions[:last], ", "), extensions[last])
}

// writeText is Target.Write for text, which may go to a terminal.
func writeText(target output.Target, fill func(io.Writer) error) error {
	if output.IsStdout(target.Path) {
		return console.Failed(fill(console.Stdout))
	}
	return console.Failed(target.Write(func(file *os.File) error { return fill(file) }))
}

// Suite returns the cases of a code, with so many random ones.
func Suite(code codespec.Code, count int, seed uint64) (*testvectors.Suite, error) {
	return testvectors.NewSuite(testvectors.Request{Code: code.Name, Order: code.OrderText(), Shape: code.ShapeText(), Count: count, Seed: seed})
}

// Vectors writes the cases of a code, as a table or as a C header.
func Vectors(target output.Target, code codespec.Code, count int, seed uint64) error {
	form, err := formOf(target, ".tsv", ".h")
	if err != nil {
		return err
	}
	suite, err := Suite(code, count, seed)
	if err != nil {
		return err
	}
	if form == ".tsv" {
		return writeText(target, suite.WriteTable)
	}
	command := "pulsecode export vectors " + code.Flags()
	if count > 0 {
		command += fmt.Sprintf(" --count %d --seed %d", count, seed)
	}
	name := identifierOf(strings.TrimSuffix(filepath.Base(target.Path), filepath.Ext(target.Path)))
	return writeText(target, func(w io.Writer) error { return writeHeader(w, code, suite, name, command) })
}
