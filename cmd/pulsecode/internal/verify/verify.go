// Package verify runs conformance vectors, on this build or on someone's program, and reports how each set went.
package verify

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/testvectors"
)

// mismatchesShown is how many of a set's mismatches are printed.
const mismatchesShown = 10

// A source is a file or a folder of vectors.
type source struct {
	files  fs.FS
	name   string // within files
	folder string // the path of files, for messages
}

// sourcesOf returns the source at each path. With no path, it returns the folder builtIn of the vectors that are built in.
func sourcesOf(paths []string, builtIn string) (sources []source) {
	if len(paths) == 0 {
		return []source{{testvectors.Embedded(), builtIn, ""}}
	}
	for _, path := range paths {
		folder, name := filepath.Split(path)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folder, name = path, "."
		}
		sources = append(sources, source{os.DirFS(cmp.Or(folder, ".")), name, folder})
	}
	return sources
}

// path returns what messages call a file of s.
func (s source) path(name string) string {
	if name == "." {
		return s.folder
	}
	return output.Within(s.folder, filepath.FromSlash(name))
}

// Paths checks this build against the vectors at each path or, with none, those that are built in.
func Paths(report *Report, paths []string) {
	for _, s := range sourcesOf(paths, ".") {
		results, err := testvectors.Verify(s.files, s.name)
		if len(results) == 0 {
			report.fail(s.path(s.name), err.Error())
		}
		for _, result := range results {
			report.result(s.path(result.Name), result)
		}
	}
	report.summarize()
}

func (r *Report) result(name string, result testvectors.Result) {
	var details []string
	for _, m := range result.Mismatches[:min(len(result.Mismatches), mismatchesShown)] {
		details = append(details, m.Case, "  expected "+m.Want, "  ours     "+m.Got)
	}
	switch cases := console.Plural(result.Cases, "case"); {
	case result.Err == nil:
		r.pass(name, cases)
	case errors.Is(result.Err, testvectors.ErrMismatch):
		r.fail(name, console.Plural(len(result.Mismatches), "difference")+" in "+cases, details...)
	default:
		r.fail(name, result.Err.Error(), details...)
	}
}
