package codespec

import (
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func (c Code) kind() kind {
	k, _ := kindOf(c.Name) // c was built from it
	return k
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
	for _, key := range c.kind().shape {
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
	for _, key := range c.kind().shape {
		value := c.value(key)
		if value == "" {
			value = `""`
		}
		flags += " " + flagOf(key) + " " + value
	}
	return flags
}

// Pulses returns the most pulses in a vector of a signed code. Where they may stack, it counts the units.
func (c Code) Pulses() (pulses int) {
	switch {
	case c.Format != nil:
		return c.Format.Pulses()
	case c.Name == "codebook":
		return c.Book.Profile().MaxPulses
	case c.Name == "tracks":
		for _, count := range c.Lists[0] {
			pulses += count
		}
		return pulses
	}
	return c.K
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
	var lists []string
	for _, list := range c.Lists {
		lists = append(lists, textio.Join(list, ","))
	}
	return strings.Join(lists, "/")
}
