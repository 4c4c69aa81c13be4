package g729

import (
	"bytes"
	"errors"
	"math/rand"
	"slices"
	"testing"

	"github.com/pion/rtp"
)

func TestFramesPassThroughPion(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, rate := range []Type{Rate8000, Rate6400, Rate11800} {
		frames := []Frame{randomFrame(rng, rate), {Type: rate, BadParity: rate != Rate6400}, {Type: SID}}
		data, _ := AppendPayload(nil, frames)
		payloader, ours := &Payloader{Rate: rate}, &Depacketizer{Rate: rate}
		packets := rtp.NewPacketizer(1200, 18, 1, payloader, rtp.NewFixedSequencer(1), 8000).Packetize(data, 240)
		var d rtp.Depacketizer = ours
		got, err := d.Unmarshal(packets[0].Payload)
		if err != nil || !bytes.Equal(got, data) || !slices.Equal(ours.Frames, frames) || !d.IsPartitionHead(got) || !d.IsPartitionTail(false, got) {
			t.Errorf("%v: %x, %v", rate, got, err)
		}
		if _, err := d.Unmarshal(data[1:]); !errors.Is(err, ErrLength) || len(ours.Frames) > 0 {
			t.Errorf("%v, cut short: %v", rate, err)
		}
		for mtu, refused := range map[int][]byte{len(data) - 1: data, 1200: data[1:]} {
			if payloader.Payload(uint16(mtu), refused) != nil || !errors.Is(payloader.Err(), ErrLength) {
				t.Errorf("%v, %d bytes into %d: %v", rate, len(refused), mtu, payloader.Err())
			}
		}
		if payloader.Payload(1200, nil) != nil || payloader.Err() != nil {
			t.Errorf("%v, in a pause: %v", rate, payloader.Err())
		}
	}
}
