// Package analysis runs multipulse analysis on audio files, and reports on them.
package analysis

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/chart"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
)

// Settings says what to analyze, and where the results go.
type Settings struct {
	Console *console.Console
	// Audio has the sample rate of the analysis.
	Audio wavio.Options
	// Code is a signed code or a format, whose slots lie on one of Grids grids.
	Code               codespec.Code
	Grids              int
	Pitch, JSON, Force bool
	// Jobs is how many files are analyzed at once, or 0 for one on each core.
	Jobs int
	// Synthesis and Plot name the files to write, if any.
	Synthesis, Plot string
	// The plot shows Duration seconds from Start or, without HasStart, the loudest stretch.
	Start, Duration float64
	HasStart        bool
}

// An analysis holds what the files of one run share.
type analysis struct {
	Settings
	many    bool           // there is more than one file
	stretch *chart.Stretch // nil without a plot
}

// maxPlot is the longest stretch, in seconds.
const maxPlot = 10

// Run analyzes files.
func (s Settings) Run(paths []string) error {
	a := &analysis{Settings: s, many: len(paths) > 1}
	if err := errors.Join(a.prepare(paths), a.preparePlot()); err != nil {
		return err
	}
	return a.run(paths)
}

func (a *analysis) prepare(paths []string) error {
	if err := batch.CheckJobs(a.Jobs); err != nil {
		return err
	}
	switch {
	case a.many && (a.Synthesis != "" || a.Plot != ""):
		return fmt.Errorf("-o and --plot are for one input, and there are %d", len(paths))
	case a.many && slices.Contains(paths, console.Stdio):
		return errors.New("standard input has no name, so it must be the only input")
	case output.IsStdout(a.Synthesis) && console.IsTerminal(os.Stdout):
		return output.ErrTerminal
	case a.JSON && output.IsStdout(a.Synthesis):
		return errors.New("--json and -o - cannot share standard output")
	}
	_, err := a.newAnalyzer() // a shape that it refuses is no fault of a file
	return err
}

func (a *analysis) newAnalyzer() (analyzer *mpexc.Analyzer, err error) {
	if a.Code.Format != nil {
		analyzer, err = mpexc.NewFormatAnalyzer(a.Code.Format, a.Audio.Rate)
	} else {
		analyzer, err = mpexc.NewAnalyzer(a.Code.Book, a.Audio.Rate)
	}
	if err != nil {
		return nil, err
	}
	analyzer.SetPitch(a.Pitch)
	return analyzer, analyzer.SetGrids(a.Grids)
}

func (a *analysis) plotFormat() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(a.Plot), "."))
}

func (a *analysis) preparePlot() error {
	switch format := a.plotFormat(); {
	case a.Plot == "":
		return nil
	case format != "png" && format != "svg":
		return fmt.Errorf("--plot %s: the name must end in .png or .svg", a.Plot)
	case output.Identity(a.Plot) == output.Identity(a.Synthesis):
		return errors.New("--plot and -o cannot share a file")
	case !(a.Start >= 0 && a.Start < math.MaxInt32) || !(a.Duration >= 0.001 && a.Duration <= maxPlot):
		return fmt.Errorf("--start %g --duration %g: give a start of 0 or more, and a duration of 0.001 to %d seconds", a.Start, a.Duration, maxPlot)
	}
	start := int64(chart.Loudest)
	if a.HasStart {
		start = int64(math.Round(a.Start * float64(a.Audio.Rate)))
	}
	a.stretch = chart.NewStretch(start, int(math.Round(a.Duration*float64(a.Audio.Rate))))
	a.stretch.Rate = float64(a.Audio.Rate)
	return nil
}

// run analyzes the files. One that fails does not stop the others.
func (a *analysis) run(paths []string) error {
	stop := func() {}
	// Records that go to the screen, also through another program, would mix with the bar.
	if info, err := os.Stdout.Stat(); !a.JSON || err == nil && info.Mode().IsRegular() {
		stop = a.Console.StartProgress(input.TotalSize(paths))
	}
	if a.JSON {
		a.Jobs = 1 // the records come in order
	}
	files := make([]*file, len(paths))
	parallel.Each(len(paths), a.Jobs, func(i int) {
		f := &file{analysis: a, path: paths[i]}
		if err := f.run(); err != nil {
			a.Console.Fail(fmt.Errorf("%s: %w", input.Name(f.path), err))
			return
		}
		files[i] = f
	})
	stop()

	files = slices.DeleteFunc(files, func(f *file) bool { return f == nil })
	switch {
	case len(files) == 0:
	case a.JSON || output.IsStdout(a.Synthesis):
		a.Console.Summary(a.report(files))
	default:
		console.Stdout.Print(a.report(files))
	}
	if len(files) < len(paths) {
		return console.ErrReported
	}
	return nil
}
