// Package export writes what users take away with them: test vectors, the trellis of a code, and the code in C.
package export

import (
	"errors"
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

// formOf returns the extension that chooses the form of an output. For standard output, a
// device or a pipe, that is the first of the extensions.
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

// VectorOptions says which cases Vectors writes, and in which form.
type VectorOptions struct {
	Count int // of random cases
	Seed  uint64
	// Compact leaves the arrays out of a C header, so that it has only the packed cases.
	Compact bool
	// MaxBytes, unless it is 0, thins the packed cases until they take at most that. It implies Compact.
	MaxBytes int
}

// command returns the command that makes the same cases again.
func (o VectorOptions) command(code codespec.Code) string {
	command := "pulsecode export vectors " + code.Flags()
	if o.Count > 0 {
		command += fmt.Sprintf(" --count %d --seed %d", o.Count, o.Seed)
	}
	if o.MaxBytes > 0 {
		return command + fmt.Sprint(" --max-bytes ", o.MaxBytes)
	}
	if o.Compact {
		return command + " --compact"
	}
	return command
}

// Vectors writes the cases of a code, as a table or as a C header.
func Vectors(target output.Target, code codespec.Code, options VectorOptions) error {
	form, err := formOf(target, ".tsv", ".h")
	if err != nil {
		return err
	}
	options.Compact = options.Compact || options.MaxBytes > 0
	if options.Compact && form != ".h" {
		return errors.New("--compact and --max-bytes are for a C header; give its name, as in -o cases.h")
	}
	suite, err := testvectors.StreamSuite(testvectors.Request{
		Code: code.Name, Order: code.OrderText(), Shape: code.ShapeText(), Count: options.Count, Seed: options.Seed,
	})
	if err != nil {
		return err
	}
	if form == ".tsv" {
		return writeText(target, suite.WriteTable)
	}
	name := identifierOf(strings.TrimSuffix(filepath.Base(target.Path), filepath.Ext(target.Path)))
	h, err := newHeader(code, suite, name, options)
	if err != nil {
		return err
	}
	return writeText(target, h.write)
}
