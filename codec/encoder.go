package codec

import (
	"fmt"
	"io/fs"
	"sync"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/dtx"
	"github.com/pulsecode/pulsecode/codec/internal/encoder"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
)

// An Effort is how widely an Encoder searches. It changes neither the size of the
// frames nor the decoder's work.
type Effort int

const (
	// EffortDefault is the zero Effort, and suits most uses.
	EffortDefault Effort = iota
	// EffortFast gives up a little quality for speed.
	EffortFast
	// EffortBest gains a little quality for several times the work.
	EffortBest
)

var efforts = [...]struct {
	name   string
	search encoder.Effort
}{EffortDefault: {"default", encoder.Default}, EffortFast: {"fast", encoder.Fast}, EffortBest: {"best", encoder.Best}}

func (e Effort) valid() bool { return e >= 0 && int(e) < len(efforts) }

// String returns the effort's name in lower case.
func (e Effort) String() string {
	if !e.valid() {
		return fmt.Sprintf("Effort(%d)", int(e))
	}
	return efforts[e].name
}

var codebooks = sync.OnceValue(func() *encoder.Codebooks { return encoder.NewCodebooks(&synth.Trained) })

// An Encoder turns PCM into frames. Make one with [NewEncoder].
type Encoder struct {
	stages *encoder.Encoder
	layout *bitstream.Layout
	pauses *dtx.Detector // nil without DTX
}

// A zeroEncoderError matches [fs.ErrInvalid], as other zero values do. It also matches
// [ErrEffort], which programs may test for.
type zeroEncoderError struct{}

func (zeroEncoderError) Error() string   { return "the Encoder is not from NewEncoder" }
func (zeroEncoderError) Unwrap() []error { return []error{fs.ErrInvalid, ErrEffort} }

// NewEncoder returns an Encoder for a rate in bit/s: 5200, 6400, 8000 or 12000.
func NewEncoder(rate int, effort Effort) (*Encoder, error) {
	e := new(Encoder)
	if err := e.SetRate(rate); err != nil {
		return nil, err
	}
	if !effort.valid() {
		return nil, fmt.Errorf("%w: %v", ErrEffort, effort)
	}
	e.stages = encoder.New(codebooks(), efforts[effort].search)
	return e, nil
}

// SetRate sets the rate of the frames that follow, in bit/s.
func (e *Encoder) SetRate(rate int) error {
	layout, err := bitstream.LayoutOf(rate)
	if err == nil {
		e.layout = layout
	}
	return err
}

// SetDTX turns silence compression on or off. In a new Encoder it is off.
//
// With it on, [Encoder.AppendFrame] appends nothing for most frames of a pause, and now and then a
// silence descriptor of [bitstream.DescriptorBytes] bytes. The encoder can detect a pause only after
// it has heard half a second of background, or a first word.
func (e *Encoder) SetDTX(on bool) {
	if !on {
		e.pauses = nil
	} else if e.pauses == nil {
		e.pauses = dtx.New()
	}
}

// DTX reports whether silence compression is on.
func (e *Encoder) DTX() bool { return e.pauses != nil }

// Reset makes e ready for a new stream, with the same settings.
func (e *Encoder) Reset() {
	if e.stages != nil {
		e.stages.Reset()
	}
	if e.pauses != nil {
		e.pauses.Reset()
	}
}

// AppendFrame codes [FrameSamples] samples and appends the frame to dst. It does
// not allocate if dst has room for it; [MaxFrameBytes] is always enough.
//
// The last [Delay] samples are coded in the next frame, so end a stream with that
// much silence.
func (e *Encoder) AppendFrame(dst []byte, pcm []int16) ([]byte, error) {
	if e.stages == nil {
		return dst, zeroEncoderError{}
	}
	samples, err := oneFrame(pcm)
	if err != nil {
		return dst, err
	}
	if e.pauses != nil {
		verdict := e.pauses.Push(samples)
		if verdict != dtx.Speech {
			e.stages.Pause(samples, e.layout, e.pauses.Descriptor())
			if verdict == dtx.Nothing {
				return dst, nil
			}
			return e.pauses.Descriptor().Append(dst)
		}
	}
	frame, err := e.stages.Encode(samples, e.layout)
	if err != nil {
		return dst, err
	}
	return frame.Append(dst)
}
