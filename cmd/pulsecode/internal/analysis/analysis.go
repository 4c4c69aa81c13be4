// Package analysis runs multipulse analysis on an audio file, and reports on it.
package analysis

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/chart"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
)

// Settings says what to analyze, and where the results go.
type Settings struct {
	Console *console.Console
	Audio   wavio.Options
	// Spec may leave out n, k and max-amplitude.
	Spec        codespec.Spec
	JSON, Force bool
	// Synthesis and Plot name the files to write, if any.
	Synthesis, Plot string
	// The plot shows Duration seconds from Start or, without HasStart, the loudest stretch.
	Start, Duration float64
	HasStart        bool
}

// An analysis holds the state and the totals of one run.
type analysis struct {
	Settings
	code          codespec.Code
	pulses        int // the most in a block: units, if they stack
	sizes         int // of a pulse, in the code pulses; otherwise 0
	analyzer      *mpexc.Analyzer
	stretch       *chart.Stretch // nil without a plot
	blocks        int64
	signal, noise float64
}

// maxPlot is the longest stretch, in seconds.
const maxPlot = 10

// Run analyzes a file.
func (s Settings) Run(path string) error {
	a := &analysis{Settings: s}
	if err := errors.Join(a.prepare(), a.preparePlot()); err != nil {
		return err
	}
	if err := a.run(path); err != nil {
		return console.Failed(fmt.Errorf("%s: %w", input.Name(path), err))
	}
	return nil
}

func (a *analysis) prepare() error {
	switch {
	case output.IsStdout(a.Synthesis) && console.IsTerminal(os.Stdout):
		return output.ErrTerminal
	case a.JSON && output.IsStdout(a.Synthesis):
		return errors.New("--json and -o - cannot share standard output")
	}
	return a.prepareCode()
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
		start = int64(math.Round(a.Start * wavio.Rate))
	}
	a.stretch = chart.NewStretch(start, int(math.Round(a.Duration*wavio.Rate)))
	return nil
}

func (a *analysis) run(path string) error {
	protected := output.NewGuard(path)
	if err := errors.Join(protected.Check(a.Synthesis), protected.Check(a.Plot)); err != nil {
		return err
	}
	in, err := input.OpenBinary(path)
	if err != nil {
		return err
	}
	defer in.Close()
	stop := func() {}
	// Records that go to the screen, also through another program, would mix with the bar.
	if info, err := os.Stdout.Stat(); !a.JSON || err == nil && info.Mode().IsRegular() {
		stop = a.Console.StartProgress(input.TotalSize([]string{path}))
	}
	in.Reader = a.Console.Track(in.Reader)
	source, err := in.Speech(a.Audio)
	if err == nil {
		// Both files are started before the work, so that neither refuses only after it.
		err = a.writeIfNamed(a.Synthesis, func(synthesis io.Writer) error {
			return a.writeIfNamed(a.Plot, func(plot io.Writer) error { return a.analyze(source, synthesis, plot) })
		})
	}
	if stop(); err != nil {
		return err
	}
	if report := a.report(); a.JSON || output.IsStdout(a.Synthesis) {
		a.Console.Summary(report)
	} else {
		console.Stdout.Print(report)
	}
	return nil
}

func (a *analysis) writeIfNamed(path string, fill func(io.Writer) error) error {
	if path == "" {
		return fill(io.Discard)
	}
	return output.Target{Path: path, Force: a.Force}.Write(func(file *os.File) error { return fill(file) })
}

func (a *analysis) analyze(source *input.Speech, synthesis, plot io.Writer) error {
	w, err := wavio.NewWriter(synthesis, false)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	take := func(blocks []mpexc.Block, err error) error {
		var pcm []int16
		for i := 0; i < len(blocks) && err == nil; i++ {
			pcm = a.add(pcm, &blocks[i])
			if a.JSON {
				err = json.NewEncoder(out).Encode(a.record(&blocks[i]))
			}
		}
		return errors.Join(err, w.Write(pcm), out.Flush())
	}
	buffer := &audio.IntBuffer{Format: &audio.Format{NumChannels: 1, SampleRate: wavio.Rate}, SourceBitDepth: 16}
	_, err = source.Each(a.Console, func(pcm []int16) error {
		buffer.Data = buffer.Data[:0]
		for _, sample := range pcm {
			buffer.Data = append(buffer.Data, int(sample))
		}
		return take(a.analyzer.Analyze(buffer))
	})
	if err == nil {
		err = errors.Join(take(a.analyzer.Flush()), w.Finish())
	}
	if err != nil || a.stretch == nil {
		return err
	}
	title := fmt.Sprintf("%s: %s in %d slots", console.Printable(filepath.Base(source.Name)), console.Plural(int64(a.pulses), "pulse"), a.code.Len())
	return a.stretch.Draw(plot, a.plotFormat(), title)
}

// add counts a block, and appends its synthesis to pcm.
func (a *analysis) add(pcm []int16, b *mpexc.Block) []int16 {
	a.blocks++
	for i, sample := range b.Synthesis {
		a.signal += math.Pow(float64(b.Speech[i]), 2)
		a.noise += math.Pow(float64(b.Speech[i]-sample), 2)
		pcm = append(pcm, wavio.Round(sample*(1<<15)))
	}
	if a.stretch != nil {
		a.stretch.Add(b)
	}
	return pcm
}
