// Package codespec builds a pulsepos code or a standard's format from its name, order and shape as text,
// the way the command line and the vector files give them.
package codespec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A Spec names a code.
type Spec struct {
	Code string
	// Order is empty or "-" for the code's default.
	Order string
	// Shape holds the values of n, k, counts, category, max-amplitude, amplitudes and tracks.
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

// A Shape is a Spec's, parsed. It has what the code takes of these.
type Shape struct {
	N, K, MaxAmplitude int
	// Lists has the counts, the category or the tracks, or each list of amplitudes.
	Lists [][]int
	Order pulsepos.Order
}

type kind struct {
	name   string
	shape  []string
	orders []pulsepos.Order // the default first; none if the code has an order of its own
	build  func(s Shape) (Code, error)
}

// A Code is what a Spec names: a Plain code, which may be that of a Book, or else a Format.
type Code struct {
	Name string // in lower case
	Shape
	Plain  *pulsepos.Code
	Book   *pulsepos.Codebook
	Format *standard.Format
}

var (
	nk    = []string{"n", "k"}
	colex = []pulsepos.Order{pulsepos.Colex}
)

var kinds = []kind{
	{"combination", nk, []pulsepos.Order{pulsepos.Colex, pulsepos.Lex, pulsepos.RevLex},
		func(s Shape) (Code, error) { return plain(pulsepos.NewCombination(s.N, s.K, s.Order)) }},
	{"multiset", nk, colex, func(s Shape) (Code, error) { return plain(pulsepos.NewMultiset(s.N, s.K)) }},
	{"multilevel", []string{"counts"}, []pulsepos.Order{pulsepos.Colex, pulsepos.Split},
		func(s Shape) (Code, error) { return plain(pulsepos.NewMultilevel(s.Lists[0], s.Order)) }},
	{"repeats", []string{"n", "category"}, nil, func(s Shape) (Code, error) { return plain(pulsepos.NewRepeats(s.N, s.Lists[0])) }},
	{"category", nk, nil, func(s Shape) (Code, error) { return plain(pulsepos.NewCategory(s.N, s.K)) }},
	{"composition", nk, []pulsepos.Order{pulsepos.Lex, pulsepos.RevLex, pulsepos.Colex},
		func(s Shape) (Code, error) { return plain(pulsepos.NewComposition(s.N, s.K, s.Order)) }},
	{"pulses", []string{"n", "k", "max-amplitude"}, nil, func(s Shape) (Code, error) { return signed(pulsepos.NewPulses(s.N, s.K, s.MaxAmplitude)) }},
	{"stacked", nk, nil, func(s Shape) (Code, error) { return signed(pulsepos.NewStacked(s.N, s.K)) }},
	{"pvq", nk, nil, func(s Shape) (Code, error) { return signed(pulsepos.NewPVQ(s.N, s.K)) }},
	{"mpvq", nk, nil, func(s Shape) (Code, error) { return signed(pulsepos.NewMPVQ(s.N, s.K)) }},
	{"codebook", []string{"n", "amplitudes"}, nil, listed},
	{"tracks", []string{"n", "tracks"}, nil, interleaved},
}

// interleaved gives track t of T the slots t, t+T, and so on.
func interleaved(s Shape) (Code, error) {
	tracks := make([]pulsepos.Track, len(s.Lists[0]))
	for t := range tracks {
		tracks[t].Pulses = s.Lists[0][t]
		for slot := t; slot < s.N && s.N <= pulsepos.MaxLen; slot += len(tracks) {
			tracks[t].Slots = append(tracks[t].Slots, slot)
		}
	}
	return signed(pulsepos.NewTracks(s.N, tracks...))
}

func listed(s Shape) (Code, error) {
	histograms := make([]pulsepos.Histogram, len(s.Lists))
	for i, amplitudes := range s.Lists {
		histograms[i] = pulsepos.Histogram{}
		for _, amplitude := range amplitudes {
			histograms[i][amplitude]++
		}
	}
	return signed(pulsepos.NewCodebook(s.N, histograms...))
}

func plain(code *pulsepos.Code, err error) (Code, error) { return Code{Plain: code}, err }

func signed(book *pulsepos.Codebook, err error) (Code, error) {
	if err != nil {
		return Code{}, err
	}
	return Code{Plain: &book.Code, Book: book}, nil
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

// Codes returns the names of the codes, without the formats.
func Codes() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

// Takes reports whether the code of s has a key in its shape.
func (s Spec) Takes(key string) bool {
	i := slices.Index(Codes(), strings.ToLower(s.Code))
	return i >= 0 && slices.Contains(kinds[i].shape, key)
}

// Build returns the code that s names.
func (s Spec) Build() (Code, error) {
	k, err := kindOf(strings.ToLower(s.Code))
	if err != nil {
		return Code{}, err
	}
	switch {
	case k.shape == nil && len(s.Shape) > 0:
		return Code{}, fmt.Errorf("the format %s has its own shape, so leave out the shape flags", k.name)
	case !slices.Equal(slices.Sorted(maps.Keys(s.Shape)), slices.Sorted(slices.Values(k.shape))):
		var flags []string
		for _, key := range k.shape {
			flags = append(flags, flagOf(key))
		}
		return Code{}, fmt.Errorf("the code %s needs %s and no other shape flag", k.name, strings.Join(flags, " and "))
	}
	parsed, err := s.parseShape(k.shape)
	if err != nil {
		return Code{}, err
	}
	if parsed.Order, err = k.order(strings.ToLower(s.Order)); err != nil {
		return Code{}, err
	}
	code, err := k.build(parsed)
	code.Name, code.Shape = k.name, parsed
	return code, err
}

func kindOf(name string) (kind, error) {
	if i := slices.Index(Codes(), name); i >= 0 {
		return kinds[i], nil
	}
	format, err := standard.Lookup(name)
	if err != nil {
		return kind{}, errUnknown(name)
	}
	return kind{name: name, build: func(Shape) (Code, error) { return Code{Format: format}, nil }}, nil
}

func (k kind) order(name string) (pulsepos.Order, error) {
	var names []string
	for _, order := range k.orders {
		if name == order.String() || name == "" || name == "-" {
			return order, nil
		}
		names = append(names, order.String())
	}
	switch {
	case name == "" || name == "-":
		return 0, nil
	case names == nil:
		return 0, fmt.Errorf("the code %s has one order, so leave out %q", k.name, name)
	}
	return 0, fmt.Errorf("the code %s has no order %q, only %s", k.name, name, strings.Join(names, ", "))
}

func (s Spec) parseShape(keys []string) (parsed Shape, err error) {
	numbers := parsed.numbers()
	for _, key := range keys {
		lists := []string{s.Shape[key]}
		if key == "amplitudes" {
			lists = strings.Split(s.Shape[key], "/")
		}
		for _, list := range lists {
			values, err := textio.Ints(strings.Trim(list, "( )")) // a shape has no negative numbers
			switch number := numbers[key]; {
			case err != nil:
				return parsed, fmt.Errorf("%s: %w", key, err)
			case number == nil:
				parsed.Lists = append(parsed.Lists, values)
			case len(values) != 1:
				return parsed, fmt.Errorf("%s: %q is not one whole number", key, list)
			default:
				*number = values[0]
			}
		}
	}
	return parsed, nil
}

// numbers returns the fields of s that hold one number, by their keys.
func (s *Shape) numbers() map[string]*int {
	return map[string]*int{"n": &s.N, "k": &s.K, "max-amplitude": &s.MaxAmplitude}
}

// OnTrellis reports whether the code is built on the trellis and the multilevel coder.
func (c Code) OnTrellis() bool { return c.Format == nil && c.Name != "pvq" && c.Name != "mpvq" }
