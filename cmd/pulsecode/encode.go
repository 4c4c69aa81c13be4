package main

import (
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/transcode"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func newEncode(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "encode IN.wav...",
		Short: "Encode WAV files as .pulse files",
		Long: `Encode WAV files as .pulse files. Any ordinary WAV file will do: it is mixed to
mono and resampled to 8 kHz. Asterisk's .alaw, .ulaw, .sln and .sln16 files are
known by their extension. Without -o, each output goes beside its input.

The stream has one of our four tuned rates, unless you give a pulse code of your
own: any signed code or format of pulsecode codes, with the flags and defaults of
analyze. Its bit rate then follows from the shape, and encode prints where the
bits go. Such a stream is ours too: --code amr-nb-35 makes no AMR file.`,
		Example: `  pulsecode encode speech.wav
  pulsecode encode --rate 12000 --effort best *.wav -o coded/
  pulsecode encode speech.wav -n 30 -k 6 --max-amplitude 1 --grids 2
  pulsecode encode speech.wav --code amr-wb-36 --sample-rate 16000
  pulsecode encode --channel 2 call.wav -o caller.pulse
  ffmpeg -i talk.mp3 -f wav - | pulsecode encode - -o talk.pulse`,
		Args: needs(1, math.MaxInt, "one or more WAV files, or - for standard input"),
	}
	var rateWords []string
	for _, rate := range bitstream.Rates() {
		rateWords = append(rateWords, strconv.Itoa(rate))
	}
	rate := choiceFlag(command, "rate", "6400", rateWords, "bit rate in bit/s")
	effort, dtx := effortFlag(command), dtxFlag(command)
	design := designFlags(command)
	files, audio := batchFlags(command, c), speechFlags(command)
	command.RunE = func(_ *cobra.Command, args []string) error {
		if err := design.refuseTunedFlags(); err != nil {
			return err
		}
		layout, err := design.layout()
		if err != nil {
			return err
		}
		e := transcode.Encoding{Console: c, Audio: *audio, Rate: bitstream.Rates()[rate.index()], Effort: effort(), DTX: *dtx, Layout: layout}
		e.Audio.Rate = design.sampleRate
		err = files.Run(args, batch.Conversion{From: wavio.Extensions(), To: ".pulse", Run: e.Run})
		if err == nil && layout != nil {
			c.Summary(transcode.Budget(layout))
		}
		return err
	}
	return command
}

// effortFlag adds --effort, and returns a function that reads it.
func effortFlag(command *cobra.Command) func() codec.Effort {
	var words []string
	efforts := []codec.Effort{codec.EffortFast, codec.EffortDefault, codec.EffortBest}
	for _, effort := range efforts {
		words = append(words, effort.String())
	}
	flag := choiceFlag(command, "effort", codec.EffortDefault.String(), words, "how widely the encoder searches")
	return func() codec.Effort { return efforts[flag.index()] }
}

func dtxFlag(command *cobra.Command) *bool {
	return command.Flags().Bool("dtx", false, "compress silence: in pauses, send only a description of the noise")
}
