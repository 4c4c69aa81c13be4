package voip

import (
	"bytes"
	"cmp"
	"errors"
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
			check(t, p.Unmarshal(packet))
			if count == 0 {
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
			count++
			if p.Marker {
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

func TestSkipLeavesAGapInTimeAndSetsTheMarker(t *testing.T) {
	const spoken = 50 // frames on each side of the break
	pcm := talk(t)[:2*spoken*160]
	want := direct(t, pcm, false)
	for _, config := range []SenderConfig{{}, {Redundancy: 3}, {PacketTime: 60 * time.Millisecond, Redundancy: 10}} {
		for _, skipped := range []int{1, 2, 25, 300} {
			s, err := NewSender(newEncoder(t, false), config)
			check(t, err)
			var packets [][]byte
			for i := range 2*spoken + skipped + 1 {
				var packet []byte
				switch {
				case i < spoken:
					packet, err = s.AppendPacket(nil, pcm[i*160:][:160])
				case i < spoken+skipped || i == 2*spoken+skipped:
					packet, err = s.Skip(nil, 17*time.Millisecond)
				default:
					packet, err = s.AppendPacket(nil, pcm[(i-skipped)*160:][:160])
				}
				check(t, err)
				packets = append(packets, packet)
			}

			var first, p rtp.Packet
			var d Depacketizer
			var marked []int
			frames := map[int]string{}
			for _, packet := range slices.DeleteFunc(slices.Clone(packets), func(p []byte) bool { return p == nil }) {
				check(t, p.Unmarshal(packet))
				if len(frames) == 0 {
					first = p
				}
				_, err := d.Unmarshal(p.Payload)
				check(t, err)
				place := int(p.Timestamp-first.Timestamp) / 160
				if p.Marker {
					marked = append(marked, place)
				}
				for i, frame := range d.Frames {
					if i >= d.Repeats {
						frames[place+i-d.Repeats] = string(frame)
					} else if frames[place+i-d.Repeats] != string(frame) {
						t.Errorf("%+v, %d skipped: a repeat before frame %d has the wrong time", config, skipped, place)
					}
				}
			}
			if !slices.Equal(marked, []int{spoken + skipped}) || len(frames) != 2*spoken {
				t.Errorf("%+v, %d skipped: %d frames, with markers at %v", config, skipped, len(frames), marked)
			}

			// The decoder has concealed the break, so it takes a while to agree with the encoder again.
			delay := 4 + max(int(config.PacketTime/frameTime)-1, 0)
			end := deliver(t, newReceiver(t), packets, perfect)[(delay+skipped+90)*160:][:1600]
			if snr := testsignal.FromPCM(want[90*160:]).SNR(testsignal.FromPCM(end)); snr < 30 {
				t.Errorf("%+v, %d skipped: the end is heard at %.0f dB, want 30", config, skipped, snr)
			}
		}
	}
}

func TestSkipRefusesWhatItCannotDo(t *testing.T) {
	s, err := NewSender(newEncoder(t, false), SenderConfig{})
	check(t, err)
	_, backwards := s.Skip(nil, -1)
	_, zero := new(Sender).Skip(nil, time.Second)
	if !errors.Is(backwards, ErrConfig) || !errors.Is(zero, ErrConfig) {
		t.Errorf("a negative skip gives %v, and the zero Sender %v", backwards, zero)
	}
	for _, duration := range []time.Duration{0, time.Hour, 9 * time.Millisecond} {
		_, err := s.Skip(nil, duration)
		check(t, err)
		packet, err := s.AppendPacket(nil, make([]int16, 160))
		check(t, err)
		if marked := packet[1]&0x80 != 0; marked != (duration == time.Hour) {
			t.Errorf("after a skip of %v, the marker is %v", duration, marked)
		}
	}
}
