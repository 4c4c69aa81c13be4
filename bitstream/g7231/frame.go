package g7231

import (
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
)

// A Type is the kind of a frame. It is in the first two bits.
type Type int

const (
	// MPMLQ is speech at 6.3 kbit/s, in 24 bytes.
	MPMLQ Type = iota
	// ACELP is speech at 5.3 kbit/s, in 20 bytes.
	ACELP
	// SID is a silence descriptor, in 4 bytes.
	SID
	// Untransmitted continues the silence, in 1 byte.
	Untransmitted
)

var types = [...]struct {
	name  string
	bytes int
}{MPMLQ: {"6.3", 24}, ACELP: {"5.3", 20}, SID: {"sid", 4}, Untransmitted: {"untransmitted", 1}}

// maxFrameBytes is the length of an MPMLQ frame.
const maxFrameBytes = 24

func (t Type) valid() bool { return t >= 0 && int(t) < len(types) }

// String returns "6.3", "5.3", "sid" or "untransmitted".
func (t Type) String() string {
	if !t.valid() {
		return fmt.Sprintf("Type(%d)", int(t))
	}
	return types[t].name
}

// FrameBytes returns the length of a frame of the type, or 0 if there is no such type.
func (t Type) FrameBytes() int {
	if !t.valid() {
		return 0
	}
	return types[t].bytes
}

func typeOf(first byte) Type { return Type(first & 3) }

// A Frame is the fields of 30 ms, as they are sent. Those that its type does not
// have are 0 after Parse, and Append ignores them.
type Frame struct {
	Type Type
	// LSP is the 24-bit index of the spectrum.
	LSP int
	// SIDGain is the 6-bit level of a SID frame.
	SIDGain int
	// Reserved is the spare bit of an MPMLQ frame, or the six of an Untransmitted one.
	Reserved  int
	Subframes [4]Subframe
}

// A Subframe is the fields of 60 samples of speech.
type Subframe struct {
	// LagCode has 7 bits in subframes 0 and 2, and is a 2-bit difference in 1 and 3.
	LagCode int
	// GainCode holds the pitch gain, the pulse gain and the train flag in 12 bits.
	GainCode int
	// Grid is 0 for pulses on even samples, and 1 for odd ones.
	Grid int
	// Index holds the positions: for MPMLQ the lex index of 6 or 5 slots out of 30,
	// and for ACELP four fields of 3 bits.
	Index int
	// SignBits has one bit for each pulse.
	SignBits int
}

// mlqPulses returns the number of pulses in subframe i of an MPMLQ frame.
func mlqPulses(i int) int { return 6 - i%2 }

// mlqLowBits returns how many low bits of subframe i's index have a field of their own. The high
// parts of all four indices share one field.
func mlqLowBits(i int) int { return 16 - 2*(i%2) }

type mode int

const (
	reading mode = iota
	writing
	checking
)

// A mover carries fields between a Frame and its bytes, so that the layout is
// written down once for both directions.
type mover struct {
	mode mode
	r    bitstream.BitReader
	w    bitstream.BitWriter
	err  error
}

func (m *mover) move(name string, field *int, width int) {
	switch {
	case m.mode == reading:
		*field = int(m.r.Read(width))
	case *field>>width != 0:
		m.err = fmt.Errorf("%w: %s is %d, and has %d bits", ErrField, name, *field, width)
	case m.mode == writing:
		m.w.Write(uint64(*field), width)
	}
}

// moveFields lists the fields in their order. For MPMLQ, each Index stands for its
// low part, and top holds the high parts.
func (f *Frame) moveFields(m *mover, top *int) {
	m.move("Type", (*int)(&f.Type), 2)
	if f.Type == Untransmitted {
		m.move("Reserved", &f.Reserved, 6)
		return
	}
	m.move("LSP", &f.LSP, 24)
	if f.Type == SID {
		m.move("SIDGain", &f.SIDGain, 6)
		return
	}
	subs := &f.Subframes
	for i := range subs {
		m.move("LagCode", &subs[i].LagCode, 7-5*(i%2))
	}
	for i := range subs {
		m.move("GainCode", &subs[i].GainCode, 12)
	}
	for i := range subs {
		m.move("Grid", &subs[i].Grid, 1)
	}
	indexBits, signBits := [2]int{12, 12}, [2]int{4, 4}
	if f.Type == MPMLQ {
		m.move("Reserved", &f.Reserved, 1)
		m.move("the joint top of the indices", top, 13)
		indexBits, signBits = [2]int{mlqLowBits(0), mlqLowBits(1)}, [2]int{mlqPulses(0), mlqPulses(1)}
	}
	for i := range subs {
		m.move("Index", &subs[i].Index, indexBits[i%2])
	}
	for i := range subs {
		m.move("SignBits", &subs[i].SignBits, signBits[i%2])
	}
}

// The high parts of the four indices are the digits of one 13-bit number, and highRadix holds the
// radix of each digit. The first digit takes what is left of the 13 bits, so it can reach 10.
var highRadix = [4]int{11, 9, 10, 9}

// Parse sets f to the one frame that data holds. With [ErrInvalid], f is set too.
func (f *Frame) Parse(data []byte) error {
	if len(data) == 0 {
		return fmt.Errorf("%w: no bytes", ErrLength)
	}
	if t := typeOf(data[0]); len(data) != t.FrameBytes() {
		return fmt.Errorf("%w: a %v frame has %d bytes, and there are %d", ErrLength, t, t.FrameBytes(), len(data))
	}
	*f = Frame{}
	var m mover
	var top int
	m.r.Reset(data)
	f.moveFields(&m, &top)
	for i := len(f.Subframes) - 1; i >= 0; i-- {
		f.Subframes[i].Index |= top % highRadix[i] << mlqLowBits(i)
		top /= highRadix[i]
	}
	return f.check()
}

// Append appends the frame's bytes to dst. It writes invalid frames too. If a field
// is out of range, it returns dst as it was and [ErrField].
func (f *Frame) Append(dst []byte) ([]byte, error) {
	m := mover{mode: writing}
	m.w.Reset(dst)
	if err := f.moveOut(&m); err != nil {
		return dst, err
	}
	return m.w.Bytes()
}

// moveOut writes or checks the fields.
func (f *Frame) moveOut(m *mover) error {
	if !f.Type.valid() {
		return fmt.Errorf("%w: %w: there is no %v", ErrField, ErrType, f.Type)
	}
	fields, top := *f, 0
	for i := 0; f.Type == MPMLQ && i < len(f.Subframes); i++ {
		index := &fields.Subframes[i].Index
		high := *index >> mlqLowBits(i)
		if high < 0 || high >= highRadix[i] {
			return fmt.Errorf("%w: the Index %d in subframe %d", ErrField, *index, i)
		}
		top = top*highRadix[i] + high
		*index -= high << mlqLowBits(i)
	}
	fields.moveFields(m, &top)
	return m.err
}
