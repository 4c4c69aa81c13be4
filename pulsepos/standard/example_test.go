package standard_test

import (
	"fmt"
	"log"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// An AMR-WB subframe at 12.65 kbit/s has two pulses on each of four tracks.
func Example() {
	format, err := standard.Lookup("amr-wb-36")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(format.Len(), "slots, widths", format.Widths())

	parameters := []int{18, 305, 85, 496}
	pulses, err := format.UnrankSparse(make([]pulsepos.Pulse, 0, format.Pulses()), parameters)
	fmt.Println(pulses, err)

	pulses[0].Slot++ // onto the next track
	fmt.Println(format.RankSparse(parameters, pulses))
	// Output:
	// 64 slots, widths [9 9 9 9]
	// [{3 1} {4 1} {5 1} {8 1} {13 -1} {22 2} {63 -1}] <nil>
	// track 0: invalid vector: the sizes sum to more than 2
}
