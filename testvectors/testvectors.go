// Package testvectors holds pulsecode's conformance vectors, and checks this build
// against them or against others in the same formats.
//
// A set of vectors is one of these, as docs/vectors.md describes:
//
//	NAME.tsv                    vectors of the codes or of the standards' formats, and their indices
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

// Embedded returns the project's own vectors. They are frozen, but for the output
// after a lost frame, which a release may correct.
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
	// Err is nil if the set passed. It is [ErrMismatch], [ErrNoVectors], or why the set
	// could not be read.
	Err error
}

// A Mismatch is a case in which this build differs from the vector.
type Mismatch struct {
	Case, Want, Got string
}

func (r *Result) expect(name, want, got string) {
	if want != got {
		r.Mismatches = append(r.Mismatches, Mismatch{name, want, got})
	}
}

// Verify checks the set that the file name belongs to or, if name is a folder, every
// set within it. Its error is nil only if there is a set and all of them pass.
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
		switch r.Err = s.run(files, r); {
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
