package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/transcode"
)

func newDecode(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "decode IN.pulse...",
		Short: "Decode .pulse files to WAV files",
		Long: `Decode .pulse files to 16-bit mono WAV files, with the length and timing of the
recording. The sample rate is 8 kHz, or the one that encode was given. A file
says which code it has. Without -o, each output goes beside its input.

Damage in a file is concealed and reported. The output is still written, and the
exit status is 1.`,
		Example: `  pulsecode decode speech.pulse -o heard.wav
  pulsecode decode *.pulse -o heard/
  pulsecode decode speech.pulse --loss pattern.txt -o lossy.wav
  pulsecode decode speech.pulse -o - | sox -t wav - speech.flac`,
		Args: needs(1, math.MaxInt, "one or more .pulse files, or - for standard input"),
	}
	d, flags := &transcode.Decoding{Console: c}, command.Flags()
	flags.BoolVar(&d.NoPostfilter, "no-postfilter", false, "leave out the filter that hides coding noise; only the tuned rates have one")
	flags.BoolVar(&d.Raw, "raw", false, "write 16-bit little-endian PCM without a header")
	var longest float64
	flags.Var((*seconds)(&longest), "max-duration", "refuse a recording of more than `S` seconds")
	loss, files := lossFlag(command), batchFlags(command, c)

	command.RunE = func(_ *cobra.Command, args []string) error {
		if flags.Changed("max-duration") && !(longest >= 0.001 && longest <= 1e9) {
			return fmt.Errorf("--max-duration %g: give 0.001 to 1e9 seconds", longest)
		}
		d.MaxDuration = time.Duration(math.Round(longest * float64(time.Second)))
		conversion := batch.Conversion{From: []string{".pulse"}, To: ".wav", Run: d.Run}
		if d.Raw {
			conversion.To = ".raw"
		}
		if ext := strings.ToLower(filepath.Ext(files.Output)); ext != conversion.To && slices.Contains([]string{".wav", ".raw", ".flac", ".mp3", ".ogg", ".opus", ".m4a"}, ext) {
			c.Warn(files.Output, "its name does not fit: decode writes WAV, or with --raw plain PCM")
		}
		var err error
		if d.Lost, err = loss(args, &conversion); err != nil {
			return err
		}
		return files.Run(args, conversion)
	}
	return command
}

// lossFlag adds --loss, and returns a function that reads the pattern, if there is one, and keeps it from being overwritten.
func lossFlag(command *cobra.Command) func(inputs []string, c *batch.Conversion) (func(frame int64) bool, error) {
	path := command.Flags().String("loss", "", "conceal the frames that have a 1 in this `file`, which has a 0 or 1 a line")
	return func(inputs []string, c *batch.Conversion) (func(int64) bool, error) {
		switch {
		case *path == "":
			return nil, nil
		case *path == console.Stdio && slices.Contains(inputs, console.Stdio):
			return nil, errors.New("standard input cannot be both the input and the loss pattern")
		}
		c.AlsoRead = []string{*path}
		lost, err := input.Losses(*path)
		return lost, console.Failed(err)
	}
}
