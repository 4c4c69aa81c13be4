package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A decoding holds the settings of the decode command.
type decoding struct {
	console           *console
	noPostfilter, raw bool
	lost              func(frame int64) bool
}

func newDecode(console *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "decode IN.pulse...",
		Short: "Decode .pulse files to WAV files",
		Long: `Decode .pulse files to 16-bit 8 kHz mono WAV files, with the length and timing
of the recording. Without -o, each output goes beside its input.

Damage in a file is concealed and reported. The output is still written, and the
exit status is 1.`,
		Example: `  pulsecode decode speech.pulse -o heard.wav
  pulsecode decode *.pulse -o heard/
  pulsecode decode speech.pulse --loss pattern.txt -o lossy.wav
  pulsecode decode speech.pulse -o - | sox -t wav - speech.flac`,
		Args: needs(1, math.MaxInt, "one or more .pulse files, or - for standard input"),
	}
	d, flags := &decoding{console: console}, command.Flags()
	flags.BoolVar(&d.noPostfilter, "no-postfilter", false, "leave out the filter that hides coding noise")
	flags.BoolVar(&d.raw, "raw", false, "write 16-bit little-endian PCM without a header")
	loss := flags.String("loss", "", "conceal the frames that have a 1 in this `file`, which has a 0 or 1 a line")
	batch := newBatch(command, console)

	command.RunE = func(_ *cobra.Command, args []string) error {
		c := conversion{from: []string{".pulse"}, to: ".wav", run: d.decode}
		if d.raw {
			c.to = ".raw"
		}
		if ext := strings.ToLower(filepath.Ext(batch.output)); ext != c.to && slices.Contains([]string{".wav", ".raw", ".flac", ".mp3", ".ogg", ".opus", ".m4a"}, ext) {
			console.warn(batch.output, "its name does not fit: decode writes WAV, or with --raw plain PCM")
		}
		if *loss == stdio && slices.Contains(args, stdio) {
			return errors.New("standard input cannot be both the input and the loss pattern")
		}
		if *loss != "" {
			if err := d.readLoss(*loss); err != nil {
				return failed(fmt.Errorf("%s: %w", inputName(*loss), err))
			}
			c.alsoRead = []string{*loss}
		}
		return batch.run(args, c)
	}
	return command
}

func (d *decoding) readLoss(path string) error {
	in, err := openInput(path)
	if err != nil {
		return err
	}
	defer in.close()
	d.lost, err = textio.Losses(in)
	return err
}

func (d *decoding) decode(in *input, out output) (summary string, err error) {
	buffered := bufio.NewReader(in)
	kind := kindOf(buffered, in.path)
	decoder := codec.NewDecoder()
	decoder.SetPostfilter(!d.noPostfilter)
	r, err := codec.NewReader(buffered, decoder)
	switch {
	case errors.Is(err, bitstream.ErrFormat) && kind == kindWAV:
		return "", fmt.Errorf("%w but a WAV file; to make one, use pulsecode encode", err)
	case errors.Is(err, bitstream.ErrFormat) && kind != kindUnknown && kind != kindPulse:
		return "", fmt.Errorf("%w but G.723.1, which pulsecode inspects and does not turn into audio", err)
	case err != nil:
		return "", err
	}
	r.SetLoss(d.lost)

	// A stream is passed on every 100 ms, and a file in larger pieces.
	pcm := make([]int16, codec.SampleRate/10)
	if in.whole != nil {
		pcm = make([]int16, 4*codec.SampleRate)
	}
	var samples int64
	damaged := 0
	err = out.write(func(file *os.File) error {
		w, err := wavio.NewWriter(file, d.raw)
		for err == nil {
			var n int
			if n, err = r.Read(pcm); errors.Is(err, bitstream.ErrDamaged) {
				d.console.warn(inputName(in.path), err.Error())
				damaged, err = damaged+1, nil
			}
			if failure := w.Write(pcm[:n]); failure != nil {
				return failure
			}
			samples += int64(n)
		}
		if errors.Is(err, io.EOF) {
			return w.Finish()
		}
		return err
	})
	summary = fmt.Sprintf("%.2f s", seconds(samples))
	if err == nil && damaged > 0 {
		return fmt.Sprintf("%s, damaged in %s", summary, plural(int64(damaged), "place")), errReported
	}
	return summary, err
}

func plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}
