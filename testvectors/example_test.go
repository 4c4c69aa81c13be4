package testvectors_test

import (
	"fmt"
	"log"
	"math/big"
	"testing/fstest"

	"github.com/pulsecode/pulsecode/testvectors"
)

func Example() {
	results, err := testvectors.Verify(testvectors.Embedded(), "g7231")
	for _, r := range results {
		fmt.Println(r.Name, r.Cases)
	}
	fmt.Println(err)
	// Output:
	// g7231/edges.g7231 63
	// g7231/random.g7231 80
	// <nil>
}

func ExampleVerify_mismatch() {
	mine := fstest.MapFS{"mine.tsv": {Data: []byte("combination\tlex\tn=5 k=3\t0 2 4\t5\n")}}
	results, err := testvectors.Verify(mine, ".")
	fmt.Printf("%v\n%+v\n", err, results[0].Mismatches[0])
	// Output:
	// mine.tsv: mismatch
	// {Case:line 1, combination lex n=5 k=3, rank of 0 2 4 Want:5 Got:4}
}

// A test of your own ranker needs no files.
func ExampleNewSuite() {
	rank := func(slots []int) (index int64) {
		for i, slot := range slots {
			index += new(big.Int).Binomial(int64(slot), int64(i+1)).Int64()
		}
		return index
	}

	suite, err := testvectors.NewSuite(testvectors.Request{Code: "combination", Shape: "n=30 k=6"})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range suite.Cases {
		if c.Kind == testvectors.BothWays && rank(c.Vector) != c.Index.Int64() {
			fmt.Println("wrong:", c.Vector)
		}
	}
	fmt.Println(suite.Covers[1])
	// Output: all entries of the trellis (150)
}
