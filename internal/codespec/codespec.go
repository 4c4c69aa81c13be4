// Package codespec builds a pulsepos code from its name, order and shape as text,
// the way the command line and the vector files give them.
package codespec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// A Spec names a code.
type Spec struct {
	Code string
	// Order is empty or "-" for the code's default.
	Order string
	// Shape holds the values of n, k, counts, category, max-amplitude and amplitudes.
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

// A shape is a Spec's, parsed.
type shape struct {
	n, k, maxAmplitude int
	lists              [][]int // counts or category, or each list of amplitudes
	order              pulsepos.Order
}

type kind struct {
	name   string
	shape  []string
	orders []pulsepos.Order // the default first; none if the code has an order of its own
	build  func(s shape) (*pulsepos.Code, error)
}

var (
	nk    = []string{"n", "k"}
	colex = []pulsepos.Order{pulsepos.Colex}
)

var kinds = []kind{
	{"combination", nk, []pulsepos.Order{pulsepos.Colex, pulsepos.Lex, pulsepos.RevLex},
		func(s shape) (*pulsepos.Code, error) { return pulsepos.NewCombination(s.n, s.k, s.order) }},
	{"multiset", nk, colex, func(s shape) (*pulsepos.Code, error) { return pulsepos.NewMultiset(s.n, s.k) }},
	{"multilevel", []string{"counts"}, []pulsepos.Order{pulsepos.Colex, pulsepos.Split},
		func(s shape) (*pulsepos.Code, error) { return pulsepos.NewMultilevel(s.lists[0], s.order) }},
	{"repeats", []string{"n", "category"}, nil, func(s shape) (*pulsepos.Code, error) { return pulsepos.NewRepeats(s.n, s.lists[0]) }},
	{"category", nk, nil, func(s shape) (*pulsepos.Code, error) { return pulsepos.NewCategory(s.n, s.k) }},
	{"composition", nk, []pulsepos.Order{pulsepos.Lex, pulsepos.RevLex, pulsepos.Colex},
		func(s shape) (*pulsepos.Code, error) { return pulsepos.NewComposition(s.n, s.k, s.order) }},
	{"pulses", []string{"n", "k", "max-amplitude"}, nil,
		func(s shape) (*pulsepos.Code, error) { return codeOf(pulsepos.NewPulses(s.n, s.k, s.maxAmplitude)) }},
	{"stacked", nk, nil, func(s shape) (*pulsepos.Code, error) { return codeOf(pulsepos.NewStacked(s.n, s.k)) }},
	{"pvq", nk, nil, func(s shape) (*pulsepos.Code, error) { return codeOf(pulsepos.NewPVQ(s.n, s.k)) }},
	{"codebook", []string{"n", "amplitudes"}, nil, listed},
}

func listed(s shape) (*pulsepos.Code, error) {
	histograms := make([]pulsepos.Histogram, len(s.lists))
	for i, amplitudes := range s.lists {
		histograms[i] = pulsepos.Histogram{}
		for _, amplitude := range amplitudes {
			histograms[i][amplitude]++
		}
	}
	return codeOf(pulsepos.NewCodebook(s.n, histograms...))
}

func codeOf(book *pulsepos.Codebook, err error) (*pulsepos.Code, error) {
	if err != nil {
		return nil, err
	}
	return &book.Code, nil
}

// Codes returns the names of the codes.
func Codes() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

// Build returns the code that s names.
func (s Spec) Build() (*pulsepos.Code, error) {
	i := slices.Index(Codes(), strings.ToLower(s.Code))
	if i < 0 {
		return nil, fmt.Errorf("there is no code %q; the codes are %s", s.Code, strings.Join(Codes(), ", "))
	}
	k := kinds[i]
	if !slices.Equal(slices.Sorted(maps.Keys(s.Shape)), slices.Sorted(slices.Values(k.shape))) {
		flags := strings.NewReplacer("--n ", "-n ", "--k ", "-k ").Replace("--" + strings.Join(k.shape, " and --") + " ")
		return nil, fmt.Errorf("the code %s needs %sand no other shape flag", k.name, flags)
	}
	parsed, err := s.parseShape(k.shape)
	if err != nil {
		return nil, err
	}
	if parsed.order, err = k.order(strings.ToLower(s.Order)); err != nil {
		return nil, err
	}
	return k.build(parsed)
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

func (s Spec) parseShape(keys []string) (parsed shape, err error) {
	numbers := map[string]*int{"n": &parsed.n, "k": &parsed.k, "max-amplitude": &parsed.maxAmplitude}
	for _, key := range keys {
		lists := []string{s.Shape[key]}
		if key == "amplitudes" {
			lists = strings.Split(s.Shape[key], "/")
		}
		for _, list := range lists {
			values, err := textio.Ints(list)
			switch number := numbers[key]; {
			case err != nil:
				return parsed, fmt.Errorf("%s: %w", key, err)
			case number == nil:
				parsed.lists = append(parsed.lists, values)
			case len(values) != 1:
				return parsed, fmt.Errorf("%s: %q is not one whole number", key, list)
			default:
				*number = values[0]
			}
		}
	}
	return parsed, nil
}
