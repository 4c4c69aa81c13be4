package pulsepos_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// G.723.1 at 6.3 kbit/s sends 6 pulse positions out of 30 as their lex index.
func Example_g7231() {
	code, err := pulsepos.NewCombination(30, 6, pulsepos.Lex)
	if err != nil {
		log.Fatal(err)
	}
	index, err := code.Rank([]int{5, 7, 8, 15, 17, 25})
	if err != nil {
		log.Fatal(err)
	}
	slots := make([]int, code.Len())
	if err := code.Unrank(slots, index); err != nil {
		log.Fatal(err)
	}
	fmt.Println(index, "in", code.Bits(), "bits:", slots)
	// Output: 426425 in 20 bits: [5 7 8 15 17 25]
}

func ExampleNewMultilevel() {
	// The words with two of 0, one of 1 and one of 2.
	code, err := pulsepos.NewMultilevel([]int{2, 1, 1}, pulsepos.Colex)
	if err != nil {
		log.Fatal(err)
	}
	index, err := code.Rank([]int{1, 0, 2, 0})
	fmt.Println(index, "of", code.Size(), err)

	word := make([]int, code.Len())
	err = code.Unrank(word, index+1)
	fmt.Println(word, err)
	// Output:
	// 4 of 12 <nil>
	// [0 1 2 0] <nil>
}

func ExampleNewStacked() {
	// Four unit pulses on five slots. Two of them share slot 1 here.
	book, err := pulsepos.NewStacked(5, 4)
	if err != nil {
		log.Fatal(err)
	}
	index, err := book.Rank([]int{0, -2, 0, 1, 1})
	fmt.Println(index, "in", book.Bits(), "bits", err)

	pulses, err := book.UnrankSparse(nil, index)
	fmt.Println(pulses, err)
	// Output:
	// 98 in 9 bits <nil>
	// [{1 -2} {3 1} {4 1}] <nil>
}

func ExampleNewCodebook() {
	// One pulse of 2 and five of 1, in ten slots.
	book, err := pulsepos.NewCodebook(10, pulsepos.Histogram{2: 1, 1: 5})
	if err != nil {
		log.Fatal(err)
	}
	index, err := book.Rank([]int{1, 0, -2, 0, 1, 1, 0, -1, 0, 1})
	fmt.Println(index, "of", book.Size(), err)
	_, err = book.Rank([]int{1, 0, -1, 0, 1, 1, 0, -1, 0, 1})
	fmt.Println(err)
	// Output:
	// 16495 of 80640 <nil>
	// invalid vector: the codebook has no histogram with the amplitudes [1 1 1 1 1 1]
}

func ExampleCode_Vectors() {
	code, err := pulsepos.NewCombination(5, 3, pulsepos.Lex)
	if err != nil {
		log.Fatal(err)
	}
	selections, err := code.Vectors(big.NewInt(7))
	if err != nil {
		log.Fatal(err)
	}
	for slots := range selections {
		fmt.Println(slots)
	}
	// Output:
	// [1 2 4]
	// [1 3 4]
	// [2 3 4]
}

func ExampleRadix() {
	// Alone, the positions of 6 and of 5 pulses in 30 slots take 20 + 18 bits.
	radix, err := pulsepos.NewRadix(big.NewInt(593775), big.NewInt(142506))
	if err != nil {
		log.Fatal(err)
	}
	index, err := radix.Join([]uint64{426425, 168})
	fmt.Println(index, "in", radix.Bits(), "bits", err)
	// Output: 60768121218 in 37 bits <nil>
}
