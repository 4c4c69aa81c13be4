// Package verify runs conformance vectors, and prints how each set went.
package verify

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/testvectors"
)

// mismatchesShown is how many of a set's mismatches are printed.
const mismatchesShown = 10

// Paths checks the vectors at each path or, with none, those that are built in.
func Paths(c *console.Console, paths []string) error {
	var t tally
	if len(paths) == 0 {
		t.verify(testvectors.Embedded(), ".", "")
	}
	for _, path := range paths {
		folder, name := filepath.Split(path)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folder, name = path, "."
		}
		t.verify(os.DirFS(cmp.Or(folder, ".")), name, folder)
	}
	c.Summary(fmt.Sprintf("%d passed, %d failed", t.passed, t.failed))
	if t.failed > 0 {
		return console.ErrReported
	}
	return nil
}

// A tally counts sets.
type tally struct {
	passed, failed int
}

// verify checks name within files, which are those of folder, and prints the results.
func (t *tally) verify(files fs.FS, name, folder string) {
	results, err := testvectors.Verify(files, name)
	if len(results) == 0 {
		results = []testvectors.Result{{Name: name, Err: err}}
	}
	for _, r := range results {
		path := output.Within(folder, filepath.FromSlash(r.Name))
		if r.Name == "." {
			path = folder
		}
		switch {
		case r.Err == nil:
			t.passed++
			console.Stdout.Print(fmt.Sprintf("ok    %s: %s", path, console.Plural(int64(r.Cases), "case")))
			continue
		case errors.Is(r.Err, testvectors.ErrMismatch):
			console.Stdout.Print(fmt.Sprintf("FAIL  %s: %s in %s", path, console.Plural(int64(len(r.Mismatches)), "difference"), console.Plural(int64(r.Cases), "case")))
		default:
			console.Stdout.Print(fmt.Sprintf("FAIL  %s: %v", path, r.Err))
		}
		t.failed++
		for _, m := range r.Mismatches[:min(len(r.Mismatches), mismatchesShown)] {
			console.Stdout.Print(fmt.Sprintf("      %s\n        expected %s\n        ours     %s", m.Case, m.Want, m.Got))
		}
	}
}
