package g729_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"

	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// List the pulses of a raw file, and pass over its invalid frames.
func Example() {
	file := make([]byte, 20) // two frames, of which only the second gets the right parity
	file[13] = 0x20
	reader, err := g729.NewReader(bytes.NewReader(file), g729.Raw)
	if err != nil {
		log.Fatal(err)
	}
	for {
		var frame g729.Frame
		switch err := reader.ReadFrame(&frame); {
		case errors.Is(err, io.EOF):
			return
		case errors.Is(err, g729.ErrInvalid):
			fmt.Println(err)
		case err != nil:
			log.Fatal(err)
		}
		if all, err := frame.Excitations(); err == nil {
			e := all[0]
			fmt.Printf("lag %.2f, %v %v\n", e.Lag, e.Positions[:e.PulseCount], e.Values[:e.PulseCount])
		}
	}
	// Output:
	// frame 0 at byte 0: invalid frame: the parity of its first lag is wrong
	// lag 19.33, [0 1 2 3] [-1 -1 -1 -1]
}
