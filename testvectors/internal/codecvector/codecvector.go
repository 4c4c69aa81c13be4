// Package codecvector decodes the inputs of the codec's vectors, for the program that makes
// them and the one that checks them. One is a .pulse file. The other is a .frames file:
// frames as text, one a line, with losses and changes of the postfilter between them.
package codecvector

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// The lines that are not a frame in hexadecimal.
const (
	Lost          = "lost"
	Nothing       = "nothing" // a frame of a pause
	PostfilterOn  = "postfilter on"
	PostfilterOff = "postfilter off"
)

// Decode runs the lines of r through a new decoder, and returns all its output.
func Decode(r io.Reader) (pcm []int16, err error) {
	decoder := codec.NewDecoder()
	err = textio.Lines(r, func(_ int, line string) error {
		line = strings.ToLower(strings.Join(textio.Fields(line), " "))
		if line == PostfilterOn || line == PostfilterOff {
			decoder.SetPostfilter(line == PostfilterOn)
			return nil
		}
		pcm = append(pcm, make([]int16, codec.FrameSamples)...)
		output := pcm[len(pcm)-codec.FrameSamples:]
		if line == Lost || line == Nothing {
			return decoder.Conceal(output)
		}
		frame, err := hex.DecodeString(line)
		if err != nil {
			return fmt.Errorf("%.40q is not a frame in hexadecimal, %q, %q, %q or %q", line, Lost, Nothing, PostfilterOn, PostfilterOff)
		}
		return decoder.Decode(output, frame)
	})
	return pcm, err
}

// DecodeFile returns up to so many samples of a .pulse file, with the postfilter on and
// damage concealed.
func DecodeFile(r io.Reader, most int) ([]int16, error) {
	reader, err := codec.NewReader(r, codec.NewDecoder())
	pcm, n := make([]int16, most), 0
	for n < most && (err == nil || errors.Is(err, bitstream.ErrDamaged)) {
		var more int
		more, err = reader.Read(pcm[n:])
		n += more
	}
	if n < most && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return pcm[:n], nil
}
