package g7231_test

import (
	"fmt"
	"log"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

// Move a pulse in an RTP payload, and build the payload again.
func Example() {
	payload := append(make([]byte, 24), 0x03) // a 6.3 kbit/s frame, and an untransmitted one
	frames, err := g7231.ParsePayload(nil, payload)
	if err != nil {
		log.Fatal(err)
	}
	all, err := frames[0].Excitations()
	if err != nil {
		log.Fatal(err)
	}
	all[0].Positions[0], all[0].Signs[0] = 58, -1
	if err := frames[0].SetExcitations(all); err != nil {
		log.Fatal(err)
	}

	payload = payload[:0]
	for _, frame := range frames {
		if payload, err = frame.Append(payload); err != nil {
			log.Fatal(err)
		}
	}
	all, err = frames[0].Excitations()
	fmt.Println(all[0].Positions, all[0].Signs, "index", frames[0].Subframes[0].Index, len(payload), err)
	// Output: [2 4 6 8 10 58] [1 1 1 1 1 -1] index 118778 25 <nil>
}
