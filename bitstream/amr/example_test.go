package amr_test

import (
	"fmt"
	"log"

	"github.com/pulsecode/pulsecode/bitstream/amr"
)

// Move a pulse in an RTP payload, and build the payload again.
func Example() {
	payload := append([]byte{0xF0, 0x24}, make([]byte, 19)...) // no mode request, and a frame at 7.4 kbit/s
	frames, request, err := amr.ParsePayload(nil, payload, amr.Narrowband, amr.OctetAligned)
	if err != nil {
		log.Fatal(err)
	}
	all, err := frames[0].Excitations()
	if err != nil {
		log.Fatal(err)
	}
	all[0].Positions[0], all[0].Values[0] = 35, 1
	if err := frames[0].SetExcitations(all); err != nil {
		log.Fatal(err)
	}
	if payload, err = amr.AppendPayload(payload[:0], frames, request, amr.OctetAligned); err != nil {
		log.Fatal(err)
	}

	all, err = frames[0].Excitations()
	e := all[0]
	fmt.Printf("%v kbit/s, lag %.2f, %v %v, %d bytes, %v\n", frames[0].Type, e.Lag, e.Positions[:e.PulseCount], e.Values[:e.PulseCount], len(payload), err)
	// Output: 7.4 kbit/s, lag 19.33, [1 2 3 35] [-1 -1 -1 1], 21 bytes, <nil>
}

func ExamplePayloader() {
	format, err := amr.ParseFmtp(amr.Narrowband, "a=fmtp:96 octet-align=1;mode-set=0,7")
	if err != nil {
		panic(err)
	}
	fmt.Println(format.Fmtp())

	// An encoder writes each frame as a file has it. This one is a silence descriptor.
	frame := []byte{0x44, 1, 2, 3, 4, 0x10}
	payloader := &amr.Payloader{Format: format} // for pion's rtp.NewPacketizer
	payloads := payloader.Payload(1200, frame)
	fmt.Printf("%x\n", payloads)

	depacketizer := &amr.Depacketizer{Format: format}
	again, err := depacketizer.Unmarshal(payloads[0])
	fmt.Printf("%x %v %v\n", again, depacketizer.Frames[0].Type, err)
	// Output:
	// octet-align=1; mode-set=0,7
	// [f0440102030410]
	// 440102030410 sid <nil>
}
