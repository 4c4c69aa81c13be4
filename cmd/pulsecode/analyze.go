package main

import (
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/analysis"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

func newAnalyze(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "analyze IN.wav...",
		Short: "Score a codebook on speech",
		Long: `Run multipulse analysis on WAV files: an LPC filter and the best vector of a code
for each block of N samples, or of N·G with --grids G. Print the SNR, and what the
pulses cost as an index beside a plain list. --code takes any signed code or
format of pulsecode codes. Several files get a line each, and a total.`,
		Example: `  pulsecode analyze speech.wav -n 60 -k 6
  pulsecode analyze *.wav --pitch --code tracks -n 40 --tracks 2,2,1,1
  pulsecode analyze speech.wav --code amr-nb-35
  pulsecode analyze speech.wav -o resynthesis.wav --json > blocks.jsonl
  pulsecode analyze speech.wav --plot pulses.png --start 0.5 --duration 0.08`,
		Args: needs(1, math.MaxInt, "WAV files, or - for standard input"),
	}
	a, flags := &analysis.Settings{Console: c, Duration: 0.1}, command.Flags()
	design := designFlags(command)
	flags.BoolVar(&a.Pitch, "pitch", false, "put a long-term predictor ahead of the pulses, as a codec does")
	jobsFlag(command, &a.Jobs)
	flags.BoolVar(&a.JSON, "json", false, "print one JSON object for each block")
	flags.StringVarP(&a.Synthesis, "output", "o", "", "write the resynthesis to this WAV `file`")
	flags.StringVar(&a.Plot, "plot", "", "draw speech, resynthesis and pulses into this .png or .svg `file`")
	flags.Var((*seconds)(&a.Start), "start", "where the plot starts, in `seconds` (default: at the loudest stretch)")
	flags.Var((*seconds)(&a.Duration), "duration", "the length of the plot, in `seconds`")
	flags.BoolVarP(&a.Force, "force", "f", false, "replace outputs that exist")
	audio := speechFlags(command)

	command.RunE = func(_ *cobra.Command, args []string) error {
		if a.Plot == "" && (flags.Changed("start") || flags.Changed("duration")) {
			return errors.New("--start and --duration choose the stretch for --plot; give that too")
		}
		code, err := design.code()
		if err != nil {
			return err
		}
		a.Code, a.Grids, a.HasStart = code, design.grids, flags.Changed("start")
		a.Audio = *audio
		a.Audio.Rate = design.sampleRate
		return a.Run(args)
	}
	return command
}
