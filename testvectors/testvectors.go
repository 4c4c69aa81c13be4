// Package testvectors checks that an implementation gets the right results.
//
// To test a ranker or an unranker of your own, get cases for its code from [NewSuite]. To check
// this build, pass [Verify] the conformance vectors from [Embedded], or files of your own.
//
// Verify works on sets. A set is one file or a pair of files, of one of these kinds, which
// docs/vectors.md defines:
//
//	NAME.tsv or NAME.csv        vectors of the codes or of the standards' formats, and their indices
//	NAME.amr and NAME.jsonl     a stream of AMR, G.729 or G.723.1, and its fields and pulses
//	NAME.frames and NAME.pcm    frames of the codec, and their exact output
//	NAME.pulse and NAME.pcm     a .pulse file, and its exact output
//	NAME.payloads               RTP payloads of the codec, and their frames
package testvectors

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
)

//go:embed data
var data embed.FS

// Embedded returns the project's own vectors. A later release may add sets, and may correct the
// output that follows a lost frame. It changes nothing else in them.
func Embedded() fs.FS {
	files, _ := fs.Sub(data, "data") // a valid name
	return files
}

var (
	// ErrNoVectors reports a file or folder in which there is nothing to check.
	ErrNoVectors = errors.New("no vectors found")
	// ErrMismatch reports a set in which a case failed.
	ErrMismatch = errors.New("mismatch")
)

// A Result is the outcome of one set.
type Result struct {
	// Name is the path of the set's input.
	Name string
	// Cases is how many rows or frames were checked.
	Cases      int
	Mismatches []Mismatch
	// Err is nil if the set passed. Otherwise it is [ErrMismatch], [ErrNoVectors], or the reason
	// why the set could not be read.
	Err error
}

// A Mismatch is a case in which this build differs from the vector. Case says which case it is,
// Want is what the vector has, and Got is what this build gives.
type Mismatch struct {
	Case, Want, Got string
}

func (r *Result) expect(name, want, got string) {
	if want != got {
		r.Mismatches = append(r.Mismatches, Mismatch{name, want, got})
	}
}

// Verify checks this build against the vectors at name in files, and returns a Result for each set.
// If name is a file, it checks the set that the file belongs to. If name is a folder, it checks
// every set in that folder and below it. The error is nil only if it finds at least one set,
// and every set passes.
func Verify(files fs.FS, name string) ([]Result, error) {
	if files == nil {
		return nil, fmt.Errorf("%w: the file system is nil", fs.ErrInvalid)
	}
	sets, err := findSets(files, name)
	if err != nil {
		return nil, err
	}
	if len(sets) == 0 {
		return nil, ErrNoVectors
	}
	results, errs := make([]Result, len(sets)), []error(nil)
	for i, s := range sets {
		r := &results[i]
		r.Name = s.input
		r.Err = s.run(files, r)
		switch {
		case r.Err != nil:
		case len(r.Mismatches) > 0:
			r.Err = ErrMismatch
		case r.Cases == 0:
			r.Err = ErrNoVectors
		default:
			continue
		}
		errs = append(errs, fmt.Errorf("%s: %w", r.Name, r.Err))
	}
	return results, errors.Join(errs...)
}
