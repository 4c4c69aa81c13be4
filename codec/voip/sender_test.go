package voip

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func TestPacketsFollowTheRFCs(t *testing.T) {
	for _, config := range []SenderConfig{{}, {Redundancy: 2, PayloadType: 111, SSRC: 7}, {PacketTime: 60 * time.Millisecond, Redundancy: 3}} {
		packets := send(t, talk(t), true, config)
		var first, p rtp.Packet
		var d Depacketizer
		count, marks, talking := 0, 0, false
		for tick, packet := range packets[:len(packets)-1] {
			if packet == nil {
				continue
			}
			if check(t, p.Unmarshal(packet)); count == 0 {
				first = p
			}
			_, err := d.Unmarshal(p.Payload)
			check(t, err)
			starts := false
			for _, f := range d.Frames[d.Repeats:] {
				starts, talking = starts || len(f) == 16 && !talking, len(f) == 16
			}
			frames := max(int(config.PacketTime/frameTime), 1)
			if p.Version != 2 || p.PayloadType != cmp.Or(config.PayloadType, 96) || p.SSRC != cmp.Or(config.SSRC, first.SSRC) || p.Marker != starts ||
				p.SequenceNumber-first.SequenceNumber != uint16(count) || p.Timestamp-first.Timestamp != uint32(160*(tick-frames+1)) ||
				len(p.Payload) > 17*(frames+config.Redundancy) {
				t.Fatalf("%+v, at %d: %v", config, tick, p)
			}
			if count++; p.Marker {
				marks++
			}
		}
		if marks < 2 || count > 300 {
			t.Errorf("%+v: %d marks in %d packets", config, marks, count)
		}
	}
	if a, b := send(t, talk(t)[:160], false, SenderConfig{})[0], send(t, talk(t)[:160], false, SenderConfig{})[0]; bytes.Equal(a[2:8], b[2:8]) || bytes.Equal(a[8:12], b[8:12]) {
		t.Error("the starting numbers are not random")
	}
}

func TestWithoutDTXNoPacketHasTheMarker(t *testing.T) {
	for i, packet := range send(t, talk(t), false, SenderConfig{})[:400] {
		if packet[1]&0x80 != 0 {
			t.Errorf("packet %d has it", i)
		}
	}
}

func TestNoOneLossTakesAPausesFirstDescriptors(t *testing.T) {
	for frames := 1; frames <= maxNew; frames++ {
		// The pause begins at every place in a packet.
		for skip := range min(frames, 3) {
			pcm := talk(t)[skip*160:][:200*160]
			packets := send(t, pcm, true, SenderConfig{PacketTime: time.Duration(frames) * frameTime})
			var d Depacketizer
			first := slices.IndexFunc(packets, func(packet []byte) bool {
				if packet == nil {
					return false
				}
				_, err := d.Unmarshal(packet[12:])
				check(t, err)
				return slices.ContainsFunc(d.Frames, func(f []byte) bool { return len(f) == 8 })
			})
			whole := deliver(t, newReceiver(t), packets, perfect)[(frames+3)*160:]
			if !slices.Equal(whole[:len(pcm)], direct(t, pcm, true)) {
				t.Errorf("%d frames a packet: the sound is not the decoder's", frames)
			}
			packets[first] = nil
			holed := deliver(t, newReceiver(t), packets, perfect)[(frames+3)*160:]
			after := func(pcm []int16) float64 { return testsignal.FromPCM(pcm[(first+4)*160:][:800]).Level() }
			if math.Abs(after(holed)-after(whole)) > 3 {
				t.Errorf("%d frames a packet: noise of %.0f dB, and %.0f dB after the loss", frames, after(whole), after(holed))
			}
		}
	}
}
