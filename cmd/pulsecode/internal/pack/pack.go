// Package pack builds a file of frames from the records that inspect prints.
package pack

import (
	"bufio"
	"errors"
	"fmt"
	"os"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/tally"
	"github.com/pulsecode/pulsecode/internal/streams"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A Packing holds the settings for turning records into a file.
type Packing struct {
	Console *console.Console
	Output  streams.Output
}

// Run packs one file. The first bad record ends it.
func (p *Packing) Run(in *input.File, out output.Target) (summary string, err error) {
	var count tally.Census
	var info streams.Info
	var warnings []string
	err = out.Write(func(file *os.File) (err error) {
		buffered := bufio.NewWriter(file)
		writer := streams.NewWriter(buffered, p.Output)
		if err := copyRecords(writer, in, &count); err != nil {
			return err
		}
		if info, warnings, err = writer.Finish(); err != nil {
			return err
		}
		return buffered.Flush()
	})
	if err != nil {
		return "", err
	}
	if count.Frames == 0 {
		warnings = append(warnings, "there are no records")
	}
	for _, warning := range warnings {
		p.Console.Warn(input.Name(in.Path), warning)
	}
	return count.Summary(info), nil
}

func copyRecords(writer *streams.Writer, in *input.File, count *tally.Census) error {
	return textio.Lines(in, func(_ int, line string) error {
		record, err := framejson.Parse([]byte(line))
		if errors.Is(err, framejson.ErrKey) {
			return fmt.Errorf("%w; its value would be lost, so correct or remove it", err)
		} else if err != nil {
			return err
		}
		count.Count(record.Type, record.Valid, &record.Place)
		return writer.WriteRecord(&record)
	})
}
