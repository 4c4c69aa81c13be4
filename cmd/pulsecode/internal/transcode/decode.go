package transcode

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A Decoding holds the settings for turning a .pulse file into audio.
type Decoding struct {
	Console           *console.Console
	NoPostfilter, Raw bool
	// MaxDuration, unless it is 0, is the longest recording that is decoded.
	MaxDuration time.Duration
	// Lost, if set, tells the frames to conceal.
	Lost func(frame int64) bool
}

// Run decodes one file.
func (d *Decoding) Run(in *input.File, out output.Target) (summary string, err error) {
	decoder := codec.NewDecoder()
	decoder.SetPostfilter(!d.NoPostfilter)
	var start input.Head
	r, err := codec.NewAnyReader(io.TeeReader(in, &start), decoder)
	if err != nil {
		return "", withAdvice(err, start, in.Path)
	}
	r.SetLoss(d.Lost)
	r.SetMaxDuration(d.MaxDuration)

	// A stream is passed on every 100 ms, and a file in larger pieces.
	pcm := make([]int16, r.SampleRate()/10)
	if in.Whole != nil {
		pcm = make([]int16, 4*r.SampleRate())
	}
	var samples int64
	damaged := 0
	err = out.Write(func(file *os.File) error {
		w, err := wavio.NewWriter(file, r.SampleRate(), d.Raw)
		for err == nil {
			var n int
			n, err = r.Read(pcm)
			if errors.Is(err, bitstream.ErrDamaged) {
				d.Console.Warn(input.Name(in.Path), err.Error())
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
	summary = fmt.Sprintf("%.2f s", float64(samples)/float64(r.SampleRate()))
	if err == nil && damaged > 0 {
		return fmt.Sprintf("%s, damaged in %s", summary, console.Plural(damaged, "place")), console.ErrReported
	}
	return summary, err
}

// withAdvice adds to a refusal what the file is instead, if its start tells.
func withAdvice(err error, start []byte, path string) error {
	kind, stream := input.KindOf(bufio.NewReader(bytes.NewReader(start)), path), input.StreamError(start, path)
	switch {
	case !errors.Is(err, bitstream.ErrFormat):
	case kind == input.KindCapture:
		return fmt.Errorf("%w: %w", err, input.ErrCapture)
	case stream != nil:
		return fmt.Errorf("%w: %w", err, stream)
	case kind == input.KindWAV:
		return fmt.Errorf("%w but a WAV file; to make one, use pulsecode encode", err)
	}
	return err
}
