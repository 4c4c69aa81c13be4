// Package batch turns each of several input files into an output file, on all cores.
package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/parallel"
)

// A Batch says where the outputs go, and how many files are worked on at once.
type Batch struct {
	Console *console.Console
	// Output is a file, a folder, standard output, or empty for beside each input.
	Output string
	Jobs   int
	Force  bool
}

// A Conversion is what a batch does to each file.
type Conversion struct {
	// An output's name is the input's, with the extension To in place of one of From.
	From []string
	To   string
	// AlsoRead are more files that must not be overwritten.
	AlsoRead []string
	// Run returns the summary. With console.ErrReported the output stands, but the exit status is 1.
	Run func(in *input.File, out output.Target) (summary string, err error)
}

// A job is one file of a batch. With an error it is not started.
type job struct {
	in, out string
	err     error
}

// CheckJobs checks how many files are to be worked on at once.
func CheckJobs(jobs int) error {
	if jobs < 0 {
		return fmt.Errorf("--jobs %d: give 1 or more, or 0 for one on each core", jobs)
	}
	return nil
}

// Run converts the inputs. One that fails does not stop the others.
func (b *Batch) Run(inputs []string, c Conversion) error {
	if err := CheckJobs(b.Jobs); err != nil {
		return err
	}
	jobs, err := b.plan(inputs, c)
	if err != nil {
		return err
	}
	defer b.Console.StartProgress(input.TotalSize(inputs))()

	var anyFailed atomic.Bool
	parallel.Each(len(jobs), b.Jobs, func(i int) {
		if !b.do(jobs[i], c) {
			anyFailed.Store(true)
		}
	})
	if anyFailed.Load() {
		return console.ErrReported
	}
	return nil
}

// do runs a job and says how it went.
func (b *Batch) do(j job, c Conversion) (ok bool) {
	var in *input.File
	var summary string
	err := j.err
	if err == nil {
		in, err = input.OpenBinary(j.in)
	}
	if err == nil {
		defer in.Close()
		in.Reader = b.Console.Track(in.Reader)
		summary, err = c.Run(in, output.Target{Path: j.out, Force: b.Force})
	}
	if err == nil || errors.Is(err, console.ErrReported) {
		b.Console.Summary(fmt.Sprintf("%s -> %s: %s", input.Name(j.in), output.Name(j.out), summary))
	} else {
		b.Console.Fail(fmt.Errorf("%s: %w", input.Name(j.in), err))
	}
	return err == nil
}

// IntoFolder reports whether the output is a folder: one that exists, or a name that ends in a slash.
func (b *Batch) IntoFolder() bool {
	info, err := os.Stat(b.Output)
	return err == nil && info.IsDir() && b.Output != console.Stdio || b.Output != "" && os.IsPathSeparator(b.Output[len(b.Output)-1])
}

// plan gives each input its output.
func (b *Batch) plan(inputs []string, c Conversion) ([]job, error) {
	folder := b.IntoFolder()
	switch {
	case slices.Contains(inputs, console.Stdio) && (len(inputs) > 1 || folder):
		return nil, errors.New("standard input has no name, so it must be the only input, and -o must be a file or -")
	case len(inputs) > 1 && b.Output != "" && !folder:
		return nil, fmt.Errorf("%d inputs cannot share one output; give a folder, as in -o out/", len(inputs))
	case console.IsTerminal(os.Stdout) && (b.Output == console.Stdio || b.Output == "" && inputs[0] == console.Stdio):
		return nil, output.ErrTerminal
	case folder:
		if err := os.MkdirAll(b.Output, 0o777); err != nil {
			return nil, console.Failed(err)
		}
	}

	protected, owners := output.NewGuard(slices.Concat(inputs, c.AlsoRead)...), map[string]string{}
	jobs := make([]job, len(inputs))
	for i, in := range inputs {
		out := b.Output
		switch {
		case folder:
			out = output.Within(b.Output, c.rename(filepath.Base(in)))
		case out == "" && in == console.Stdio:
			out = console.Stdio
		case out == "":
			out = c.rename(in)
		}
		jobs[i] = job{in, out, protected.Check(out)}
		identity := output.Identity(out)
		if owner, taken := owners[identity]; taken {
			jobs[i].err = fmt.Errorf("its output %s is also that of %s", out, owner)
		} else {
			owners[identity] = in
		}
	}
	return jobs, nil
}

func (c Conversion) rename(path string) string {
	if extension := filepath.Ext(path); slices.Contains(c.From, strings.ToLower(extension)) {
		path = strings.TrimSuffix(path, extension)
	}
	return path + c.To
}
