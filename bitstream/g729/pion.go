package g729

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

// A Payloader makes RTP payloads. It fits pion's rtp.Payloader, and serves one stream.
type Payloader struct {
	// Rate is the session's rate of speech. Payload type 18 has Rate8000, the zero value.
	Rate Type

	err error
}

// Payload takes the frames of one packet back to back: speech, and then at most one SID. It returns
// one payload, or none if data is empty. It also returns none for bytes that are not such frames, or
// that do not fit in mtu bytes; [Payloader.Err] then says why.
func (p *Payloader) Payload(mtu uint16, data []byte) [][]byte {
	_, err := ParsePayload(nil, data, p.Rate)
	p.err = errors.Join(unlessInvalid(err), fault.CheckMTU(data, mtu))
	if p.err != nil || len(data) == 0 {
		return nil
	}
	return [][]byte{append([]byte(nil), data...)}
}

// Err returns why the last call of Payload refused its data, or nil if it did not.
func (p *Payloader) Err() error { return p.err }

// A Depacketizer takes RTP payloads apart. It fits pion's rtp.Depacketizer.
type Depacketizer struct {
	// Rate is the session's rate of speech. Payload type 18 has Rate8000, the zero value.
	Rate Type
	// Frames holds the frames of the last payload, until the next call of Unmarshal.
	Frames []Frame
}

// Unmarshal sets Frames, and returns the frames back to back, as a decoder takes them.
// An invalid frame is no error here, because the decoder conceals it.
func (d *Depacketizer) Unmarshal(payload []byte) (data []byte, err error) {
	d.Frames, err = ParsePayload(d.Frames[:0], payload, d.Rate)
	if unlessInvalid(err) != nil {
		return nil, err
	}
	return payload, nil
}

// unlessInvalid drops an error of ParsePayload that only reports invalid frames.
func unlessInvalid(err error) error {
	if errors.Is(err, ErrInvalid) {
		return nil
	}
	return err
}

// IsPartitionHead reports true: every payload starts with a whole frame.
func (*Depacketizer) IsPartitionHead([]byte) bool { return true }

// IsPartitionTail reports true: every payload ends with a whole frame.
func (*Depacketizer) IsPartitionTail(bool, []byte) bool { return true }
