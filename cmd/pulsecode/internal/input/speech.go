package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A Speech is audio that is being read.
type Speech struct {
	reader *wavio.Reader
	Name   string
}

// Speech reads the header. Where the format is the trouble, its error says what to do.
func (in *File) Speech(options wavio.Options) (*Speech, error) {
	options.File = in.Whole
	buffered := bufio.NewReader(in)
	if start, _ := buffered.Peek(len(bitstream.Magic)); string(start) == bitstream.Magic {
		return nil, errors.New("it is a .pulse file already; to hear it, use pulsecode decode")
	}
	reader, err := wavio.NewReader(buffered, options)
	var format *wavio.FormatError
	switch {
	case errors.As(err, &format):
		err = fmt.Errorf("%w; convert it first: ffmpeg -i %s -c:a pcm_s16le converted.wav", err, shellWord(in.Path))
	case errors.Is(err, wavio.ErrNotWAV):
		err = fmt.Errorf("%w; for 16-bit 8 kHz PCM without a header, use --raw", err)
	}
	return &Speech{reader, Name(in.Path)}, err
}

// Each hands all the samples to f, piece by piece, and returns their number.
func (s *Speech) Each(c *console.Console, f func([]int16) error) (samples int64, err error) {
	for {
		pcm, err := s.reader.Next()
		if errors.Is(err, io.EOF) {
			c.Warn(s.Name, s.reader.Warning())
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
