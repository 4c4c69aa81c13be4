package codec_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/pulsecode/pulsecode/codec"
)

// A second of speech crosses a network that loses every tenth packet.
func Example_packetsWithLoss() {
	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	if err != nil {
		log.Fatal(err)
	}
	decoder := codec.NewDecoder()

	microphone, speaker := make([]int16, codec.FrameSamples), make([]int16, codec.FrameSamples)
	packet, received := make([]byte, 0, codec.MaxFrameBytes), 0
	for i := range 50 {
		if packet, err = encoder.AppendFrame(packet[:0], microphone); err != nil {
			log.Fatal(err)
		}
		if i%10 == 9 {
			err = decoder.Conceal(speaker)
		} else {
			err = decoder.Decode(speaker, packet)
			received += len(packet)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(received, "bytes received")
	// Output: 720 bytes received
}

func Example_file() {
	encoder, err := codec.NewEncoder(5200, codec.EffortBest)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	w := codec.NewWriter(&file, encoder)
	if err := w.Write(make([]int16, 12345)); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := codec.NewReader(&file, codec.NewDecoder())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Read(make([]int16, 20000)))
	// Output: 12345 EOF
}
