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
	inGap     bool // the last frame was concealed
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
	d.hasPauses, d.inGap = false, false
}

// Decode fills dst, of [FrameSamples] samples, with the speech of one frame. It
// does not allocate. Any 13, 16, 20 or 30 bytes decode as speech, and any 8 as a silence
// descriptor, which gives comfort noise.
//
// The encoder gives an empty frame in a pause, and Decode passes it on to [Decoder.Conceal]. An empty
// frame is allowed once the stream has had a descriptor, and also after a lost frame, which may have
// been a descriptor. Any other frame gives [ErrRate], and leaves d as it was.
func (d *Decoder) Decode(dst []int16, frame []byte) error {
	pcm, err := oneFrame(dst)
	if err != nil {
		return err
	}
	if len(frame) == 0 && (d.hasPauses || d.inGap) {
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
	d.inGap = false
	return nil
}

// Conceal fills dst, of [FrameSamples] samples, in place of a frame that never
// came. It continues the speech, and fades out as the gap grows. For 400 ms after a
// gap, the output is turned down wherever it could be much too loud. In a pause, where frames
// are not sent, it continues the comfort noise.
func (d *Decoder) Conceal(dst []int16) error {
	pcm, err := oneFrame(dst)
	if err == nil {
		d.stages().Conceal(pcm)
		d.inGap = true
	}
	return err
}
