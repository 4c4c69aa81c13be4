package amr

import (
	"encoding/binary"
	"strconv"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
)

// A bitOrder lists where each bit comes from, for either direction. If a frame is not
// shuffled, both lists are empty.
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
//
// It first gives each bit a byte of its own, so that fetching one is a load with no shift or mask.
// That is about four times as fast as the plain loop, which a test holds it to.
func shuffle(bits *acelp.Bits, from []uint16) {
	const room = uint16(8 * len(bits))
	var spread [room]byte
	count := len(from) / 8
	for i, b := range bits[:count] {
		// The product has a copy of b every nine bits, so each of its bytes starts with another bit of b.
		binary.LittleEndian.PutUint64(spread[8*i:], uint64(b)*0x8040201008040201>>7&0x0101010101010101)
	}
	for i := range count {
		places := (*[8]uint16)(from[8*i:])
		high := spread[places[0]%room]<<3 | spread[places[1]%room]<<2 | spread[places[2]%room]<<1 | spread[places[3]%room]
		low := spread[places[4]%room]<<3 | spread[places[5]%room]<<2 | spread[places[6]%room]<<1 | spread[places[7]%room]
		bits[i] = high<<4 | low
	}
}
