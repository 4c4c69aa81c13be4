package codec

import (
	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/synth"
)

// A Decoder turns frames into PCM. Make one with [NewDecoder].
type Decoder struct {
	synth synth.Decoder
	frame bitstream.Frame
}

// NewDecoder returns a Decoder for frames of any rate, with the postfilter on.
func NewDecoder() *Decoder {
	d := new(Decoder)
	d.SetPostfilter(true)
	d.Reset()
	return d
}

// SetPostfilter turns the postfilter on or off for the frames that follow. It makes
// the coding noise less audible, and adds no delay.
func (d *Decoder) SetPostfilter(on bool) { d.synth.SetPostfilter(on) }

// Reset makes d ready for a new stream. It leaves the postfilter on or off.
func (d *Decoder) Reset() { d.synth.Reset(&synth.Trained) }

// Decode fills dst, of [FrameSamples] samples, with the speech of one frame. It
// does not allocate. Any bytes of a frame's length decode; another length is
// [ErrRate], and leaves d as it was.
func (d *Decoder) Decode(dst []int16, frame []byte) error {
	pcm, err := oneFrame(dst)
	if err != nil {
		return err
	}
	if err := d.frame.Parse(frame); err != nil {
		return err
	}
	d.synth.Decode(pcm, &d.frame)
	return nil
}

// Conceal fills dst, of [FrameSamples] samples, in place of a frame that never
// came. It continues the speech, and fades out as the gap grows.
func (d *Decoder) Conceal(dst []int16) error {
	pcm, err := oneFrame(dst)
	if err == nil {
		d.synth.Conceal(pcm)
	}
	return err
}
