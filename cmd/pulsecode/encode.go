package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
)

func newEncode(console *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "encode IN.wav...",
		Short: "Encode WAV files as .pulse files",
		Long: `Encode WAV files as .pulse files. Any ordinary WAV file will do: it is mixed to
mono and resampled to 8 kHz. Without -o, each output goes beside its input.`,
		Example: `  pulsecode encode speech.wav
  pulsecode encode --rate 12000 --effort best *.wav -o coded/
  pulsecode encode --channel 2 call.wav -o caller.pulse
  ffmpeg -i talk.mp3 -f wav - | pulsecode encode - -o talk.pulse`,
		Args: needs(1, math.MaxInt, "one or more WAV files, or - for standard input"),
	}
	var rateWords, effortWords []string
	for _, rate := range bitstream.Rates() {
		rateWords = append(rateWords, strconv.Itoa(rate))
	}
	efforts := []codec.Effort{codec.EffortFast, codec.EffortDefault, codec.EffortBest}
	for _, effort := range efforts {
		effortWords = append(effortWords, effort.String())
	}
	rate := choiceFlag(command, "rate", "6400", rateWords, "bit rate in bit/s")
	effort := choiceFlag(command, "effort", codec.EffortDefault.String(), effortWords, "how widely the encoder searches")
	batch, speech := newBatch(command, console), newSpeechFlags(command)

	command.RunE = func(_ *cobra.Command, args []string) error {
		return batch.run(args, conversion{
			from: []string{".wav", ".wave", ".rf64", ".raw", ".pcm"}, to: ".pulse",
			run: func(in *input, out output) (string, error) {
				source, err := speech.open(in)
				if err != nil {
					return "", err
				}
				return encode(console, source, out, bitstream.Rates()[rate.index()], efforts[effort.index()])
			},
		})
	}
	return command
}

func encode(console *console, source *speech, out output, rate int, effort codec.Effort) (summary string, err error) {
	encoder, err := codec.NewEncoder(rate, effort)
	if err != nil {
		return "", err
	}
	var samples int64
	var size counter
	err = out.write(func(file *os.File) error {
		w := codec.NewWriter(io.MultiWriter(file, &size), encoder)
		if samples, err = source.each(console, w.Write); err != nil {
			return err
		}
		return w.Close()
	})
	return fmt.Sprintf("%.2f s at %d bit/s, %d bytes", seconds(samples), rate, size), err
}

// A counter counts the bytes written to it.
type counter int64

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}
