// Package extract writes each stream of a capture or a container as a plain file.
package extract

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/tally"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// An Extraction holds the settings for taking streams out of files.
type Extraction struct {
	*batch.Batch
	Options    streams.Options
	KeepPauses bool

	// single says that Output is one file, and not a folder.
	single bool
	inputs output.Guard
	failed atomic.Bool
}

// Run extracts the streams of some files. One that fails does not stop the others.
func (e *Extraction) Run(paths []string) error {
	// A name that does not exist yet is a folder, unless it is named as a file of frames.
	e.single = !e.IntoFolder() && (streams.FormatToWrite(e.Output) != "" || output.Target{Path: e.Output}.IsStream())
	if e.single && len(paths) > 1 {
		return fmt.Errorf("%d inputs cannot share one output; give a folder, as in -o out/", len(paths))
	}
	e.inputs = output.NewGuard(paths...)
	stems, owners := make([]string, len(paths)), map[string]int{}
	for i := len(paths) - 1; i >= 0; i-- {
		stems[i] = e.stemOf(paths[i])
		owners[output.Identity(stems[i])] = i
	}
	defer e.Console.StartProgress(input.TotalSize(paths))()
	parallel.Each(len(paths), e.Jobs, func(i int) {
		if owner := owners[output.Identity(stems[i])]; owner != i {
			e.fail(input.Name(paths[i]), fmt.Errorf("its outputs would have the same names as those of %s", paths[owner]))
		} else if err := e.extractFile(paths[i], stems[i]); err != nil {
			e.fail(input.Name(paths[i]), err)
		}
	})
	if e.failed.Load() {
		return console.ErrReported
	}
	return nil
}

func (e *Extraction) fail(name string, err error) {
	e.failed.Store(true)
	e.Console.Fail(fmt.Errorf("%s: %w", name, err))
}

// stemOf returns the path that the names of an input's outputs start with.
func (e *Extraction) stemOf(path string) string {
	folder, name := filepath.Split(strings.TrimSuffix(path, ".gz"))
	if path == console.Stdio {
		name = "stdin"
	}
	if e.Output != "" {
		folder = e.Output
	}
	return output.Within(folder, strings.TrimSuffix(name, filepath.Ext(name)))
}

func (e *Extraction) extractFile(path, stem string) error {
	in, err := input.OpenBinary(path)
	if err != nil {
		return err
	}
	defer in.Close()
	in.Reader = e.Console.Track(in.Reader)
	prepared, name := in.Streams(e.Options, func() error { return nil }), input.Name(path)
	if input.IsPulse(prepared) {
		return errors.New("it is a .pulse file; to hear it, use pulsecode decode")
	}
	file, err := streams.Open(prepared)
	if err != nil {
		return err
	}
	defer file.Close()
	for _, warning := range file.Warnings {
		e.Console.Warn(name, warning.Error())
	}
	if file.Fault != nil {
		e.fail(name, file.Fault)
	}
	parts, err := file.Parts(e.Options.Stream)
	if err != nil {
		return err
	}
	for _, notice := range input.Notices(name, file, e.Options.Stream) {
		notice.Print(e.Console)
	}
	switch {
	case len(parts) == 0:
		return errors.New("no stream has pulses, so no file is written")
	case e.single && len(parts) > 1:
		return fmt.Errorf("its %d streams cannot share one output; choose one with --stream, or give a folder, as in -o out/", len(parts))
	case !e.single && e.Output != "":
		if err := os.MkdirAll(e.Output, 0o777); err != nil {
			return err
		}
	}
	for _, part := range parts {
		c := &copier{Extraction: e, name: input.StreamName(name, part.Stream)}
		if err := c.copy(part, stem); err != nil {
			e.fail(c.name, err)
		}
	}
	return nil
}

// A copier is the streams.Listener that writes one part into its file.
type copier struct {
	*Extraction
	name   string
	writer *streams.Writer
	census tally.Census
}

func (c *copier) copy(part *streams.Part, stem string) error {
	format := part.PlainFormat()
	path := fmt.Sprintf("%s-%d%s", stem, max(part.Stream, 1), streams.Extension(format))
	if c.single {
		path = c.Output
		var err error
		if format, err = formatFor(path, part.Info); err != nil {
			return err
		}
	}
	if err := c.inputs.Check(path); err != nil {
		return err
	}
	var warnings []string
	err := output.Target{Path: path, Force: c.Force}.Write(func(file *os.File) (err error) {
		buffered := bufio.NewWriter(file)
		c.writer = streams.NewWriter(buffered, streams.Output{Format: format, Playable: true, FillPauses: !c.KeepPauses})
		if err := part.Read(c); err != nil {
			return err
		}
		if _, warnings, err = c.writer.Finish(); err != nil {
			return err
		}
		return buffered.Flush()
	})
	if err != nil {
		return err
	}
	if format == streams.FormatSerial && part.RTP && !c.single {
		warnings = append(warnings, "a raw G.729 file holds only 8 kbit/s, so this is a serial file")
	}
	for _, warning := range warnings {
		c.Console.Warn(c.name, warning)
	}
	c.Console.Summary(fmt.Sprintf("%s -> %s: %s", c.name, output.Name(path), c.census.Summary(part.Info)))
	return nil
}

// formatFor returns the format in which to write a part to a file that the user has named.
func formatFor(path string, info streams.Info) (string, error) {
	plain := info.PlainFormat()
	switch named := streams.FormatToWrite(path); {
	case named == "" || named == streams.FormatAMR && info.Codec.IsAMR():
		return plain, nil
	case named == plain || named == streams.FormatSerial && info.Codec == streams.G729:
		return named, nil
	}
	return "", fmt.Errorf("it is %s, so the output's name should end in %s", info.Codec.Name, streams.Extension(plain))
}

func (c *copier) Frame(f *streams.Frame) error {
	c.census.Count(f.Type, f.Valid, &f.Place)
	return c.writer.WriteFrame(f)
}

func (c *copier) Warn(err error)  { c.Console.Warn(c.name, err.Error()) }
func (c *copier) Fault(err error) { c.fail(c.name, err) }
