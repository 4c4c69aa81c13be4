// Package acelp has what the frames of AMR, AMR-WB and G.729 have in common: fields that
// start with their highest bit, lags that count from the lag before, and pulses in a
// format of package standard.
package acelp

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/pulsecode/pulsecode/bitstream"
)

// Bits has room for the longest frame, of 60 bytes, and for reading four bytes at its last field.
type Bits [64]byte

// A Mover carries fields between a frame and its bits, so that a layout is written down
// once for both directions. The zero Mover reads.
type Mover struct {
	Bits    Bits
	Writing bool
	// Err names the first field that was too wide to write.
	Err error

	at       int // in bits
	subframe int // counting from 1, or 0 outside the subframes
}

// StartSubframe says that the fields of the next subframe follow.
func (m *Mover) StartSubframe() { m.subframe++ }

// EndSubframes says that the fields that follow belong to none.
func (m *Mover) EndSubframes() { m.subframe = 0 }

// Int moves a field of up to 16 bits.
func (m *Mover) Int(name string, field *int, width int) {
	if m.Writing {
		m.check(name, -1, *field, width)
		m.write(*field, width)
	} else {
		*field = m.read(width)
	}
}

// Ints moves fields[i] in widths[i] bits, for each of the widths.
func (m *Mover) Ints(name string, fields, widths []int) {
	for i, width := range widths {
		if m.Writing {
			m.check(name, i, fields[i], width)
			m.write(fields[i], width)
		} else {
			fields[i] = m.read(width)
		}
	}
}

// LowestFirst moves a field that starts with its lowest bit.
func (m *Mover) LowestFirst(name string, field *int, width int) {
	reverse := func(value int) int { return int(bits.Reverse16(uint16(value)) >> (16 - width)) }
	if m.Writing {
		m.check(name, -1, *field, width)
		m.write(reverse(*field), width)
	} else {
		*field = reverse(m.read(width))
	}
}

// Flag moves one bit. The bit is ifTrue if the flag is true, and the opposite if it is false.
func (m *Mover) Flag(flag *bool, ifTrue int) {
	switch {
	case !m.Writing:
		*flag = m.read(1) == ifTrue
	case *flag:
		m.write(ifTrue, 1)
	default:
		m.write(1-ifTrue, 1)
	}
}

func (m *Mover) read(width int) int {
	window := binary.BigEndian.Uint32(m.Bits[m.at>>3:]) << (m.at & 7)
	m.at += width
	return int(window >> (32 - width))
}

func (m *Mover) write(value, width int) {
	window := m.Bits[m.at>>3:]
	placed := uint32(value) << (32 - width) >> (m.at & 7)
	binary.BigEndian.PutUint32(window, binary.BigEndian.Uint32(window)|placed)
	m.at += width
}

// check sets Err if value needs more than width bits. The index is the value's place in a list, or −1.
func (m *Mover) check(name string, index, value, width int) {
	if value>>width == 0 || m.Err != nil {
		return
	}
	if index >= 0 {
		name = fmt.Sprintf("%s[%d]", name, index)
	}
	m.Err = TooWide(name, value, width)
	if m.subframe > 0 {
		m.Err = InSubframe(m.subframe-1, m.Err)
	}
}

// TooWide returns the error for a value that its field cannot hold.
func TooWide(name string, value, width int) error {
	return fmt.Errorf("%w: %s is %d, and its %d bits hold 0 to %d", bitstream.ErrField, name, value, width, 1<<width-1)
}

// InSubframe gives an error its place.
func InSubframe(i int, err error) error { return fmt.Errorf("subframe %d: %w", i, err) }
