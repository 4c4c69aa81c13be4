// Package records has what the codecs' packages need alike to turn records into frames.
// Its checks see to it that whatever a record says either ends up in the frame or is an error.
package records

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
)

// ErrInvalid is the codecs' error of that name. Such a frame has a record too.
var ErrInvalid = errors.New("invalid frame")

// ErrNil reports a missing argument of SetRecord.
var ErrNil = fmt.Errorf("%w: SetRecord needs a Frame and a Record", fs.ErrInvalid)

// Key returns a record's field that has a value.
func Key[T bool | int | float64 | []int](value T) *T { return &value }

// LSP returns a record's field that has a copy of the indices, and is an empty list for none.
func LSP(indices ...int) *framejson.LSP {
	lsp := append(framejson.LSP{}, indices...)
	return &lsp
}

// Value returns the value of a record's field, or zero if it lacks the key.
func Value[T bool | int | []int | framejson.LSP](field *T) (value T) {
	if field != nil {
		value = *field
	}
	return value
}

// AppendJSON appends the plain form of a record that has a number and an offset.
func AppendJSON(dst []byte, r framejson.Record, number, offset int64) []byte {
	r.Frame, r.Offset = number, offset
	return append(dst, r.Plain().String()...)
}

// FromBytes builds a frame from the key "bytes" of r. It calls parse, which returns that
// frame's record, and checks that the other keys of r say the same.
func FromBytes(r *framejson.Record, parse func(data []byte) (framejson.Record, error)) error {
	data, err := hex.DecodeString(r.Bytes)
	if err != nil {
		return errors.New(`"bytes" must have two hexadecimal digits for each byte`)
	}
	parsed, err := parse(data)
	if err != nil && !errors.Is(err, ErrInvalid) {
		return fmt.Errorf(`"bytes": %w`, err)
	}
	parsed.Place, parsed.Codec, parsed.Bytes = r.Place, r.Codec, r.Bytes
	if parsed.String() != r.String() {
		return fmt.Errorf(`"bytes" and the other keys disagree: remove "bytes" to build the frame from the others; it gives %v`, parsed.Plain())
	}
	return nil
}
