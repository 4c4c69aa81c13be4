package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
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
	reader, err := wavio.NewReader(buffered, options)
	var format *wavio.FormatError
	switch _, isG7231 := g7231.Detect(nil, in.Path); {
	case errors.As(err, &format) && format.Convertible:
		flags := ""
		if format.Demuxer != "" && filepath.Ext(in.Path) != "."+format.Demuxer {
			flags = "-f " + format.Demuxer + " "
		}
		err = fmt.Errorf("%w; convert it first%s", err, conversion(in.Path, flags))
	case errors.Is(err, wavio.ErrNotWAV) && isG7231:
		err = fmt.Errorf("%w but, by its name, G.723.1, which pulsecode inspects and does not turn into audio", err)
	case errors.Is(err, wavio.ErrNotWAV):
		err = fmt.Errorf("%w; for 16-bit 8 kHz PCM without a header, use --raw", err)
	}
	return &Speech{reader, Name(in.Path), in.Path}, err
}

// ErrEnough lets the function that Each calls end the reading, without a failure.
var ErrEnough = errors.New("enough samples")

// Each hands all the samples to f, piece by piece, and returns their number.
func (s *Speech) Each(c *console.Console, f func([]int16) error) (samples int64, err error) {
	for err == nil {
		var pcm []int16
		if pcm, err = s.reader.Next(); errors.Is(err, io.EOF) {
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
