package codespec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A kind is a row of the table that says what each code takes and what it can do.
type kind struct {
	name    string
	shape   []string         // the keys that its shape needs
	orders  []pulsepos.Order // the default first; none if the code has an order of its own
	pyramid bool             // it has tables of its own, and no trellis
	values  Values           // what its vectors hold
	// signBits says that each pulse's sign is one bit of the index.
	signBits bool
	build    func(s Shape) (Code, error)
}

// Values says what the vectors of a code hold.
type Values int

const (
	// SignedValues has a signed value for each slot.
	SignedValues Values = iota
	// DistinctSlots has different slots.
	DistinctSlots
	// RepeatedSlots has slots that may repeat. One trellis numbers them all.
	RepeatedSlots
	// GroupedSlots has slots that may repeat. They are grouped by how they do.
	GroupedSlots
	// Counts has a count for each slot.
	Counts
	// Symbols has the symbols of a word.
	Symbols
)

// Values returns what the vectors of c hold.
func (c Code) Values() Values { return c.kind().values }

// SignBits reports whether each pulse's sign is one bit of the index.
func (c Code) SignBits() bool { return c.kind().signBits }

var (
	nk    = []string{"n", "k"}
	colex = []pulsepos.Order{pulsepos.Colex}
)

var kinds = []kind{
	{name: "combination", values: DistinctSlots, shape: nk, orders: []pulsepos.Order{pulsepos.Colex, pulsepos.Lex, pulsepos.RevLex},
		build: func(s Shape) (Code, error) { return plain(pulsepos.NewCombination(s.N, s.K, s.Order)) }},
	{name: "multiset", values: RepeatedSlots, shape: nk, orders: colex,
		build: func(s Shape) (Code, error) { return plain(pulsepos.NewMultiset(s.N, s.K)) }},
	{name: "multilevel", values: Symbols, shape: []string{"counts"}, orders: []pulsepos.Order{pulsepos.Colex, pulsepos.Split},
		build: func(s Shape) (Code, error) { return plain(pulsepos.NewMultilevel(s.Lists[0], s.Order)) }},
	{name: "repeats", values: GroupedSlots, shape: []string{"n", "category"},
		build: func(s Shape) (Code, error) { return plain(pulsepos.NewRepeats(s.N, s.Lists[0])) }},
	{name: "category", values: GroupedSlots, shape: nk,
		build: func(s Shape) (Code, error) { return plain(pulsepos.NewCategory(s.N, s.K)) }},
	{name: "composition", values: Counts, shape: nk, orders: []pulsepos.Order{pulsepos.Lex, pulsepos.RevLex, pulsepos.Colex},
		build: func(s Shape) (Code, error) { return plain(pulsepos.NewComposition(s.N, s.K, s.Order)) }},
	{name: "pulses", shape: []string{"n", "k", "max-amplitude"},
		build: func(s Shape) (Code, error) { return signed(pulsepos.NewPulses(s.N, s.K, s.MaxAmplitude)) }},
	{name: "stacked", shape: nk,
		build: func(s Shape) (Code, error) { return signed(pulsepos.NewStacked(s.N, s.K)) }},
	{name: "pvq", shape: nk, pyramid: true,
		build: func(s Shape) (Code, error) { return signed(pulsepos.NewPVQ(s.N, s.K)) }},
	{name: "mpvq", shape: nk, pyramid: true, signBits: true,
		build: func(s Shape) (Code, error) { return signed(pulsepos.NewMPVQ(s.N, s.K)) }},
	{name: "codebook", shape: []string{"n", "amplitudes"}, build: listed},
	{name: "tracks", shape: []string{"n", "tracks"}, build: onTracks},
}

func onTracks(s Shape) (Code, error) {
	if s.Tracks != nil {
		return signed(pulsepos.NewTracks(s.N, s.Tracks...))
	}
	return signed(pulsepos.NewInterleaved(s.N, s.Lists[0]...))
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

// Codes returns the names of the codes, without the formats.
func Codes() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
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
