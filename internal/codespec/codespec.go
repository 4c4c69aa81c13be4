// Package codespec builds a pulsepos code or a standard's format from its name, order and shape as text,
// the way the command line and the vector files give them.
package codespec

import (
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A Spec names a code.
type Spec struct {
	Code string
	// Order is empty or "-" for the code's default.
	Order string
	// Shape holds the values of n, k, counts, category, max-amplitude, amplitudes, tracks and track-slots.
	Shape map[string]string
}

// Parse returns the Spec of a row of vectors, whose shape reads like "n=30 k=6".
func Parse(code, order, shape string) Spec {
	s := Spec{code, order, map[string]string{}}
	for _, pair := range strings.Fields(shape) {
		key, value, _ := strings.Cut(pair, "=")
		s.Shape[key] = value
	}
	return s
}

// A Code is what a Spec names: a Plain code, which may be that of a Book, or else a Format.
type Code struct {
	Name string // in lower case
	Shape
	Plain  *pulsepos.Code
	Book   *pulsepos.Codebook
	Format *standard.Format
}

// Len returns the number of values in a vector.
func (c Code) Len() int {
	if c.Format != nil {
		return c.Format.Len()
	}
	return c.Plain.Len()
}

// Bits returns the width of an index, or of all parameters.
func (c Code) Bits() int {
	if c.Format != nil {
		return c.Format.Bits()
	}
	return c.Plain.Bits()
}

// Signed reports whether a vector has a signed value for each slot.
func (c Code) Signed() bool { return c.Book != nil || c.Format != nil }

// OnTrellis reports whether the code is built on the trellis and the multilevel coder.
func (c Code) OnTrellis() bool { return c.Format == nil && !c.kind().pyramid }

// Takes reports whether the code of s has a key in its shape.
func (s Spec) Takes(key string) bool {
	i := slices.Index(Codes(), strings.ToLower(s.Code))
	return i >= 0 && slices.Contains(kinds[i].shape, key)
}

// Build returns the code that s names.
func (s Spec) Build() (Code, error) { return s.BuildWithin(func(Shape) error { return nil }) }

// BuildWithin is Build for a caller with limits of its own. It builds nothing unless check accepts the shape.
func (s Spec) BuildWithin(check func(Shape) error) (Code, error) {
	k, err := kindOf(strings.ToLower(s.Code))
	if err != nil {
		return Code{}, err
	}
	shape, err := s.parseShape(k)
	if err != nil {
		return Code{}, err
	}
	if shape.Order, err = k.order(strings.ToLower(s.Order)); err != nil {
		return Code{}, err
	}
	if err := check(shape); err != nil {
		return Code{}, err
	}
	code, err := k.build(shape)
	code.Name, code.Shape = k.name, shape
	if code.Book != nil {
		code.Tracks = code.Book.Tracks()
	}
	return code, err
}
