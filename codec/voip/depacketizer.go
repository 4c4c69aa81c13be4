package voip

import (
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
)

// A Depacketizer splits an RTP payload into its frames. It implements rtp.Depacketizer.
type Depacketizer struct {
	// Frames holds the frames of the last payload, which follow each other by 20 ms. They are
	// slices of that payload. A frame that was not sent because of a pause is empty.
	Frames [][]byte
	// Repeats is the number of frames at the start of Frames that earlier packets have carried
	// too. The packet's timestamp belongs to Frames[Repeats].
	Repeats int

	joined []byte
}

// Unmarshal sets Frames and Repeats. A malformed payload gives [ErrPacket].
//
// It returns the bytes of the new frames, joined, which stay valid until the next call. If the
// packet has one new frame, [codec.Decoder.Decode] takes those bytes. Decode refuses several
// joined frames, so take those from Frames, or use a [Receiver]. If the new frames are just two
// descriptors, Unmarshal returns only the second, because the pair has the length of a speech frame.
func (d *Depacketizer) Unmarshal(payload []byte) ([]byte, error) {
	if at, cause := d.split(payload); cause != "" {
		d.Frames, d.Repeats = d.Frames[:0], 0
		return nil, fmt.Errorf("%w: %s at byte %d of the payload", ErrPacket, cause, at)
	}
	d.joined = d.joined[:0]
	descriptors := 0
	for _, data := range d.Frames[d.Repeats:] {
		d.joined = append(d.joined, data...)
		if len(data) == bitstream.DescriptorBytes {
			descriptors++
		}
	}
	if descriptors == 2 && len(d.joined) == 2*bitstream.DescriptorBytes {
		return d.joined[bitstream.DescriptorBytes:], nil
	}
	return d.joined, nil
}

// split sets Frames and Repeats. For a malformed payload it returns the place and the cause, and
// does not allocate.
func (d *Depacketizer) split(payload []byte) (at int, cause string) {
	d.Frames, d.Repeats = d.Frames[:0], 0
	for at < len(payload) {
		kind, repeat := int(payload[at]&^repeatFlag), payload[at]&repeatFlag != 0
		switch {
		case kind >= len(kindBytes):
			return at, "an unknown kind of frame"
		case at+kindBytes[kind] >= len(payload):
			return at, "a frame that is cut short"
		case repeat && d.Repeats < len(d.Frames):
			return at, "a repeat after a new frame"
		case repeat && d.Repeats == maxRepeats || len(d.Frames) == d.Repeats+maxNew:
			return at, "a frame too many"
		}
		end := at + 1 + kindBytes[kind]
		d.Frames = append(d.Frames, payload[at+1:end:end])
		if repeat {
			d.Repeats++
		}
		at = end
	}
	if d.Repeats == len(d.Frames) {
		return at, "no new frame"
	}
	return at, ""
}

// IsPartitionHead always returns true, because no frame is divided among packets.
func (*Depacketizer) IsPartitionHead([]byte) bool { return true }

// IsPartitionTail always returns true, because no frame is divided among packets.
func (*Depacketizer) IsPartitionTail(bool, []byte) bool { return true }
