package g729

import (
	"encoding/binary"
	"fmt"
	"math/bits"
)

// The ITU's serial format is made of little-endian 16-bit words. A frame is a sync word, the
// number of its bits, and a word for each bit. Another sync word marks a frame as lost, and
// so does any bit word of 0.
const (
	syncGood, syncLost            = 0x6B21, 0x6B20
	wordOne, wordZero, wordErased = 0x0081, 0x007F, 0x0000

	serialHeadBytes = 4
	maxBits         = 118
	maxFrameBytes   = (maxBits + 7) / 8
	// paddedSIDBits is the count of bits of a SID in the ITU's own files. Other files have 15.
	paddedSIDBits = 16
)

// A serial file can write a SID or a lost frame in several ways. A spelling remembers which way
// it was, so that the frame is written back the same. With the zero spelling, a SID has 16 bits,
// and a lost frame is the sync word 0x6B20 with a count of 0.
type spelling struct {
	shortSID bool
	// The other fields describe a lost frame.
	goodSync bool
	count    uint8
	words    [maxBits]uint8
}

func word(data []byte, i int) uint16 { return binary.LittleEndian.Uint16(data[2*i:]) }

// parseSerialHead returns the type that the count in a frame's first two words stands for,
// and the frame's length in bytes.
func parseSerialHead(head []byte) (t Type, length int, err error) {
	sync, count := word(head, 0), int(word(head, 1))
	switch swapped := bits.ReverseBytes16(sync); {
	case swapped == syncGood || swapped == syncLost:
		return 0, 0, fmt.Errorf("%w: the words are big-endian, and a serial file's are little-endian", ErrFormat)
	case sync != syncGood && sync != syncLost:
		return 0, 0, fmt.Errorf("%w: the sync word is 0x%04X, and a serial file has 0x%X or 0x%X", ErrFormat, sync, syncGood, syncLost)
	}
	t, ok := findType(func(t Type) bool { return count == modes()[t].bits || t == SID && count == paddedSIDBits })
	if !ok {
		return 0, 0, fmt.Errorf("%w: the count of bits is %d, and a serial file has 80, 64, 118, 16, 15 or 0", ErrFormat, count)
	}
	return t, serialHeadBytes + 2*count, nil
}

// isSerial reports whether data starts as a frame of a serial file does.
func isSerial(data []byte) bool {
	if len(data) < serialHeadBytes {
		return false
	}
	_, _, err := parseSerialHead(data)
	return err == nil
}

// parseSerial is Parse for one frame of a serial file.
func (f *Frame) parseSerial(data []byte) error {
	t, length, err := parseSerialHead(data)
	if err != nil {
		return err
	}
	if len(data) != length {
		return fmt.Errorf("%w: the count calls for %d bytes, and there are %d", ErrLength, length, len(data))
	}
	words, count := data[serialHeadBytes:], int(word(data, 1))
	var packed [maxFrameBytes]byte
	lost := word(data, 0) == syncLost
	for i := range count {
		w := word(words, i)
		if w != wordOne && w != wordZero && w != wordErased {
			return fmt.Errorf("%w: the word of bit %d is 0x%04X, and a serial file has 0x0081, 0x007F or 0", ErrFormat, i, w)
		}
		lost = lost || w == wordErased
		packed[i/8] |= byte(w) & 0x80 >> (i % 8) // only wordOne has that bit
	}
	switch {
	case lost:
		*f = Frame{Type: Lost, spelling: spelling{goodSync: word(data, 0) == syncGood, count: uint8(count)}}
		for i := range count {
			f.spelling.words[i] = uint8(word(words, i))
		}
		return nil
	case count == paddedSIDBits && word(words, count-1) != wordZero:
		return fmt.Errorf("%w: the last bit of a SID of 16 bits is 1, and a serial file has 0", ErrFormat)
	}
	err = f.Parse(packed[:t.FrameBytes()])
	f.spelling.shortSID = t == SID && count != paddedSIDBits
	return err
}

// appendSerial is Append for a serial file.
func (f *Frame) appendSerial(dst []byte) ([]byte, error) {
	if f.Type == Lost {
		return f.spelling.appendLoss(dst), nil
	}
	packed, err := f.Append(make([]byte, 0, maxFrameBytes))
	if err != nil {
		return dst, err
	}
	if f.Padding != 0 && f.mode().fillBits() > 0 {
		return dst, fmt.Errorf("%w: the spare bits that pad the frame are %d, and a serial file has no place for them", ErrField, f.Padding)
	}
	count := f.mode().bits
	if f.Type == SID && !f.spelling.shortSID {
		count = paddedSIDBits
	}
	dst = appendWords(dst, syncGood, uint16(count))
	for i := range count {
		bit := packed[i/8] >> (7 - i%8) & 1
		dst = appendWords(dst, [2]uint16{wordZero, wordOne}[bit])
	}
	return dst, nil
}

func (s *spelling) appendLoss(dst []byte) []byte {
	sync := uint16(syncLost)
	if s.goodSync {
		sync = syncGood
	}
	dst = appendWords(dst, sync, uint16(s.count))
	for _, w := range s.words[:s.count] {
		dst = appendWords(dst, uint16(w))
	}
	return dst
}

func appendWords(dst []byte, words ...uint16) []byte {
	for _, w := range words {
		dst = binary.LittleEndian.AppendUint16(dst, w)
	}
	return dst
}
