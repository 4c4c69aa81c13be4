package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/testvectors"
)

// mismatchesShown is how many of a set's mismatches are printed.
const mismatchesShown = 10

func newVerify(console *console) *cobra.Command {
	return &cobra.Command{
		Use:   "verify [PATH...]",
		Short: "Check this build against conformance vectors",
		Long: `Check this build against the conformance vectors that are built in, or against
the files and folders given. It prints a line for each set, and the expected value
and ours for a mismatch. A mismatch, or a path without vectors, is exit status 1.`,
		Example: `  pulsecode verify
  pulsecode verify my-vectors/ indices.tsv`,
		RunE: func(_ *cobra.Command, paths []string) error {
			var t tally
			if len(paths) == 0 {
				t.verify(testvectors.Embedded(), ".", "")
			}
			for _, path := range paths {
				folder, name := filepath.Dir(path), filepath.Base(path)
				if info, err := os.Stat(path); err == nil && info.IsDir() {
					folder, name = path, "."
				}
				t.verify(os.DirFS(folder), name, folder)
			}
			console.summary(fmt.Sprintf("%d passed, %d failed", t.passed, t.failed))
			if t.failed > 0 {
				return errReported
			}
			return nil
		},
	}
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
		path := filepath.Join(folder, filepath.FromSlash(r.Name))
		switch {
		case r.Err == nil:
			t.passed++
			fmt.Printf("ok    %s: %s\n", path, plural(int64(r.Cases), "case"))
			continue
		case errors.Is(r.Err, testvectors.ErrMismatch):
			fmt.Printf("FAIL  %s: %s in %s\n", path, plural(int64(len(r.Mismatches)), "difference"), plural(int64(r.Cases), "case"))
		default:
			fmt.Printf("FAIL  %s: %v\n", path, r.Err)
		}
		t.failed++
		for _, m := range r.Mismatches[:min(len(r.Mismatches), mismatchesShown)] {
			fmt.Printf("      %s\n        expected %s\n        ours     %s\n", m.Case, m.Want, m.Got)
		}
	}
}
