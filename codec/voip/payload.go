package voip

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
)

// A payload is frames that follow each other in time, each after a byte with its kind. The
// first may be repeats. The RTP timestamp is that of the first frame that is not.
const (
	repeatFlag = 0x80
	// maxNew and maxRepeats bound the frames in a payload.
	maxNew, maxRepeats = 10, 10
)

// kindBytes holds the length of each kind of frame.
var kindBytes = [...]int{13, 16, 20, 30, bitstream.DescriptorBytes, 0}

// A frame is kept by value, so that holding on to one does not allocate.
type frame struct {
	length uint8
	data   [codec.MaxFrameBytes]byte
}

func frameOf(data []byte) (f frame) {
	f.length = uint8(copy(f.data[:], data))
	return f
}

func (f *frame) bytes() []byte  { return f.data[:f.length] }
func (f *frame) isSpeech() bool { return f.length > bitstream.DescriptorBytes }

// A window is the last frames of a stream, the newest last.
type window [maxRepeats + maxNew]frame

func (w *window) push(f frame) {
	copy(w[:], w[1:])
	w[len(w)-1] = f
}

// appendPayload appends the newest frames, of which the first is not empty, after so many repeats.
func (w *window) appendPayload(dst []byte, repeats, fresh int) []byte {
	firstNew := len(w) - fresh
	from, to := firstNew-repeats, len(w)
	for w[from].length == 0 {
		from++
	}
	for w[to-1].length == 0 {
		to--
	}
	for i := from; i < to; i++ {
		head := byte(slices.Index(kindBytes[:], int(w[i].length)))
		if i < firstNew {
			head |= repeatFlag
		}
		dst = append(append(dst, head), w[i].bytes()...)
	}
	return dst
}

// A Payloader makes a payload of each frame. It is an rtp.Payloader, and serves one stream.
type Payloader struct {
	// Redundancy is how many earlier frames a payload repeats, from 0 to 10.
	Redundancy int

	window window
}

// Payload takes what [codec.Encoder.AppendFrame] appends, and returns one payload. It repeats
// only as many frames as fit the mtu. It returns none in a pause, nor for bytes that are no frame.
func (p *Payloader) Payload(mtu uint16, data []byte) [][]byte {
	if !slices.Contains(kindBytes[:], len(data)) {
		data = nil
	}
	p.window.push(frameOf(data))
	for repeats := min(max(p.Redundancy, 0), maxRepeats); repeats >= 0 && len(data) > 0; repeats-- {
		if payload := p.window.appendPayload(nil, repeats, 1); len(payload) <= int(mtu) {
			return [][]byte{payload}
		}
	}
	return nil
}

// A Depacketizer takes payloads apart. It is an rtp.Depacketizer.
type Depacketizer struct {
	// Frames holds the frames of the last payload, 20 ms apart, as slices of it. One that
	// was not sent, in a pause, is empty.
	Frames [][]byte
	// Repeats is how many of them, from the first, earlier packets have carried. The
	// packet's timestamp is that of the next.
	Repeats int

	joined []byte
}

// Unmarshal sets Frames and Repeats. It returns the new frames back to back, valid until the
// next call: with one in a packet, that is what [codec.Decoder.Decode] takes. A malformed
// payload is [ErrPacket].
func (d *Depacketizer) Unmarshal(payload []byte) ([]byte, error) {
	d.Frames, d.Repeats, d.joined = d.Frames[:0], 0, d.joined[:0]
	refuse := func(at int, cause string) ([]byte, error) {
		d.Frames, d.Repeats = d.Frames[:0], 0
		return nil, fmt.Errorf("%w: %s at byte %d of the payload", ErrPacket, cause, at)
	}
	for at := 0; at < len(payload); {
		kind, repeat := int(payload[at]&^repeatFlag), payload[at]&repeatFlag != 0
		switch {
		case kind >= len(kindBytes):
			return refuse(at, "an unknown kind of frame")
		case at+kindBytes[kind] >= len(payload):
			return refuse(at, "a frame that is cut short")
		case repeat && d.Repeats < len(d.Frames):
			return refuse(at, "a repeat after a new frame")
		case repeat && d.Repeats == maxRepeats || len(d.Frames) == d.Repeats+maxNew:
			return refuse(at, "a frame too many")
		}
		data := payload[at+1:][:kindBytes[kind]:kindBytes[kind]]
		if d.Frames, at = append(d.Frames, data), at+1+len(data); repeat {
			d.Repeats++
		} else {
			d.joined = append(d.joined, data...)
		}
	}
	if d.Repeats == len(d.Frames) {
		return refuse(len(payload), "no new frame")
	}
	return d.joined, nil
}

// IsPartitionHead is true: no frame is divided among packets.
func (*Depacketizer) IsPartitionHead([]byte) bool { return true }

// IsPartitionTail is true for the same reason.
func (*Depacketizer) IsPartitionTail(bool, []byte) bool { return true }
