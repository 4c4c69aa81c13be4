package pulsepos

import (
	"fmt"
	"slices"
	"strings"
)

// An Order says which vector of a code gets which index.
type Order int

const (
	// Colex compares vectors by their last value first.
	Colex Order = iota
	// Lex compares vectors by their first value first, as a dictionary does.
	Lex
	// RevLex is Lex from the other end.
	RevLex
	// Split numbers a word by the places of its lowest symbol, then of the next
	// among the places left, and so on. The lowest symbol is least significant.
	Split
)

var orderNames = [...]string{Colex: "colex", Lex: "lex", RevLex: "revlex", Split: "split"}

// String returns the order's name in lower case.
func (o Order) String() string {
	if o < 0 || int(o) >= len(orderNames) {
		return fmt.Sprintf("Order(%d)", int(o))
	}
	return orderNames[o]
}

func checkOrder(order Order, allowed ...Order) error {
	if slices.Contains(allowed, order) {
		return nil
	}
	names := make([]string, len(allowed))
	for i, o := range allowed {
		names[i] = o.String()
	}
	return fmt.Errorf("%w: this code has no order %v, only %s", ErrShape, order, strings.Join(names, ", "))
}
