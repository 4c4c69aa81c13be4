package input

import (
	"bufio"
	"io"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// The kinds of coded file are the formats of package streams, and our own.
const (
	KindUnknown = ""
	KindPulse   = "pulse"
	KindWAV     = streams.FormatWAV
	KindCapture = streams.FormatCapture
)

// A Head keeps as much of what is written to it as tells the kind of a file.
type Head []byte

func (h *Head) Write(data []byte) (int, error) {
	*h = append(*h, data[:min(len(data), streams.StartBytes-len(*h))]...)
	return len(data), nil
}

// KindOf tells the kind of a file from its content, or else from its name.
func KindOf(r *bufio.Reader, path string) string {
	// Asking for little first lets a live stream start at once.
	if kind := ByMagic(r); kind != KindUnknown {
		return kind
	}
	start, _ := r.Peek(streams.StartBytes)
	if kind := streams.Detect(start, path); kind != KindUnknown || !isNamedPulse(path) {
		return kind
	}
	return KindPulse // perhaps with a damaged header
}

func isNamedPulse(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pulse") }

// ByMagic tells the kinds that show in their first few bytes.
func ByMagic(r *bufio.Reader) string {
	if start, _ := r.Peek(len(bitstream.Magic)); string(start) == bitstream.Magic {
		return KindPulse
	}
	return streams.ByMagic(r)
}

// Streams prepares the file for streams.Open. The function flush is called before each wait for input.
func (in *File) Streams(options streams.Options, flush func() error) *streams.Input {
	pipe := &streams.Pipe{In: in, Flush: flush}
	prepared := &streams.Input{Reader: bufio.NewReaderSize(pipe, 1<<16), Name: in.Path, Options: options}
	if info, err := in.file.Stat(); err != nil || IsStream(info.Mode()) {
		prepared.Pipe = pipe
	} else if in.Whole != nil {
		prepared.Whole = io.NewSectionReader(in.Whole, 0, info.Size())
	}
	return prepared
}

// IsPulse reports whether a prepared file is to be read as a .pulse file.
func IsPulse(in *streams.Input) bool {
	if in.Options.Format == KindUnknown {
		return KindOf(in.Reader, in.Name) == KindPulse
	}
	return in.Options.Format == KindPulse && ByMagic(in.Reader) != KindCapture
}

// MayHavePayloads reports whether the file at path is a capture or saved payloads, or is a pipe, which cannot be looked at twice.
func MayHavePayloads(path string, options streams.Options) bool {
	if info, err := Stat(path); err != nil || IsStream(info.Mode()) || path == console.Stdio {
		return err == nil
	}
	in, err := Open(path)
	if err != nil {
		return false
	}
	defer in.Close()
	options.Packing = nil
	format := in.Streams(options, func() error { return nil }).Format()
	return format == streams.FormatCapture || format == streams.FormatPayloads
}
