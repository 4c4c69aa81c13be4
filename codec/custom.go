package codec

import (
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/custom"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/buffers"
	"github.com/pulsecode/pulsecode/mpexc"
)

// A CustomEncoder turns speech into the frames of a [bitstream.CustomLayout], which is a codec built around
// a pulse code of your choice. It looks 15 ms ahead, and returns a frame only once it has that look-ahead. So a
// [CustomDecoder]'s output has no delay: it lines up with the input sample for sample.
type CustomEncoder struct {
	layout  *bitstream.CustomLayout
	effort  custom.Effort
	stream  *custom.Encoder
	samples []float32
}

var errNoLayout = fmt.Errorf("%w: there is no layout from bitstream.NewCustomLayout", fs.ErrInvalid)

func hasFrames(layout *bitstream.CustomLayout) bool {
	return layout != nil && layout.Dimensions().FrameBytes > 0
}

// NewCustomEncoder returns an encoder at the start of a stream.
func NewCustomEncoder(layout *bitstream.CustomLayout, effort Effort) (*CustomEncoder, error) {
	search, known := map[Effort]custom.Effort{EffortFast: custom.Fast, EffortDefault: custom.Default, EffortBest: custom.Best}[effort]
	switch {
	case !hasFrames(layout):
		return nil, errNoLayout
	case !known:
		return nil, fmt.Errorf("%w: %d", ErrEffort, int(effort))
	}
	e := &CustomEncoder{layout: layout, effort: search}
	e.reset()
	return e, nil
}

func (e *CustomEncoder) reset() { e.stream = custom.New(e.layout, e.effort) }

// Encode takes more speech, at the layout's sample rate, and returns the frames that it completes. They
// do not depend on how the speech is divided among the calls. All channels are mixed.
//
// It takes the buffers that [mpexc.Analyzer.Analyze] takes, and has the same errors. For floats, full scale
// is 1. A float beyond ±4 gives [mpexc.ErrSignal], because the buffer then most likely has the scale of integers.
func (e *CustomEncoder) Encode(speech audio.Buffer) (frames [][]byte, err error) {
	if e.stream == nil {
		return nil, errNoLayout
	}
	samples, err := buffers.Mono(speech, e.layout.Dimensions().SampleRate)
	if err != nil {
		return nil, err
	}
	for i, sample := range samples {
		if sample < -4 || sample > 4 {
			return nil, fmt.Errorf("%w: sample %d is %g, and full scale is 1", mpexc.ErrSignal, i, sample)
		}
		samples[i] = min(max(sample, -1), 1) * -math.MinInt16
	}
	err = e.stream.Write(samples, collect(&frames))
	return frames, err
}

// Flush returns the last frames, which it fills up with silence, and makes e ready for a new stream.
func (e *CustomEncoder) Flush() (frames [][]byte, err error) {
	if e.stream == nil {
		return nil, errNoLayout
	}
	defer e.reset()
	err = e.stream.Flush(collect(&frames))
	return frames, err
}

func collect(frames *[][]byte) func(frame []byte) error {
	return func(frame []byte) error {
		*frames = append(*frames, slices.Clone(frame))
		return nil
	}
}

// writePCM is Encode for a [Writer].
func (e *CustomEncoder) writePCM(pcm []int16, emit func(frame []byte) error) error {
	for piece := range slices.Chunk(pcm, 1<<12) {
		e.samples = e.samples[:0]
		for _, sample := range piece {
			e.samples = append(e.samples, float32(sample))
		}
		if err := e.stream.Write(e.samples, emit); err != nil {
			return err
		}
	}
	return nil
}

// A CustomDecoder turns the frames of a [bitstream.CustomLayout] into speech. Its output is the same to
// the bit on every processor. It has no postfilter.
type CustomDecoder struct {
	layout *bitstream.CustomLayout
	synth  *synth.Custom
	frame  bitstream.CustomFrame
	pcm    []int16
}

// NewCustomDecoder returns a decoder at the start of a stream.
func NewCustomDecoder(layout *bitstream.CustomLayout) *CustomDecoder {
	if !hasFrames(layout) {
		return new(CustomDecoder)
	}
	return &CustomDecoder{layout: layout, synth: synth.NewCustom(layout), pcm: make([]int16, layout.Dimensions().FrameSamples)}
}

// Decode sets dst to the speech of the next frames, as 16-bit mono. It reuses the memory of dst.Data.
//
// An empty frame stands for one that was lost, and is concealed. A frame that [bitstream.CustomLayout.Parse]
// refuses is concealed too. Decode then still fills dst, and returns the error of the first such frame.
func (d *CustomDecoder) Decode(dst *audio.IntBuffer, frames ...[]byte) (err error) {
	if d.layout == nil {
		return errNoLayout
	}
	if dst == nil {
		return fmt.Errorf("%w: dst is nil", fs.ErrInvalid)
	}
	format := audio.Format{NumChannels: 1, SampleRate: d.layout.Dimensions().SampleRate}
	if dst.Format == nil || *dst.Format != format {
		dst.Format = &audio.Format{NumChannels: 1, SampleRate: format.SampleRate} // other buffers may share the old one
	}
	dst.Data, dst.SourceBitDepth = slices.Grow(dst.Data[:0], len(frames)*len(d.pcm)), 16
	for i, frame := range frames {
		invalid := d.decode(d.pcm, frame)
		if invalid != nil && err == nil {
			err = fmt.Errorf("frame %d: %w", i, invalid)
		}
		for _, sample := range d.pcm {
			dst.Data = append(dst.Data, int(sample))
		}
	}
	return err
}

// decode sets pcm to the speech of one frame, or conceals it.
func (d *CustomDecoder) decode(pcm []int16, frame []byte) (err error) {
	if len(frame) > 0 {
		err = d.layout.Parse(&d.frame, frame)
	}
	if len(frame) == 0 || err != nil {
		d.synth.Conceal(pcm)
	} else {
		d.synth.Decode(pcm, &d.frame)
	}
	return err
}
