package voip

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func TestWithPionsOwnPacketizer(t *testing.T) {
	pcm, e, d := talk(t), newEncoder(t, true), rtp.Depacketizer(new(Depacketizer))
	packetizer := rtp.NewPacketizer(1200, 96, 1, &Payloader{Redundancy: 1}, rtp.NewRandomSequencer(), codec.SampleRate)
	packets := make([][]byte, len(pcm)/codec.FrameSamples)
	for i := range packets {
		frame, err := e.AppendFrame(nil, pcm[i*160:][:160])
		check(t, err)
		for _, p := range packetizer.Packetize(frame, codec.FrameSamples) {
			if again, err := d.Unmarshal(p.Payload); err != nil || !bytes.Equal(again, frame) || !d.IsPartitionHead(p.Payload) || !d.IsPartitionTail(false, p.Payload) {
				t.Fatalf("%x gives %x, %v", frame, again, err)
			}
			packets[i], err = p.Marshal()
			check(t, err)
		}
	}
	packets[30] = nil
	got := testsignal.FromPCM(deliver(t, newReceiver(t), packets, perfect)[4*160:])
	if snr := testsignal.FromPCM(direct(t, pcm, true)).SNR(got); snr < 40 {
		t.Errorf("%.0f dB", snr)
	}
	tight := Payloader{Redundancy: 5}
	tight.Payload(99, make([]byte, 16))
	if sizes := fmt.Sprint(len(tight.Payload(33, make([]byte, 16))[0]), tight.Payload(16, make([]byte, 16)), tight.Payload(99, make([]byte, 17))); sizes != "17 [] []" {
		t.Error(sizes)
	}
}

// Each frame of a payload must be the one that its place says, whether the Payloader sees the
// empty frames or, behind pion's Packetizer, does not.
func TestNoRepeatIsStale(t *testing.T) {
	frames, err := encodeFrames(newEncoder(t, true), slices.Concat(talk(t), talk(t)))
	check(t, err)
	for redundancy := range maxRepeats + 1 {
		for _, hidesPauses := range []bool{true, false} {
			payloader, d, descriptorsRepeated := Payloader{Redundancy: redundancy}, Depacketizer{}, 0
			for i, frame := range frames {
				if len(frame) == 0 && hidesPauses {
					continue
				}
				for _, payload := range payloader.Payload(1200, frame) {
					_, err := d.Unmarshal(payload)
					check(t, err)
					if !slices.EqualFunc(d.Frames, frames[i-d.Repeats:i+1], bytes.Equal) || i == 50 && d.Repeats != redundancy {
						t.Fatalf("redundancy %d, frame %d: %x", redundancy, i, d.Frames)
					}
					if d.Repeats > 0 && len(d.Frames[d.Repeats-1]) == 8 {
						descriptorsRepeated++
					}
				}
			}
			if (descriptorsRepeated > 0) != (redundancy > 0 && !hidesPauses) {
				t.Errorf("redundancy %d: %d descriptors are repeated", redundancy, descriptorsRepeated)
			}
		}
	}
}

func TestThePayloaderSaysWhatItRefuses(t *testing.T) {
	payloader := &Payloader{Redundancy: 2}
	packetizer := rtp.NewPacketizer(1200, 96, 1, payloader, rtp.NewRandomSequencer(), codec.SampleRate)
	packetizer.Packetize(make([]byte, 16), 160)
	if packets := packetizer.Packetize(make([]byte, 32), 320); len(packets) != 0 || !errors.Is(payloader.Err(), ErrPacket) {
		t.Errorf("two frames give %v, %v", packets, payloader.Err())
	}
	if packets := packetizer.Packetize(make([]byte, 16), 160); len(packets[0].Payload) != 17 || payloader.Err() != nil {
		t.Errorf("the next frame gives %v, %v", packets, payloader.Err())
	}
	if payloads := payloader.Payload(16, make([]byte, 16)); payloads != nil || !errors.Is(payloader.Err(), ErrPacket) {
		t.Errorf("too little room gives %v, %v", payloads, payloader.Err())
	}
}

func TestJoinedFramesNeverPassForAnother(t *testing.T) {
	var d Depacketizer
	for first, firstLength := range kindBytes {
		for second, secondLength := range kindBytes {
			frames := [][]byte{bytes.Repeat([]byte{1}, firstLength), bytes.Repeat([]byte{2}, secondLength)}
			joined, err := d.Unmarshal(slices.Concat([]byte{byte(first)}, frames[0], []byte{byte(second)}, frames[1]))
			check(t, err)
			decodes := codec.NewDecoder().Decode(make([]int16, codec.FrameSamples), joined) == nil
			isOne := bytes.Equal(joined, frames[0]) || bytes.Equal(joined, frames[1])
			if decodes && !isOne || !decodes && !bytes.Equal(joined, slices.Concat(frames...)) || !slices.EqualFunc(d.Frames, frames, bytes.Equal) {
				t.Errorf("%x gives %x", frames, joined)
			}
		}
	}
}

// pion's Packetizer does not tell the Payloader of a mute. Reset mends that at the sender. Without
// Reset, the Receiver ignores the stale repeats, unless it needs them for a packet that is lost.
func TestSpeechFromBeforeAMuteIsNotPlayedAgain(t *testing.T) {
	frames, err := encodeFrames(newEncoder(t, false), talk(t)[:16000])
	check(t, err)
	for _, reset := range []bool{false, true} {
		for _, muted := range []int{1, 2, 50} {
			payloader := &Payloader{Redundancy: 3}
			packetizer := rtp.NewPacketizer(1200, 96, 1, payloader, rtp.NewRandomSequencer(), codec.SampleRate)
			var packets [][]byte
			for i, frame := range frames {
				if i == 50 {
					packetizer.Packetize(nil, codec.FrameSamples)
					packetizer.SkipSamples(uint32(muted-1) * codec.FrameSamples)
					packets = append(packets, make([][]byte, muted)...)
					if reset {
						payloader.Reset()
					}
				}
				packet, err := packetizer.Packetize(frame, codec.FrameSamples)[0].Marshal()
				check(t, err)
				packets = append(packets, packet)
			}
			var lost int64
			if reset {
				packets[50+muted], lost = nil, 1
			}
			r := newReceiver(t)
			deliver(t, r, packets, perfect)
			if s := r.Stats(); s.Recovered != lost || s.Decoded != 100-lost {
				t.Errorf("Reset %v, %d frames muted: %+v, want %d recovered", reset, muted, s, lost)
			}
		}
	}
}
