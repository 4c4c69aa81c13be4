// Package records has what the codecs' packages need alike to turn records into frames.
// Its checks see to it that whatever a record says either ends up in the frame or is an error.
package records

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

// ErrNil reports a missing argument of SetRecord.
var ErrNil = fmt.Errorf("%w: SetRecord needs a Frame and a Record", fs.ErrInvalid)

// Key returns a pointer to value, which is how a record holds a key that is present.
func Key[T bool | int | float64 | []int](value T) *T { return &value }

// LSP returns a copy of the indices for a record. Without indices, the key is present and its list is empty.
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

// AppendJSON appends the plain form of r, as the frame with that number and offset.
func AppendJSON(dst []byte, r framejson.Record, number, offset int64) []byte {
	r.Frame, r.Offset = number, offset
	return append(dst, r.Plain().String()...)
}

// CheckDetails checks the keys of r that only repeat its others in more detail, if it has any.
// The function built returns the detailed record of the frame that was built from r.
func CheckDetails(r *framejson.Record, built func() framejson.Record) error {
	if r.LSPParts == nil && !slices.ContainsFunc(r.Subframes, func(s framejson.Subframe) bool { return s.UnitPulses != nil }) {
		return nil
	}
	want := built()
	if r.LSPParts != nil && !slices.Equal(r.LSPParts, want.LSPParts) {
		return errors.New(`"lsp_parts" disagree with "lsp": edit "lsp", and remove "lsp_parts"`)
	}
	for i, sub := range r.Subframes {
		if sub.UnitPulses != nil && !slices.Equal(sub.UnitPulses, want.Subframes[i].UnitPulses) {
			return fmt.Errorf(`subframe %d: "unit_pulses" disagree with the other keys: edit those, and remove "unit_pulses"`, i)
		}
	}
	return nil
}

// FromBytes builds a frame from the key "bytes" of r. It calls parse, which returns that
// frame's record, and checks that the other keys of r say the same.
func FromBytes(r *framejson.Record, parse func(data []byte) (framejson.Record, error)) error {
	data, err := hex.DecodeString(r.Bytes)
	if err != nil {
		return errors.New(`"bytes" must have two hexadecimal digits for each byte`)
	}
	parsed, err := parse(data)
	if err != nil && !errors.Is(err, fault.ErrInvalid) {
		return fmt.Errorf(`"bytes": %w`, err)
	}
	parsed.Place, parsed.Codec, parsed.Bytes = r.Place, r.Codec, r.Bytes
	// The record of an invalid frame may leave out the fields that its bytes hold.
	bare := framejson.Record{Place: r.Place, Codec: r.Codec, Type: parsed.Type, Bytes: r.Bytes}
	given := r.Brief().String()
	if given != parsed.Brief().String() && (parsed.Valid || given != bare.String()) {
		return fmt.Errorf(`"bytes" and the other keys disagree: remove "bytes" to build the frame from the others; it gives %v`, parsed.Plain())
	}
	return nil
}
