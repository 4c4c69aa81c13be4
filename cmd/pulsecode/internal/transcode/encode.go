// Package transcode turns one audio file into a .pulse file, or back.
package transcode

import (
	"fmt"
	"io"
	"os"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// An Encoding holds the settings for turning audio into a .pulse file.
type Encoding struct {
	Console *console.Console
	Audio   wavio.Options
	Rate    int
	Effort  codec.Effort
	DTX     bool
}

// Run encodes one file.
func (e *Encoding) Run(in *input.File, out output.Target) (summary string, err error) {
	source, err := in.Speech(e.Audio)
	if err != nil {
		return "", err
	}
	encoder, err := codec.NewEncoder(e.Rate, e.Effort)
	if err != nil {
		return "", err
	}
	encoder.SetDTX(e.DTX)
	var samples int64
	var size counter
	err = out.Write(func(file *os.File) error {
		w := codec.NewWriter(io.MultiWriter(file, &size), encoder)
		w.SetLive(isStream(input.Stat(in.Path)) && isStream(file.Stat()))
		if samples, err = source.Each(e.Console, w.Write); err != nil {
			return err
		}
		return w.Close()
	})
	summary = fmt.Sprintf("%.2f s at %d bit/s, %d bytes", console.Seconds(samples), e.Rate, size)
	if e.DTX && samples > 0 {
		summary += fmt.Sprintf(", a mean of %.0f bit/s", float64(8*size)/console.Seconds(samples))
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
