// Package script decodes a .frames file: the codec's frames as text, one a line, with
// losses and changes of the postfilter between them.
package script

import (
	"encoding/hex"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// The lines that are not a frame in hexadecimal.
const (
	Lost          = "lost"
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
		if line == Lost {
			return decoder.Conceal(output)
		}
		frame, err := hex.DecodeString(line)
		if err != nil {
			return fmt.Errorf("%.40q is not a frame in hexadecimal, %q, %q or %q", line, Lost, PostfilterOn, PostfilterOff)
		}
		return decoder.Decode(output, frame)
	})
	return pcm, err
}
