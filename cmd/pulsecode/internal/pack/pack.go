// Package pack builds a file of frames from the records that inspect prints.
package pack

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/stream"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A Packing holds the settings for turning records into a file.
type Packing struct {
	Console *console.Console
	Format  stream.Format
}

// Run packs one file. The first bad record ends it.
func (p *Packing) Run(in *input.File, out output.Target) (summary string, err error) {
	var census stream.Census
	var info stream.Info
	err = out.Write(func(file *os.File) (err error) {
		buffered := bufio.NewWriter(file)
		if info, err = p.copy(buffered, in, &census); err != nil {
			return err
		}
		return buffered.Flush()
	})
	switch {
	case err != nil:
		return "", err
	case census.Frames == 0:
		p.Console.Warn(input.Name(in.Path), "there are no records")
	case info.Channels > 0 && census.Frames%int64(info.Channels) != 0:
		p.Console.Warn(input.Name(in.Path), fmt.Sprintf("the records end before the last of the %d channels", info.Channels))
	}
	return census.Summary(info), nil
}

func (p *Packing) copy(w io.Writer, r io.Reader, census *stream.Census) (stream.Info, error) {
	writer, err := p.Format.Create(w)
	if err != nil {
		return stream.Info{}, err
	}
	err = textio.Lines(r, func(_ int, line string) error {
		record, err := framejson.Parse([]byte(line))
		if errors.Is(err, framejson.ErrKey) {
			return fmt.Errorf("%w; its value would be lost, so correct or remove it", err)
		} else if err != nil {
			return err
		}
		census.Count(&record)
		return writer.Write(&record)
	})
	if err != nil {
		return stream.Info{}, err
	}
	return writer.Finish()
}
