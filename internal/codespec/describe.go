package codespec

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func (c Code) kind() kind {
	k, _ := kindOf(c.Name) // c was built from it
	return k
}

// keys returns those that are needed to build c again.
func (c Code) keys() []string {
	if c.Interleaved() {
		return c.kind().shape
	}
	return slices.Concat(c.kind().shape, []string{trackSlots})
}

// OfBook returns the Code of a codebook that was not built from a Spec.
func OfBook(book *pulsepos.Codebook) Code {
	profile := book.Profile()
	c := Code{Name: book.Name(), Shape: Shape{N: book.Len(), Tracks: book.Tracks()}, Plain: &book.Code, Book: book}
	switch {
	case c.Tracks != nil:
		c.Lists, c.onTracks = make([][]int, 1), true
		for _, track := range c.Tracks {
			c.Lists[0] = append(c.Lists[0], track.Pulses)
		}
	case profile.Histograms != nil:
		for _, h := range profile.Histograms {
			var amplitudes []int
			for _, amplitude := range slices.Backward(slices.Sorted(maps.Keys(h))) {
				amplitudes = append(amplitudes, slices.Repeat([]int{amplitude}, h[amplitude])...)
			}
			c.Lists = append(c.Lists, amplitudes)
		}
	case profile.Stacked:
		c.K = profile.MaxAmplitude
	default:
		c.K, c.MaxAmplitude = profile.MaxPulses, profile.MaxAmplitude
	}
	return c
}

// Orders returns those that the code of c has, the default first.
func (c Code) Orders() []pulsepos.Order { return c.kind().orders }

// OrderText returns the order of c, or "-" if its code has only one.
func (c Code) OrderText() string {
	if len(c.Orders()) < 2 {
		return "-"
	}
	return c.Order.String()
}

// ShapeText returns the shape of c as [Parse] takes it.
func (c Code) ShapeText() string {
	var pairs []string
	for _, key := range c.keys() {
		pairs = append(pairs, key+"="+c.value(key))
	}
	return strings.Join(pairs, " ")
}

// Flags returns the command's flags that name c.
func (c Code) Flags() string {
	flags := "--code " + c.Name
	if order := c.OrderText(); order != "-" {
		flags += " --order " + order
	}
	for _, key := range c.keys() {
		value := c.value(key)
		if value == "" {
			value = `""`
		}
		flags += " " + flagOf(key) + " " + value
	}
	return flags
}

// Pulses returns the most pulses in a vector of a signed code. Where they may stack, it counts the units.
func (c Code) Pulses() int {
	switch {
	case c.Format != nil:
		return c.Format.Pulses()
	case c.Book != nil && c.Lists != nil && !c.onTracks:
		return c.Book.Profile().MaxPulses
	}
	return int(c.Units())
}

func flagOf(key string) string {
	if len(key) == 1 {
		return "-" + key
	}
	return "--" + key
}

func (c Code) value(key string) string {
	if number := c.numbers()[key]; number != nil {
		return strconv.Itoa(*number)
	}
	var texts []string
	if key == trackSlots {
		for _, track := range c.Tracks {
			texts = append(texts, textio.Join(track.Slots, ","))
		}
		return strings.Join(texts, "/")
	}
	for _, list := range c.Lists {
		texts = append(texts, textio.Join(list, ","))
	}
	return strings.Join(texts, "/")
}
