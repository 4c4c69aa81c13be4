package testvectors_test

import (
	"fmt"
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
