package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// speechFlags says how a command reads audio.
type speechFlags struct {
	options wavio.Options
}

func newSpeechFlags(command *cobra.Command) *speechFlags {
	s := new(speechFlags)
	command.Flags().IntVar(&s.options.Channel, "channel", 0, "take only channel `N`, counting from 1 (default: mix all)")
	command.Flags().BoolVar(&s.options.Raw, "raw", false, "the input is 16-bit little-endian 8 kHz mono PCM without a header")
	command.PreRunE = func(command *cobra.Command, _ []string) error {
		if command.Flags().Changed("channel") && s.options.Channel < 1 {
			return fmt.Errorf("--channel %d: channels count from 1, so 1 is left and 2 is right", s.options.Channel)
		}
		return nil
	}
	return s
}

// A speech is audio that is being read.
type speech struct {
	reader *wavio.Reader
	name   string
}

// open reads the header. Where the format is the trouble, its error says what to do.
func (s *speechFlags) open(in *input) (*speech, error) {
	options := s.options
	options.File = in.whole
	reader, err := wavio.NewReader(in, options)
	var format *wavio.FormatError
	switch {
	case errors.As(err, &format):
		err = fmt.Errorf("%w; convert it first: ffmpeg -i %s -c:a pcm_s16le converted.wav", err, shellWord(in.path))
	case errors.Is(err, wavio.ErrNotWAV):
		err = fmt.Errorf("%w; for 16-bit 8 kHz PCM without a header, use --raw", err)
	}
	return &speech{reader, inputName(in.path)}, err
}

// each hands all the samples to f, piece by piece, and returns their number.
func (s *speech) each(console *console, f func([]int16) error) (samples int64, err error) {
	for {
		pcm, err := s.reader.Next()
		if errors.Is(err, io.EOF) {
			console.warn(s.name, s.reader.Warning())
			return samples, nil
		}
		if err == nil {
			err = f(pcm)
		}
		if err != nil {
			return samples, err
		}
		samples += int64(len(pcm))
	}
}

// shellWord quotes a path for a shell, if it needs that.
func shellWord(path string) string {
	if !strings.ContainsAny(path, " \t\n'\"\\$`&|;<>()[]{}*?#~!") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

func seconds(samples int64) float64 { return float64(samples) / wavio.Rate }
