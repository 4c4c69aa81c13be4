// Package codec is a speech codec for 8 kHz mono PCM, at 5200, 6400, 8000 and
// 12000 bit/s. It is in the style of G.723.1, with multipulse excitation and a
// combinatorial pulse index, but its frames are not G.723.1 frames.
//
// An [Encoder] turns each 20 ms of PCM into one frame of 13, 16, 20 or 30 bytes,
// and a [Decoder] turns it back or conceals its loss. A frame's length tells its
// rate, which can change on any frame. A [Writer] and a [Reader] do the same for a
// whole recording in a .pulse file, and keep its exact length and timing. With
// [Encoder.SetDTX], pauses cost almost nothing. Package voip carries the frames over RTP.
//
// A [CustomEncoder] and a [CustomDecoder] make a codec of any signed pulse code, with your own
// K and N, at 8 to 48 kHz. They need no trained table, and work on go-audio buffers.
// [NewCustomWriter] and [NewAnyReader] store their frames in a .pulse file.
//
// The decoders' output is the same to the bit on every processor and, for a stream
// without loss, in every release. The encoders' bytes are the same for the same input
// on one machine, and may differ between processors and releases.
//
// Each of these types serves one stream and one goroutine at a time. Any number
// of them can run at once.
package codec

import (
	"errors"
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
)

const (
	// SampleRate is the rate of the PCM, in Hz.
	SampleRate = 8000
	// FrameSamples is the length of a frame: 20 ms.
	FrameSamples = bitstream.FrameSamples
	// MaxFrameBytes is the length of a frame at the highest rate.
	MaxFrameBytes = 30
	// Delay is the encoder's look-ahead: a Decoder's output lags the Encoder's input
	// by Delay samples.
	Delay = bitstream.Delay
)

var (
	// ErrRate reports a bit rate or a frame length that the codec does not have.
	ErrRate = bitstream.ErrRate
	// ErrEffort reports an Effort that is none of the constants.
	ErrEffort = errors.New("unknown effort")
	// ErrSamples reports PCM that is not one frame long.
	ErrSamples = errors.New("wrong number of samples")
)

func oneFrame(pcm []int16) (*[FrameSamples]int16, error) {
	if len(pcm) != FrameSamples {
		return nil, fmt.Errorf("%w: %d, and a frame has %d", ErrSamples, len(pcm), FrameSamples)
	}
	return (*[FrameSamples]int16)(pcm), nil
}
