package amr

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

// A Payloader makes RTP payloads. It fits pion's rtp.Payloader, and serves one stream.
type Payloader struct {
	// Format is what the receiver's SDP asks for.
	Format Format
	// Request, unless it is nil, is the mode that this side wishes to receive.
	Request *int

	frames []Frame
	err    error
}

// Payload takes the frames of one packet back to back, as a file has them and as encoders write them.
// It returns one payload, or none if all frames are untransmitted.
//
// It also returns none for bytes that are not whole frames, for a mode outside the format's ModeSet, and
// for a payload of more than mtu bytes; [Payloader.Err] then says why.
func (p *Payloader) Payload(mtu uint16, data []byte) [][]byte {
	var payload []byte
	payload, p.err = p.build(data)
	if p.err == nil {
		p.err = fault.CheckMTU(payload, mtu)
	}
	if p.err != nil || payload == nil {
		return nil
	}
	return [][]byte{payload}
}

// Err returns why the last call of Payload refused its data, or nil if it did not.
func (p *Payloader) Err() error { return p.err }

func (p *Payloader) build(data []byte) ([]byte, error) {
	p.frames = p.frames[:0]
	for offset := 0; offset < len(data); {
		frame, err := p.firstFrame(data[offset:])
		if err != nil {
			return nil, &FrameError{Frame: int64(len(p.frames)), Offset: int64(offset), Err: err}
		}
		p.frames = append(p.frames, frame)
		offset += frame.Type.FrameBytes()
	}
	if !slices.ContainsFunc(p.frames, func(f Frame) bool { return f.Type != NBUntransmitted && f.Type != WBUntransmitted }) {
		return nil, nil
	}
	request := NoRequest
	if p.Request != nil {
		request = *p.Request
	}
	if request != NoRequest && !p.Format.allows(request) {
		return nil, fmt.Errorf("%w: the request %d is outside the mode-set %v", ErrField, request, p.Format.ModeSet)
	}
	return AppendPayload(nil, p.frames, request, p.Format.Packing)
}

// firstFrame returns the frame that data starts with, if the format allows it.
func (p *Payloader) firstFrame(data []byte) (frame Frame, err error) {
	t, err := typeOf(p.Format.Codec, head(data[0]).ft())
	if err != nil {
		return frame, err
	}
	if t.mode().isSpeech() && !p.Format.allows(t.ft()) {
		return frame, fmt.Errorf("%w: %v kbit/s is mode %d, which is outside the mode-set %v", ErrType, t, t.ft(), p.Format.ModeSet)
	}
	err = frame.Parse(data[:min(t.FrameBytes(), len(data))], p.Format.Codec)
	if errors.Is(err, ErrInvalid) {
		err = nil // the payload marks it as damaged too
	}
	return frame, err
}

// A Depacketizer takes RTP payloads apart. It fits pion's rtp.Depacketizer.
type Depacketizer struct {
	// Format is what this side's SDP asks for.
	Format Format
	// Frames holds the frames of the last payload, until the next call of Unmarshal.
	Frames []Frame
	// Request is the mode request of the last payload, or NoRequest.
	Request int
}

// Unmarshal sets Frames and Request. It returns the frames back to back, as a file has them and as
// decoders take them. A damaged frame is no error here, because the decoder conceals it.
func (d *Depacketizer) Unmarshal(payload []byte) (data []byte, err error) {
	d.Frames, d.Request, err = ParsePayload(d.Frames[:0], payload, d.Format.Codec, d.Format.Packing)
	if err != nil && !errors.Is(err, ErrInvalid) {
		return nil, err
	}
	for i := range d.Frames {
		data, _ = d.Frames[i].Append(data) // fields that were parsed fit their widths
	}
	return data, nil
}

// IsPartitionHead reports true: every payload starts with a whole frame.
func (*Depacketizer) IsPartitionHead([]byte) bool { return true }

// IsPartitionTail reports true: every payload ends with a whole frame.
func (*Depacketizer) IsPartitionTail(bool, []byte) bool { return true }
