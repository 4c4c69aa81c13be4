package mpexc_test

import (
	"fmt"
	"log"

	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// The pulse search of another codec: it brings the target and the impulse response
// of its weighted synthesis filter, and sends the index and its own code for the gain.
func Example() {
	book, err := pulsepos.NewStacked(10, 3)
	if err != nil {
		log.Fatal(err)
	}
	searcher, err := mpexc.NewSearcher(book.Len(), 8)
	if err != nil {
		log.Fatal(err)
	}

	impulse := []float32{1, 0.5, 0.25}
	target := []float32{0, 0, 200, 100, 50, 0, -100, -50, -25, 0}
	pulses := make([]int, book.Len())
	fit, err := searcher.Search(pulses, book, target, impulse)
	if err != nil {
		log.Fatal(err)
	}
	index, err := book.Rank(pulses)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v times %.0f: index %d in %d bits\n", pulses, fit.Gain, index, book.Bits())
	// Output: [0 0 2 0 0 0 -1 0 0 0] times 100: index 1067 in 11 bits
}

func ExampleMLQSearcher() {
	searcher, err := mpexc.NewMLQSearcher(12, 8, []float32{10, 20, 40, 80})
	if err != nil {
		log.Fatal(err)
	}
	target := []float32{0, 38, 0, -43, 0, 0, 0, 0, 41, 0, -39, 0}
	positions, signs := make([]int, 2), make([]int, 2)
	found, err := searcher.Search(positions, signs, target, []float32{1}, 7)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(positions, signs, "grid", found.Grid, "train", found.Train, "gain", found.PulseGain)
	// Output: [1 3] [1 -1] grid 1 train true gain 2
}
