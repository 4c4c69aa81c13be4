// Package testenv gives tests what lies outside the repository: other people's
// test files and other people's programs.
package testenv

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Shared returns the files that match pattern in the folder "shared" beside the
// checkout.
func Shared(t testing.TB, pattern string) []string {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	files, err := filepath.Glob(filepath.Join(filepath.Dir(source), "..", "..", "..", "shared", pattern))
	if err != nil || len(files) == 0 {
		missing(t, "../shared/"+pattern)
	}
	return files
}

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name)
	}
	return path
}

// Run runs an installed program and returns its standard output.
func Run(t testing.TB, name string, args ...string) []byte {
	t.Helper()
	output, err := exec.Command(Program(t, name), args...).Output()
	if err != nil {
		t.Fatalf("%s %q: %v", name, args, err)
	}
	return output
}

// missing skips the test, or fails it when CI=true.
func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is missing, and CI needs it", what)
	}
	t.Skipf("%s is missing", what)
}

// ReadFile returns the content of a file.
func ReadFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// NoAllocs fails the test if f allocates once it has run before.
func NoAllocs(t *testing.T, what string, f func()) {
	t.Helper()
	// The race detector makes sync.Pool drop items at random.
	if allocs := testing.AllocsPerRun(20, f); allocs != 0 && !Race {
		t.Errorf("%s allocates %v times a call", what, allocs)
	}
}

// FailingAt returns a reader of data that gives io.ErrUnexpectedEOF once, at the offset at, and then goes on.
func FailingAt(data []byte, at int) io.Reader {
	return io.MultiReader(bytes.NewReader(data[:at]), new(hiccup), bytes.NewReader(data[at:]))
}

type hiccup struct{ past bool }

func (h *hiccup) Read([]byte) (int, error) {
	if h.past {
		return 0, io.EOF
	}
	h.past = true
	return 0, io.ErrUnexpectedEOF
}
