package main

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
	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/internal/chart"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// An analysis holds the settings and the totals of the analyze command.
type analysis struct {
	console                     *console
	slots, pulses, maxAmplitude int
	json, force                 bool
	synthesis, plot             string
	start, duration             float64

	book          *pulsepos.Codebook
	analyzer      *mpexc.Analyzer
	stretch       *chart.Stretch // nil without a plot
	blocks        int64
	signal, noise float64
}

// maxPlot is the longest stretch, in seconds.
const maxPlot = 10

func newAnalyze(console *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "analyze IN.wav",
		Short: "Model speech with K pulses in every N samples",
		Long: `Run classic multipulse analysis on a WAV file: at 8 kHz, an LPC filter and K
pulses for each block of N samples. Print the SNR, and what the pulses cost as an
index beside a plain list.`,
		Example: `  pulsecode analyze speech.wav -n 60 -k 6
  pulsecode analyze speech.wav -o resynthesis.wav --json > blocks.jsonl
  pulsecode analyze speech.wav --plot pulses.png --start 0.5 --duration 0.08`,
		Args: needs(1, 1, "one WAV file, or - for standard input"),
	}
	a, flags := &analysis{console: console}, command.Flags()
	flags.IntVarP(&a.slots, "slots", "n", 80, "samples in a block")
	flags.IntVarP(&a.pulses, "pulses", "k", 0, "pulses in a block (default: one for every 8 slots)")
	flags.IntVar(&a.maxAmplitude, "max-amplitude", 4, "the number of sizes that a pulse can have")
	flags.BoolVar(&a.json, "json", false, "print one JSON object for each block")
	flags.StringVarP(&a.synthesis, "output", "o", "", "write the resynthesis to this WAV `file`")
	flags.StringVar(&a.plot, "plot", "", "draw speech, resynthesis and pulses into this .png or .svg `file`")
	flags.Float64Var(&a.start, "start", 0, "where the plot starts, in `seconds` (default: at the loudest stretch)")
	flags.Float64Var(&a.duration, "duration", 0.1, "the length of the plot, in `seconds`")
	flags.BoolVarP(&a.force, "force", "f", false, "replace outputs that exist")
	speech := newSpeechFlags(command)

	command.RunE = func(_ *cobra.Command, args []string) error {
		if !flags.Changed("pulses") {
			a.pulses = max(1, a.slots/8)
		}
		if a.plot == "" && (flags.Changed("start") || flags.Changed("duration")) {
			return errors.New("--start and --duration choose the stretch for --plot; give that too")
		}
		if err := errors.Join(a.prepare(), a.preparePlot(flags.Changed("start"))); err != nil {
			return err
		}
		if err := a.run(args[0], speech); err != nil {
			return failed(fmt.Errorf("%s: %w", inputName(args[0]), err))
		}
		return nil
	}
	return command
}

func (a *analysis) prepare() (err error) {
	switch {
	case a.slots < 1 || a.slots > mpexc.MaxSlots || a.pulses < 1 || a.pulses > a.slots:
		return fmt.Errorf("-n %d -k %d: give 1 to %d slots, and from 1 to as many pulses", a.slots, a.pulses, mpexc.MaxSlots)
	case a.synthesis == stdio && isTerminal(os.Stdout):
		return errTerminal
	case a.json && a.synthesis == stdio:
		return errors.New("--json and -o - cannot share standard output")
	}
	if a.book, err = pulsepos.NewPulses(a.slots, a.pulses, a.maxAmplitude); err == nil {
		a.analyzer, err = mpexc.NewAnalyzer(a.book, wavio.Rate)
	}
	return err
}

func (a *analysis) plotFormat() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(a.plot), "."))
}

func (a *analysis) preparePlot(hasStart bool) error {
	switch format := a.plotFormat(); {
	case a.plot == "":
		return nil
	case format != "png" && format != "svg":
		return fmt.Errorf("--plot %s: the name must end in .png or .svg", a.plot)
	case identity(a.plot) == identity(a.synthesis):
		return errors.New("--plot and -o cannot share a file")
	case !(a.start >= 0 && a.start < math.MaxInt32) || !(a.duration >= 0.001 && a.duration <= maxPlot):
		return fmt.Errorf("--start %g --duration %g: give a start of 0 or more, and a duration of 0.001 to %d seconds", a.start, a.duration, maxPlot)
	}
	start := int64(chart.Loudest)
	if hasStart {
		start = int64(math.Round(a.start * wavio.Rate))
	}
	a.stretch = chart.NewStretch(start, int(math.Round(a.duration*wavio.Rate)))
	return nil
}

func (a *analysis) run(path string, flags *speechFlags) error {
	protected := newInputSet(path)
	if err := errors.Join(protected.protect(a.synthesis), protected.protect(a.plot)); err != nil {
		return err
	}
	in, err := openBinary(path)
	if err != nil {
		return err
	}
	defer in.close()
	stop := a.console.startProgress(totalSize([]string{path}))
	in.Reader = a.console.track(in.Reader)
	source, err := flags.open(in)
	if err == nil {
		// Both files are started before the work, so that neither refuses only after it.
		err = a.writeIfNamed(a.synthesis, func(synthesis io.Writer) error {
			return a.writeIfNamed(a.plot, func(plot io.Writer) error { return a.analyze(source, synthesis, plot) })
		})
	}
	if stop(); err != nil {
		return err
	}
	if report := a.report(); a.json || a.synthesis == stdio {
		a.console.summary(report)
	} else {
		_, err = fmt.Println(report)
	}
	return err
}

func (a *analysis) writeIfNamed(path string, fill func(io.Writer) error) error {
	if path == "" {
		return fill(io.Discard)
	}
	return output{path, a.force}.write(func(file *os.File) error { return fill(file) })
}

func (a *analysis) analyze(source *speech, synthesis, plot io.Writer) error {
	w, err := wavio.NewWriter(synthesis, false)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	take := func(blocks []mpexc.Block, err error) error {
		var pcm []int16
		for i := 0; i < len(blocks) && err == nil; i++ {
			pcm = a.add(pcm, &blocks[i])
			if a.json {
				err = json.NewEncoder(out).Encode(a.record(&blocks[i]))
			}
		}
		return errors.Join(err, w.Write(pcm), out.Flush())
	}
	buffer := &audio.IntBuffer{Format: &audio.Format{NumChannels: 1, SampleRate: wavio.Rate}, SourceBitDepth: 16}
	_, err = source.each(a.console, func(pcm []int16) error {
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
	title := fmt.Sprintf("%s: %s in %d slots", filepath.Base(source.name), plural(int64(a.pulses), "pulse"), a.slots)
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
