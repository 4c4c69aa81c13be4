package amr

import (
	"strconv"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
)

// A bitOrder lists where each bit comes from, for either direction. That of a frame
// that is not shuffled has no lists.
type bitOrder struct {
	toSent, toFields []uint16
}

// newBitOrder takes one of the bitOrders. The bits that fill up the last byte keep their places.
func newBitOrder(digits string) bitOrder {
	bits := len(digits) / 2
	filled := (bits + 7) &^ 7
	order := bitOrder{make([]uint16, filled), make([]uint16, filled)}
	for i := range filled {
		place := uint64(i)
		if i < bits {
			place, _ = strconv.ParseUint(digits[2*i:2*i+2], 36, 16) // the digits are constants
		}
		order.toSent[i], order.toFields[place] = uint16(place), uint16(i)
	}
	return order
}

// shuffle sets each bit i to the one that was at from[i]. Bytes fill from their highest bit.
func shuffle(bits *acelp.Bits, from []uint16) {
	old := *bits
	clear(bits[:len(from)/8])
	for i, place := range from {
		bit := old[place/8] >> (7 - place%8) & 1
		bits[i/8] |= bit << (7 - i%8)
	}
}
