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

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// The lines that are not a frame in hexadecimal.
const (
	Lost          = "lost"
	Nothing       = "nothing" // a frame of a pause
	PostfilterOn  = "postfilter on"
	PostfilterOff = "postfilter off"
	// Code is the first word of a first line that names a custom layout.
	Code = "code"
)

// A step takes a line of a .frames file, and appends its samples to pcm.
type step func(pcm []int16, line string) ([]int16, error)

// Decode runs the lines of r through a new decoder, and returns all its output.
func Decode(r io.Reader) ([]int16, error) {
	pcm, _, err := DecodeFrames(r)
	return pcm, err
}

// DecodeFrames is Decode, and also returns the number of samples in a frame.
func DecodeFrames(r io.Reader) (pcm []int16, frameSamples int, err error) {
	var next step
	frameSamples = codec.FrameSamples
	err = textio.Lines(r, func(_ int, line string) (err error) {
		line = textio.Plain(line)
		description, isCode := strings.CutPrefix(line, Code+" ")
		switch {
		case next == nil && isCode:
			layout, err := Layout(description)
			if err == nil {
				next, frameSamples = customStep(layout), layout.Dimensions().FrameSamples
			}
			return err
		case isCode:
			return errors.New("only the first line may name a code")
		case next == nil:
			next = tunedStep()
		}
		pcm, err = next(pcm, line)
		return err
	})
	return pcm, frameSamples, err
}

func tunedStep() step {
	decoder := codec.NewDecoder()
	return func(pcm []int16, line string) ([]int16, error) {
		if line == PostfilterOn || line == PostfilterOff {
			decoder.SetPostfilter(line == PostfilterOn)
			return pcm, nil
		}
		pcm = append(pcm, make([]int16, codec.FrameSamples)...)
		output := pcm[len(pcm)-codec.FrameSamples:]
		if line == Lost || line == Nothing {
			return pcm, decoder.Conceal(output)
		}
		frame, err := hex.DecodeString(line)
		if err != nil {
			return pcm, fmt.Errorf("%.40q is not a frame in hexadecimal, %q, %q, %q or %q", line, Lost, Nothing, PostfilterOn, PostfilterOff)
		}
		return pcm, decoder.Decode(output, frame)
	}
}

func customStep(layout *bitstream.CustomLayout) step {
	decoder, length := codec.NewCustomDecoder(layout), layout.Dimensions().FrameBytes
	var output audio.IntBuffer
	return func(pcm []int16, line string) ([]int16, error) {
		frame, err := hex.DecodeString(line)
		if line != Lost && (err != nil || len(frame) != length) {
			return pcm, fmt.Errorf("%.40q is neither a frame of %d bytes in hexadecimal nor %q", line, length, Lost)
		}
		_ = decoder.Decode(&output, frame) // it conceals an invalid frame, as the format asks
		for _, sample := range output.Data {
			pcm = append(pcm, int16(sample))
		}
		return pcm, nil
	}
}

// Layout returns the layout of a description such as "8000 2 pulses n=30 k=6 max-amplitude=1", which
// starts with the sample rate and the number of grids.
func Layout(description string) (*bitstream.CustomLayout, error) {
	words := strings.Fields(description)
	numbers, err := textio.Ints(strings.Join(words[:min(len(words), 2)], " "))
	if err != nil || len(numbers) != 2 || len(words) < 3 {
		return nil, errors.New("want the sample rate, the grids and the code, as in: code 8000 2 pulses n=30 k=6 max-amplitude=1")
	}
	code, err := codespec.Parse(words[2], "", strings.Join(words[3:], " ")).Build()
	switch {
	case err != nil:
		return nil, err
	case code.Format != nil:
		return bitstream.NewFormatLayout(code.Format, numbers[1], numbers[0])
	case code.Book == nil:
		return nil, fmt.Errorf("the code %s has no signed pulses", code.Name)
	}
	return bitstream.NewCustomLayout(code.Book, numbers[1], numbers[0])
}

// DecodeFile returns the samples of a .pulse file, with the postfilter on and damage concealed.
// It stops after most samples.
func DecodeFile(r io.Reader, most int) ([]int16, error) {
	reader, err := codec.NewAnyReader(r, codec.NewDecoder())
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
