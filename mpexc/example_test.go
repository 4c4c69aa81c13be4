package mpexc_test

import (
	"fmt"
	"log"

	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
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

// This stands in for the fixed-codebook search and index of a G.729 encoder. The encoder
// brings the target, less the adaptive codebook's part, and the impulse response with the
// pitch sharpening in it. It gets the parameters C and S, and the vector for its gain search.
func ExampleSearcher_SearchFormat() {
	format, err := standard.Lookup("g729-17")
	if err != nil {
		log.Fatal(err)
	}
	searcher, err := mpexc.NewSearcher(format.Len(), 32)
	if err != nil {
		log.Fatal(err)
	}

	// One subframe.
	impulse := []float32{1, 0.6, 0.2}
	target := []float32{6: 90, 54, 18, 10: -100, -60, -20, 22: 110, 66, 22, 34: 100, 60, 20, 39: 0}
	vector, parameters := make([]int, format.Len()), make([]int, len(format.Widths()))
	fit, err := searcher.SearchFormat(vector, format, target, impulse)
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Rank(parameters, vector); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("C = %d, S = %d, gain %.0f\n", parameters[0], parameters[1], fit.Gain)

	// The decoder's side.
	fmt.Println(format.UnrankSparse(nil, parameters))
	// Output:
	// C = 6922, S = 14, gain 100
	// [{6 1} {10 -1} {22 1} {34 1}] <nil>
}
