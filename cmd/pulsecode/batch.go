package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/internal/parallel"
)

// A batch turns each of several input files into an output file, on all cores.
type batch struct {
	console *console
	output  string
	jobs    int
	force   bool
}

// A conversion is what a batch does to each file.
type conversion struct {
	// An output's name is the input's, with the extension to in place of one of from.
	from []string
	to   string
	// alsoRead are more files that must not be overwritten.
	alsoRead []string
	// run returns the summary. With errReported the output stands, but the exit status is 1.
	run func(in *input, out output) (summary string, err error)
}

// A job is one file of a batch. With an error it is not started.
type job struct {
	in, out string
	err     error
}

func newBatch(command *cobra.Command, console *console) *batch {
	b, flags := &batch{console: console}, command.Flags()
	flags.StringVarP(&b.output, "output", "o", "", "write to this `file`, into this folder/, or with - to standard output")
	flags.IntVarP(&b.jobs, "jobs", "j", 0, "work on `N` files at once (default: one for each core)")
	flags.BoolVarP(&b.force, "force", "f", false, "replace outputs that exist")
	return b
}

func (b *batch) run(inputs []string, c conversion) error {
	if b.jobs < 0 {
		return fmt.Errorf("--jobs %d: give 1 or more, or 0 for one on each core", b.jobs)
	}
	jobs, err := b.plan(inputs, c)
	if err != nil {
		return err
	}
	defer b.console.startProgress(totalSize(inputs))()

	var anyFailed atomic.Bool
	parallel.Each(len(jobs), b.jobs, func(i int) {
		if !b.do(jobs[i], c) {
			anyFailed.Store(true)
		}
	})
	if anyFailed.Load() {
		return errReported
	}
	return nil
}

// do runs a job and says how it went.
func (b *batch) do(j job, c conversion) (ok bool) {
	var in *input
	var summary string
	err := j.err
	if err == nil {
		in, err = openBinary(j.in)
	}
	if err == nil {
		defer in.close()
		in.Reader = b.console.track(in.Reader)
		summary, err = c.run(in, output{j.out, b.force})
	}
	if err == nil || errors.Is(err, errReported) {
		b.console.summary(fmt.Sprintf("%s -> %s: %s", inputName(j.in), outputName(j.out), summary))
	} else {
		b.console.fail(fmt.Errorf("%s: %w", inputName(j.in), err))
	}
	return err == nil
}

// plan gives each input its output.
func (b *batch) plan(inputs []string, c conversion) ([]job, error) {
	info, err := os.Stat(b.output)
	folder := err == nil && info.IsDir() && b.output != stdio || b.output != "" && os.IsPathSeparator(b.output[len(b.output)-1])
	switch {
	case slices.Contains(inputs, stdio) && (len(inputs) > 1 || folder):
		return nil, errors.New("standard input has no name, so it must be the only input, and -o must be a file or -")
	case len(inputs) > 1 && b.output != "" && !folder:
		return nil, fmt.Errorf("%d inputs cannot share one output; give a folder, as in -o out/", len(inputs))
	case isTerminal(os.Stdout) && (b.output == stdio || b.output == "" && inputs[0] == stdio):
		return nil, errTerminal
	case folder:
		if err := os.MkdirAll(b.output, 0o777); err != nil {
			return nil, failed(err)
		}
	}

	protected, owners := newInputSet(slices.Concat(inputs, c.alsoRead)...), map[string]string{}
	jobs := make([]job, len(inputs))
	for i, in := range inputs {
		out := b.output
		switch {
		case folder:
			out = filepath.Join(b.output, c.rename(filepath.Base(in)))
		case out == "" && in == stdio:
			out = stdio
		case out == "":
			out = c.rename(in)
		}
		jobs[i] = job{in, out, protected.protect(out)}
		if owner, taken := owners[identity(out)]; taken {
			jobs[i].err = fmt.Errorf("its output %s is also that of %s", out, owner)
		} else {
			owners[identity(out)] = in
		}
	}
	return jobs, nil
}

func (c conversion) rename(path string) string {
	if extension := filepath.Ext(path); slices.Contains(c.from, strings.ToLower(extension)) {
		path = strings.TrimSuffix(path, extension)
	}
	return path + c.to
}

// identity returns the same text for two names of one file, which need not exist.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	} else if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return strings.ToLower(path)
	}
	return path
}

// totalSize returns the bytes in all inputs, or −1 if one is a stream.
func totalSize(inputs []string) (total int64) {
	for _, path := range inputs {
		if info, err := statInput(path); err == nil && info.Mode().IsRegular() {
			total += info.Size()
		} else if err == nil && !info.IsDir() {
			return -1
		}
	}
	return total
}
