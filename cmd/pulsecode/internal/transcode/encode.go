// Package transcode turns one audio file into a .pulse file, or back.
package transcode

import (
	"fmt"
	"io"
	"os"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// An Encoding holds the settings for turning audio into a .pulse file.
type Encoding struct {
	Console *console.Console
	// Audio has the sample rate of the stream.
	Audio  wavio.Options
	Rate   int
	Effort codec.Effort
	DTX    bool
	// Layout, if set, stands in for Rate and DTX.
	Layout *bitstream.CustomLayout
}

// NewWriter returns a writer of a .pulse file with the settings.
func (e *Encoding) NewWriter(w io.Writer) (*codec.Writer, error) {
	if e.Layout != nil {
		encoder, err := codec.NewCustomEncoder(e.Layout, e.Effort)
		return codec.NewCustomWriter(w, encoder), err
	}
	encoder, err := codec.NewEncoder(e.Rate, e.Effort)
	if err != nil {
		return nil, err
	}
	encoder.SetDTX(e.DTX)
	return codec.NewWriter(w, encoder), nil
}

// Run encodes one file.
func (e *Encoding) Run(in *input.File, out output.Target) (summary string, err error) {
	source, err := in.Speech(e.Audio)
	if err != nil {
		return "", err
	}
	var samples int64
	var size counter
	err = out.Write(func(file *os.File) error {
		w, err := e.NewWriter(io.MultiWriter(file, &size))
		if err != nil {
			return err
		}
		w.SetLive(isStream(input.Stat(in.Path)) && isStream(file.Stat()))
		if samples, err = source.Each(e.Console, w.Write); err != nil {
			return err
		}
		return w.Close()
	})
	seconds, rate := float64(samples)/float64(e.Audio.Rate), float64(e.Rate)
	if e.Layout != nil {
		rate = e.Layout.Dimensions().BitRate()
	}
	summary = fmt.Sprintf("%.2f s at %.0f bit/s, %d bytes", seconds, rate, size)
	switch {
	case samples == 0:
	case e.DTX:
		summary += fmt.Sprintf(", a mean of %.0f bit/s", float64(8*size)/seconds)
	case e.Layout != nil:
		summary += fmt.Sprintf(", or %.0f bit/s with the file's overhead", float64(8*size)/seconds)
	}
	return summary, err
}

func isStream(info os.FileInfo, err error) bool { return err == nil && input.IsStream(info.Mode()) }

// A counter counts the bytes written to it.
type counter int64

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}
