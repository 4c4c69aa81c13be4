package g7231

import (
	"errors"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

// A Payloader makes RTP payloads. It fits pion's rtp.Payloader, and serves one stream.
type Payloader struct {
	err error
}

// Payload takes the frames of one packet back to back, and returns one payload. It returns none if
// all frames are Untransmitted. It also returns none for bytes that are not whole frames, or that
// do not fit in mtu bytes; [Payloader.Err] then says why.
func (p *Payloader) Payload(mtu uint16, data []byte) [][]byte {
	var d Depacketizer
	_, err := d.Unmarshal(data)
	p.err = errors.Join(err, fault.CheckMTU(data, mtu))
	if p.err != nil || !slices.ContainsFunc(d.Frames, func(f Frame) bool { return f.Type != Untransmitted }) {
		return nil
	}
	return [][]byte{slices.Clone(data)}
}

// Err returns why the last call of Payload refused its data, or nil if it did not.
func (p *Payloader) Err() error { return p.err }

// A Depacketizer takes RTP payloads apart. It fits pion's rtp.Depacketizer.
type Depacketizer struct {
	// Frames holds the frames of the last payload, until the next call of Unmarshal.
	Frames []Frame
}

// Unmarshal sets Frames, and returns the frames back to back, as a decoder takes them.
// An invalid frame is no error here, because the decoder conceals it.
func (d *Depacketizer) Unmarshal(payload []byte) (data []byte, err error) {
	d.Frames, err = ParsePayload(d.Frames[:0], payload)
	if errors.Is(err, ErrLength) {
		d.Frames = d.Frames[:0]
		return nil, err
	}
	return payload, nil
}

// IsPartitionHead reports true: every payload starts with a whole frame.
func (*Depacketizer) IsPartitionHead([]byte) bool { return true }

// IsPartitionTail reports true: every payload ends with a whole frame.
func (*Depacketizer) IsPartitionTail(bool, []byte) bool { return true }
