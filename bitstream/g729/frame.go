package g729

import (
	"fmt"
	"math/bits"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
)

// A Frame is the fields of 10 ms, as they are sent. Those that its type does not have,
// and the unused ends of the arrays, are 0 after Parse, and Append ignores them.
// Append works out the check bits, so a change of a field leaves a valid frame valid.
//
// A Frame from a serial file also remembers how that file wrote a loss or a SID.
type Frame struct {
	Type Type
	// Backward says that a frame at 11.8 kbit/s has more pulses in place of its LSP.
	Backward bool
	// LSP holds the indices of the spectrum: the predictor, the first stage, and the second,
	// which speech has in two halves.
	LSP       [4]int
	Subframes [2]Subframe
	// SIDGain is the 5-bit index of a SID's energy.
	SIDGain int

	// BadParity says that the parity bit of the first lag is wrong. Frames at 6.4 kbit/s have none.
	BadParity bool
	// BadMode says that the two copies of Backward differ. The first one counts.
	BadMode bool
	// Padding holds the bits that fill up the last byte: one in a SID, and two at 11.8 kbit/s.
	Padding int

	spelling spelling
}

// A Subframe is the fields of 40 samples of speech.
type Subframe struct {
	LagCode int
	// Parameters are those of the rate's format in package standard.
	Parameters [5]int
	// Gains holds the two stages of the index of both gains.
	Gains [2]int
}

// mode returns the layout of a frame whose Type is checked.
func (f *Frame) mode() *mode {
	if f.Type == Rate11800 && f.Backward {
		return &modes()[backward]
	}
	return &modes()[f.Type]
}

// moveFields lists the fields in their order.
func (f *Frame) moveFields(m *acelp.Mover) {
	if f.Type == Rate11800 {
		m.Flag(&f.Backward, 1)
		moveCheckBit(m, &f.BadMode, f.Backward)
	}
	mode := f.mode()
	m.Ints("lsp", f.LSP[:], mode.lsp)
	if f.Type == SID {
		m.Int("the SID's gain", &f.SIDGain, 5)
	}
	for i := 0; mode.isSpeech() && i < len(f.Subframes); i++ {
		sub, layout := &f.Subframes[i], &mode.subframes[i]
		m.StartSubframe()
		m.Int("the lag code", &sub.LagCode, layout.Lag.Bits)
		if i == 0 && mode.parity > 0 {
			// The parity bit makes the number of ones odd.
			ones := bits.OnesCount(uint(sub.LagCode >> (layout.Lag.Bits - mode.parity)))
			moveCheckBit(m, &f.BadParity, ones%2 == 0)
		}
		m.Ints("parameters", sub.Parameters[:], layout.Widths)
		m.Ints("gains", sub.Gains[:], mode.gains)
	}
	m.EndSubframes()
	if mode.fillBits() > 0 {
		m.Int("the padding", &f.Padding, mode.fillBits())
	}
}

// moveCheckBit moves a check bit, whose right value is shouldBeSet. The frame does not keep the bit
// itself, but the flag wrong, which says that the bit has the other value.
func moveCheckBit(m *acelp.Mover, wrong *bool, shouldBeSet bool) {
	if shouldBeSet {
		m.Flag(wrong, 0)
	} else {
		m.Flag(wrong, 1)
	}
}

var (
	errParity = fmt.Errorf("%w: the parity of its first lag is wrong", ErrInvalid)
	errMode   = fmt.Errorf("%w: its first two bits, which both tell a backward frame, differ", ErrInvalid)
)

// check returns the error of an invalid frame.
func (f *Frame) check() error {
	switch {
	case f.BadMode && f.Type == Rate11800:
		return errMode
	case f.BadParity && f.mode().parity > 0:
		return errParity
	}
	return nil
}

// Parse sets f to the one frame that data holds, whose length tells its type. No bytes
// are an Untransmitted frame. With [ErrInvalid], f is set too.
func (f *Frame) Parse(data []byte) error {
	t, ok := findType(func(t Type) bool { return t.FrameBytes() == len(data) })
	if !ok {
		return fmt.Errorf("%w: a frame has 10, 8, 15, 2 or no bytes, and there are %d", ErrLength, len(data))
	}
	*f = Frame{Type: t}
	var m acelp.Mover
	copy(m.Bits[:], data)
	f.moveFields(&m)
	return f.check()
}

// Append appends the frame's bytes to dst. It writes invalid frames too. If a field
// is out of range, it returns dst as it was and [ErrField].
func (f *Frame) Append(dst []byte) ([]byte, error) {
	if err := f.Type.check(); err != nil {
		return dst, err
	}
	m := acelp.Mover{Writing: true}
	f.moveFields(&m)
	if m.Err != nil {
		return dst, m.Err
	}
	return append(dst, m.Bits[:f.Type.FrameBytes()]...), nil
}
