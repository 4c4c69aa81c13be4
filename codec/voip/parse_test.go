package voip

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestBadInput(t *testing.T) {
	sender := func(e *codec.Encoder, c SenderConfig) error { _, err := NewSender(e, c); return err }
	receiver := func(d *codec.Decoder, c ReceiverConfig) error { _, err := NewReceiver(d, c); return err }
	e, d, pcm := newEncoder(t, false), codec.NewDecoder(), make([]int16, codec.FrameSamples)
	_, zero := new(Sender).AppendPacket(nil, pcm)
	for i, err := range []error{
		sender(nil, SenderConfig{}), sender(e, SenderConfig{PacketTime: 30 * time.Millisecond}), sender(e, SenderConfig{PacketTime: time.Second}),
		sender(e, SenderConfig{Redundancy: -1}), sender(e, SenderConfig{PayloadType: 200}), receiver(nil, ReceiverConfig{}),
		receiver(d, ReceiverConfig{Delay: time.Hour}), receiver(d, ReceiverConfig{PayloadType: 72}), zero, new(Receiver).Push(nil), new(Receiver).Read(pcm),
		receiver(d, ReceiverConfig{Delay: -1}), receiver(d, ReceiverConfig{MaxDelay: -1}), receiver(d, ReceiverConfig{MaxDelay: time.Minute}),
		receiver(d, ReceiverConfig{MaxDelay: 60 * time.Millisecond}), receiver(d, ReceiverConfig{Delay: 2 * time.Second, MaxDelay: time.Second}),
	} {
		if !errors.Is(err, ErrConfig) {
			t.Errorf("case %d: %v", i, err)
		}
	}

	r, err := NewReceiver(d, ReceiverConfig{PayloadType: 96, MaxDelay: maxDelayLimit})
	check(t, err)
	good := send(t, talk(t)[:320], false, SenderConfig{Redundancy: 1})[1]
	head, old, fresh := good[:12], good[12:29], good[29:]
	bad := [][]byte{
		{0, 0x11, 0, 0, 0x21, 0x12, 0xA4, 0x42}, make([]byte, 11),
		slices.Concat([]byte{0x40}, good[1:]), slices.Concat(head, fresh, old), slices.Concat(head, []byte{6}),
		slices.Concat(head, bytes.Repeat(fresh, 11)), slices.Concat(head, bytes.Repeat(old, 11), fresh),
	}
	for length := range len(good) {
		// Nothing, and a header alone, are keep-alives.
		if length != 0 && length != len(head) {
			bad = append(bad, good[:length])
		}
	}
	for _, packet := range bad {
		if err := r.Push(packet); !errors.Is(err, ErrPacket) || errors.Is(err, ErrForeign) {
			t.Errorf("%x: %v", packet, err)
		}
	}
	if err := r.Push(slices.Concat([]byte{0x80, 97}, good[2:])); !errors.Is(err, ErrForeign) {
		t.Errorf("another payload type: %v", err)
	}
	check(t, r.Push(good))
	if !errors.Is(r.Read(pcm[1:]), codec.ErrSamples) || r.Stats() != (Stats{Packets: 1, Malformed: int64(len(bad)), Foreign: 1}) {
		t.Errorf("%+v", r.Stats())
	}
}

// foreign returns datagrams that belong in a call, but have no frames. Those that are RTP have a header's numbers.
func foreign(header []byte) map[string][]byte {
	with := func(first, payloadType byte, payload ...byte) []byte {
		return slices.Concat([]byte{first, payloadType}, header[2:12], payload)
	}
	return map[string][]byte{
		"a DTMF event":        with(0x80, 101, 5, 10, 0, 160),
		"comfort noise":       with(0x80, 13, 60),
		"an empty payload":    with(0x80, 96),
		"padding":             with(0xA0, 96, 0, 0, 3),
		"RTP version 0":       with(0x00, 96),
		"an RTCP report":      {0x80, 201, 0, 1, 1, 2, 3, 4},
		"the first RTCP type": {0x80, 192, 0, 0},
		"the last RTCP type":  {0x80, 223, 0, 0},
		"an empty datagram":   {},
		"a STUN indication":   append([]byte{0, 0x11, 0, 0, 0x21, 0x12, 0xA4, 0x42}, make([]byte, 12)...),
		"a type beside RTCP":  with(0x80, 72, 5),
	}
}

func TestForeignPacketsAreToldFromMalformedOnes(t *testing.T) {
	good := send(t, talk(t)[:160], false, SenderConfig{})[0]
	for _, payloadType := range []uint8{0, 96} {
		for name, datagram := range foreign(good) {
			r, err := NewReceiver(codec.NewDecoder(), ReceiverConfig{PayloadType: payloadType})
			check(t, err)
			before := r.Push(datagram)
			check(t, r.Push(good))
			after := r.Push(datagram)
			if !errors.Is(before, ErrForeign) || !errors.Is(after, ErrForeign) || !errors.Is(after, ErrPacket) || r.Stats() != (Stats{Packets: 1, Foreign: 2}) {
				t.Errorf("%s: %v, and then %v; %+v", name, before, after, r.Stats())
			}
			testenv.NoAllocs(t, name, func() { _ = r.Push(datagram) })
		}
	}
}

func TestAnyPayloadTypeIsTakenUnlessOneIsConfigured(t *testing.T) {
	good := send(t, talk(t)[:160], false, SenderConfig{})[0]
	r := newReceiver(t)
	for _, payloadType := range []byte{13, 0, 97} {
		good[1] = payloadType
		check(t, r.Push(good))
		if err := r.Push(good[:16]); !errors.Is(err, ErrPacket) || errors.Is(err, ErrForeign) {
			t.Errorf("type %d, cut short: %v", payloadType, err)
		}
	}
	// Comfort noise at −5 dBov reads as one of our empty frames.
	if err := r.Push(slices.Concat([]byte{0x80, 13}, good[2:12], []byte{5})); !errors.Is(err, ErrForeign) {
		t.Error(err)
	}
}

// DTMF events take the place of the sound for half a second. They and keep-alives also come in a
// pause. Their sequence numbers are no losses.
func TestForeignPacketsAreNotConcealed(t *testing.T) {
	for _, c := range []struct {
		dtx      bool
		from, to int
		kind     string
	}{{false, 50, 75, "a DTMF event"}, {true, 285, 290, "a DTMF event"}, {true, 285, 290, "RTP version 0"}} {
		packets := send(t, talk(t), c.dtx, SenderConfig{})[:400]
		r, pcm, sequence := newReceiver(t), make([]int16, codec.FrameSamples), uint16(65500)
		for i, packet := range packets {
			isEvent := i >= c.from && i < c.to
			if isEvent {
				packet = foreign(packets[0])[c.kind]
			}
			if packet != nil {
				sequence++
				binary.BigEndian.PutUint16(packet[2:], sequence)
				if err := r.Push(packet); errors.Is(err, ErrForeign) != isEvent {
					t.Fatal(err)
				}
			}
			check(t, r.Read(pcm))
		}
		if s := r.Stats(); s.Concealed+s.Malformed != 0 || s.Foreign != int64(c.to-c.from) {
			t.Errorf("%+v", s)
		}
	}
}
