package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A Speech is audio that is being read.
type Speech struct {
	reader *wavio.Reader
	Name   string
	path   string
}

// Speech reads the header. Where the format is the trouble, its error says what to do.
func (in *File) Speech(options wavio.Options) (*Speech, error) {
	options.File, options.Name = in.Whole, in.Path
	buffered := bufio.NewReader(in)
	switch ByMagic(buffered) {
	case KindPulse:
		return nil, errors.New("it is a .pulse file already; to hear it, use pulsecode decode")
	case KindCapture:
		return nil, errors.New("it is a packet capture, not audio")
	}
	start, _ := buffered.Peek(buffered.Buffered()) // as much as ByMagic has made it read
	start = bytes.Clone(start)
	reader, err := wavio.NewReader(buffered, options)
	if err != nil {
		err = advise(err, start, in.Path)
	}
	return &Speech{reader, Name(in.Path), in.Path}, err
}

// advise adds what to do to the error of a file that is not audio as we read it.
func advise(err error, start []byte, path string) error {
	var format *wavio.FormatError
	named := errors.As(err, &format)
	stream := StreamError(start, path)
	switch {
	case stream != nil && errors.Is(err, wavio.ErrNotWAV):
		return fmt.Errorf("%w: %w", err, stream)
	case stream != nil && named && (format.Format == "AMR" || strings.HasPrefix(format.Format, "G.72")):
		err = fmt.Errorf("cannot read it as audio: %w", stream)
	}
	switch {
	case named && format.Convertible:
		flags := ""
		if format.Demuxer != "" && filepath.Ext(path) != "."+format.Demuxer {
			flags = "-f " + format.Demuxer + " "
		}
		return fmt.Errorf("%w; convert it first%s", err, conversion(path, flags))
	case errors.Is(err, wavio.ErrNotWAV):
		return fmt.Errorf("%w; for 16-bit 8 kHz PCM without a header, use --raw", err)
	}
	return err
}

// ErrEnough lets the function that Each calls end the reading, without a failure.
var ErrEnough = errors.New("enough samples")

// Each hands all the samples to f, piece by piece, and returns their number.
func (s *Speech) Each(c *console.Console, f func([]int16) error) (samples int64, err error) {
	for err == nil {
		var pcm []int16
		pcm, err = s.reader.Next()
		if errors.Is(err, io.EOF) {
			err = ErrEnough
		} else if err == nil {
			samples, err = samples+int64(len(pcm)), f(pcm)
		}
	}
	if !errors.Is(err, ErrEnough) {
		return samples, err
	}
	for _, warning := range s.reader.Warnings() {
		if errors.Is(warning, wavio.ErrUnclaimed) {
			warning = fmt.Errorf("%w; if it is audio, mend the file%s", warning, conversion(s.path, "-ignore_length 1 "))
		}
		c.Warn(s.Name, warning.Error())
	}
	return samples, nil
}
