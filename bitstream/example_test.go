package bitstream_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"

	"github.com/pulsecode/pulsecode/bitstream"
)

// Frames from a network go into a .pulse file and come back, with a change of rate.
func Example() {
	var file bytes.Buffer
	w := bitstream.NewWriter(&file)
	for _, frame := range [][]byte{make([]byte, 16), make([]byte, 13)} {
		if err := w.WritePacket(frame); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Finish(2*bitstream.FrameSamples - bitstream.Delay); err != nil {
		log.Fatal(err)
	}

	r, err := bitstream.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	for {
		data, err := r.ReadPacket()
		if errors.Is(err, io.EOF) {
			break
		}
		var frame bitstream.Frame
		if err == nil {
			err = frame.Parse(data)
		}
		if err != nil {
			log.Fatal(err) // after a *bitstream.DamageError, reading could go on
		}
		fmt.Println(frame.Rate, frame.Subframes[0].Pulses[:10])
	}
	// Output:
	// 6400 [1 1 1 1 1 1 1 0 0 0]
	// 5200 [1 1 1 1 1 0 0 0 0 0]
}
