package wavio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"

	"github.com/pulsecode/pulsecode/internal/riff"
)

// A survey counts the 4-byte words at the start of data whose header says 24 bits. They may be
// in the high three bytes or the low three, or be Cool Edit's floats, or not be padded at all.
type survey struct {
	sounding int // not 0
	high     int // the top byte is more than a sign
	ragged   int // the bottom byte is not 0
	floats   int // as a float, of a size that a sample can have
}

// surveyOf looks at the first 16 MiB of a file, or at what the buffer holds of a stream.
func surveyOf(h riff.Header, input *bufio.Reader, file io.ReaderAt) (s survey) {
	var data io.Reader = io.NewSectionReader(file, h.Offset, 1<<24)
	if file == nil {
		start, _ := input.Peek(input.Size())
		data = bytes.NewReader(start)
	}
	if h.Size != riff.Unknown {
		data = io.LimitReader(data, h.Size)
	}
	var order binary.ByteOrder = binary.LittleEndian
	if h.BigEndian {
		order = binary.BigEndian
	}
	for piece := make([]byte, 1<<14); ; {
		n, err := io.ReadFull(data, piece)
		for at := 0; at+4 <= n; at += 4 {
			s.count(order.Uint32(piece[at:]))
		}
		if err != nil {
			return s // the real read reports a failure
		}
	}
}

func (s *survey) count(word uint32) {
	const bias = 127
	if word<<1 == 0 {
		return
	}
	s.sounding++
	if !isSignByte(byte(word >> 24)) {
		s.high++
	}
	if byte(word) != 0 {
		s.ragged++
	}
	if exponent := int(byte(word>>23)) - bias; exponent >= -40 && exponent <= 25 {
		s.floats++
	}
}

// coding picks the reading. Packed says that the header's bytes a second are those of three bytes a sample.
func (s survey) coding(packed bool) coding {
	switch {
	case s.high == 0:
		return integers(4, 0, 8)
	// As integers, these would nearly all be between one and two thirds of full scale.
	case 10*s.floats > 9*s.sounding:
		return floats32(1.0 / (1 << 8))
	case packed && s.ragged > 0:
		return integers(3, 0, 0)
	}
	return integers(4, 0, 0)
}

func isSignByte(b byte) bool { return b == 0 || b == 0xFF }
