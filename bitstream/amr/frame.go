package amr

import (
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
)

// A Frame is the fields of 20 ms, as they are sent. Those that its type does not have,
// and the unused ends of the arrays, are 0 after Parse, and Append ignores them.
type Frame struct {
	Type Type
	// Damaged says that the quality bit is 0. That makes speech or a SID invalid, and means nothing in other frames.
	Damaged bool
	// VAD is the voice activity flag of AMR-WB's speech.
	VAD bool
	// LSP holds the 3 to 7 indices of the spectrum.
	LSP       [7]int
	Subframes [4]Subframe

	// SIDUpdate is false in the SID that opens a pause. Its LSP, SIDGain and Dither mean nothing.
	SIDUpdate bool
	// SIDMode is the speech mode in use, counting from 0 for the codec's lowest rate.
	SIDMode int
	// SIDGain is the 6-bit index of the noise's energy.
	SIDGain int
	// Dither is a flag of AMR-WB's SID.
	Dither bool

	// Padding holds the bits that a file should have as zeros, in their order: three in the
	// frame's first byte, and those that fill up its last. RTP payloads do not carry it.
	Padding int
}

// A Subframe is the fields of 5 ms of speech.
type Subframe struct {
	LagCode int
	// Lowpass says that the pitch excitation is filtered. AMR-WB sends it from 12.65 kbit/s up.
	Lowpass bool
	// Parameters are those of the mode's format in package standard.
	Parameters [10]int
	// Gains holds one index for both gains, or at 7.95 and 12.2 kbit/s the pitch gain and the
	// pulse gain. At 4.75, subframes 1 and 3 have none, and use the index of the subframe before.
	Gains [2]int
	// HighGain is the gain of the high band, at 23.85 kbit/s.
	HighGain int
}

// moveFields lists the fields in their order, before the bits are shuffled.
func (f *Frame) moveFields(m *acelp.Mover, mode *mode) {
	switch {
	case mode.has(sid):
		f.moveSID(m, mode)
	case mode.isSpeech():
		if f.Type.Codec() == Wideband {
			m.Flag(&f.VAD, 1)
		}
		m.Ints("lsp", f.LSP[:], mode.lsp)
		for i := range f.Subframes {
			f.Subframes[i].moveFields(m, mode, i)
		}
	}
}

func (f *Frame) moveSID(m *acelp.Mover, mode *mode) {
	m.Ints("lsp", f.LSP[:], mode.lsp)
	m.Int("the SID's gain", &f.SIDGain, 6)
	if f.Type.Codec() == Narrowband {
		m.Flag(&f.SIDUpdate, 1)
		m.LowestFirst("the SID's mode", &f.SIDMode, 3)
		return
	}
	m.Flag(&f.Dither, 1)
	m.Flag(&f.SIDUpdate, 1)
	m.Int("the SID's mode", &f.SIDMode, 4)
}

func (s *Subframe) moveFields(m *acelp.Mover, mode *mode, i int) {
	m.StartSubframe()
	m.Int("the lag code", &s.LagCode, mode.lags[i].Bits)
	if mode.has(filterBit) {
		m.Flag(&s.Lowpass, 0)
	}
	if mode.has(pitchGainFirst) {
		m.Int("gains[0]", &s.Gains[0], mode.gains[0])
	}
	m.Ints("parameters", s.Parameters[:], mode.subframes[i].Widths)
	if mode.has(pitchGainFirst) {
		m.Int("gains[1]", &s.Gains[1], mode.gains[1])
	} else if mode.gainsOf(i) == i {
		m.Ints("gains", s.Gains[:], mode.gains)
	}
	if mode.has(highBandGain) {
		m.Int("the high band's gain", &s.HighGain, 4)
	}
}

// A head is the first byte of a frame in a file: a bit of padding, FT in four bits, the
// quality bit, and two more of padding. In RTP, it is an entry of the table of contents.
type head byte

const qualityBit, headPaddingBits = 1 << 2, 3

func newHead(t Type, damaged bool, padding int) head {
	h := head(padding>>2<<7 | t.ft()<<3 | padding&3)
	if !damaged {
		h |= qualityBit
	}
	return h
}

func (h head) ft() int       { return int(h >> 3 & 15) }
func (h head) damaged() bool { return h&qualityBit == 0 }
func (h head) padding() int  { return int(h>>7<<2 | h&3) }

var errDamaged = fmt.Errorf("%w: its quality bit marks it as damaged", ErrInvalid)

// check returns the error of an invalid frame.
func (f *Frame) check(mode *mode) error {
	if f.Damaged && mode.bits > 0 {
		return errDamaged
	}
	return nil
}

// mode returns the frame's layout.
func (f *Frame) mode() (*mode, error) {
	if m := f.Type.mode(); m != nil {
		return m, nil
	}
	return nil, fmt.Errorf("%w: there is no %v", ErrType, f.Type)
}

// Parse sets f to the one frame that data holds, as a file has it: a byte with the type,
// and then the transmitted bits. With [ErrInvalid], f is set too.
func (f *Frame) Parse(data []byte, codec Codec) error {
	if len(data) == 0 {
		return fmt.Errorf("%w: no bytes", ErrLength)
	}
	first := head(data[0])
	t, err := typeOf(codec, first.ft())
	if err != nil {
		return err
	}
	mode := t.mode()
	if len(data) != mode.frameBytes() {
		return fmt.Errorf("%w: a frame of type %v has %d bytes, and there are %d", ErrLength, t, mode.frameBytes(), len(data))
	}
	fill := int(data[len(data)-1]) & (1<<mode.fillBits() - 1)
	*f = Frame{Type: t, Damaged: first.damaged(), Padding: first.padding()<<mode.fillBits() | fill}

	var m acelp.Mover
	copy(m.Bits[:], data[1:])
	shuffle(&m.Bits, mode.order.toFields)
	f.moveFields(&m, mode)
	return f.check(mode)
}

// Append appends the frame's bytes to dst, as a file has them. It writes invalid frames
// too. If a field is out of range, it returns dst as it was and [ErrField].
func (f *Frame) Append(dst []byte) ([]byte, error) {
	mode, err := f.mode()
	if err != nil {
		return dst, err
	}
	if width := headPaddingBits + mode.fillBits(); f.Padding>>width != 0 {
		return dst, acelp.TooWide("the padding", f.Padding, width)
	}
	m := acelp.Mover{Writing: true}
	f.moveFields(&m, mode)
	if m.Err != nil {
		return dst, m.Err
	}
	shuffle(&m.Bits, mode.order.toSent)

	dst = append(dst, byte(newHead(f.Type, f.Damaged, f.Padding>>mode.fillBits())))
	dst = append(dst, m.Bits[:mode.frameBytes()-1]...)
	dst[len(dst)-1] |= byte(f.Padding & (1<<mode.fillBits() - 1))
	return dst, nil
}

// appendIn is Append for a file or a payload that holds only frames of codec.
func (f *Frame) appendIn(dst []byte, codec Codec) ([]byte, error) {
	if f.Type.mode() != nil && f.Type.Codec() != codec {
		return dst, fmt.Errorf("%w: a frame of %v cannot go among those of %v", ErrType, f.Type.Codec(), codec)
	}
	return f.Append(dst)
}
