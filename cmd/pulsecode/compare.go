package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/compare"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func newCompare(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "compare IN.wav...",
		Short: "Write a page to hear and see a recording at every rate",
		Long: `Write one HTML page that plays a recording and what each rate makes of it, with
their sizes, spectrograms and pulses, and a blind test. It opens from disk and needs
no network. It has the first 30 s, unless --start and --duration say otherwise.
Without -o, each page goes beside its input.

With the flags of a pulse code of your own, as encode takes them, the page has
that code as one more version.`,
		Example: `  pulsecode compare speech.wav -o page.html
  pulsecode compare speech.wav --code tracks -n 40 --tracks 2,2,1,1
  pulsecode compare call.wav --dtx --loss pattern.txt --start 60 --duration 10`,
		Args: needs(1, math.MaxInt, "one or more WAV files, or - for standard input"),
	}
	s := &compare.Settings{Console: c, Duration: 30}
	command.Flags().Var((*seconds)(&s.Start), "start", "where the stretch starts, in `seconds`")
	command.Flags().Var((*seconds)(&s.Duration), "duration", "the length of the stretch, in `seconds`")
	effort, dtx, loss := effortFlag(command), dtxFlag(command), lossFlag(command)
	design := designFlags(command)
	files, audio := batchFlags(command, c), speechFlags(command)
	command.RunE = func(_ *cobra.Command, args []string) (err error) {
		s.Audio, s.Effort, s.DTX = *audio, effort(), *dtx
		s.Audio.Rate = design.sampleRate
		if s.Layout, err = design.layout(); err != nil {
			return err
		}
		conversion := batch.Conversion{From: wavio.Extensions(), To: ".html", Run: s.Run}
		if err := s.Check(); err != nil {
			return err
		}
		if s.Lost, err = loss(args, &conversion); err != nil {
			return err
		}
		return files.Run(args, conversion)
	}
	return command
}
