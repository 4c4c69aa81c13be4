package codec

import (
	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
)

// A Decoder turns frames into PCM. The zero Decoder is as good as a new one.
type Decoder struct {
	synth     synth.Decoder
	frame     bitstream.Frame
	started   bool
	hasPauses bool // a descriptor has come
}

// NewDecoder returns a Decoder for frames of any rate, with the postfilter on.
func NewDecoder() *Decoder {
	return new(Decoder)
}

// stages returns the decoder's stages, which start with their first use.
func (d *Decoder) stages() *synth.Decoder {
	if !d.started {
		d.started = true
		d.synth.SetPostfilter(true)
		d.synth.Reset(&synth.Trained)
	}
	return &d.synth
}

// SetPostfilter turns the postfilter on or off for the frames that follow. It makes
// the coding noise less audible, and adds no delay.
func (d *Decoder) SetPostfilter(on bool) { d.stages().SetPostfilter(on) }

// Reset makes d ready for a new stream. It leaves the postfilter on or off.
func (d *Decoder) Reset() {
	d.stages().Reset(&synth.Trained)
	d.hasPauses = false
}

// Decode fills dst, of [FrameSamples] samples, with the speech of one frame. It
// does not allocate. Any bytes of a frame's length decode, and those of a silence
// descriptor's give comfort noise. Once a stream has had a descriptor, no bytes are
// the same as [Decoder.Conceal]. Another length is [ErrRate], and leaves d as it was.
func (d *Decoder) Decode(dst []int16, frame []byte) error {
	pcm, err := oneFrame(dst)
	if err != nil {
		return err
	}
	if len(frame) == 0 && d.hasPauses {
		return d.Conceal(dst)
	}
	if len(frame) == bitstream.DescriptorBytes {
		var descriptor bitstream.Descriptor
		if err = descriptor.Parse(frame); err == nil {
			d.stages().Describe(pcm, &descriptor)
			d.hasPauses = true
		}
		return err
	}
	if err := d.frame.Parse(frame); err != nil {
		return err
	}
	d.stages().Decode(pcm, &d.frame)
	return nil
}

// Conceal fills dst, of [FrameSamples] samples, in place of a frame that never
// came. It continues the speech, and fades out as the gap grows. The frames after a
// gap are held down while they could be much too loud. In a pause, where frames
// are not sent, it continues the comfort noise.
func (d *Decoder) Conceal(dst []int16) error {
	pcm, err := oneFrame(dst)
	if err == nil {
		d.stages().Conceal(pcm)
	}
	return err
}
