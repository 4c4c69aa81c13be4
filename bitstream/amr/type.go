package amr

import "fmt"

// A Codec is AMR or AMR-WB.
type Codec int

const (
	// Narrowband is AMR. A subframe has 40 samples at 8 kHz.
	Narrowband Codec = iota
	// Wideband is AMR-WB. A subframe has 64 samples at 12.8 kHz.
	Wideband
)

func (c Codec) check() error {
	if c != Narrowband && c != Wideband {
		return fmt.Errorf("%w: there is no codec %d", ErrType, int(c))
	}
	return nil
}

// String returns "AMR" or "AMR-WB".
func (c Codec) String() string {
	if c.check() != nil {
		return fmt.Sprintf("Codec(%d)", int(c))
	}
	return [...]string{"AMR", "AMR-WB"}[c]
}

// A Type is the kind of a frame, in one of the codecs. Speech is named by its bit/s.
type Type int

// typesPerCodec is how many values the frame type of RFC 4867, FT, can have. A Type of AMR is
// its FT, and a Type of AMR-WB is its FT plus 16.
const typesPerCodec = 16

// The types of AMR. A SID is a silence descriptor, and Untransmitted is the standard's "no data".
const (
	NB4750 Type = iota
	NB5150
	NB5900
	NB6700
	NB7400
	NB7950
	NB10200
	NB12200
	NBSID
	NBUntransmitted Type = 15
)

// The types of AMR-WB.
const (
	WB6600 Type = typesPerCodec + iota
	WB8850
	WB12650
	WB14250
	WB15850
	WB18250
	WB19850
	WB23050
	WB23850
	WBSID
	WBLost          Type = typesPerCodec + 14
	WBUntransmitted Type = typesPerCodec + 15
)

// typeOf returns the Type of an FT, unless that is reserved.
func typeOf(codec Codec, ft int) (Type, error) {
	if err := codec.check(); err != nil {
		return 0, err
	}
	t := Type(typesPerCodec*int(codec) + ft)
	switch {
	case t.mode() != nil:
		return t, nil
	case codec == Narrowband && ft <= 11:
		return 0, fmt.Errorf("%w: %d is reserved in AMR, for the SID of an older codec", ErrType, ft)
	case codec == Narrowband && ft == 14:
		return 0, fmt.Errorf("%w: 14 is reserved in AMR, though some programs write it for an empty frame", ErrType)
	}
	return 0, fmt.Errorf("%w: %d is reserved in %v", ErrType, ft, codec)
}

func (t Type) ft() int { return int(t) % typesPerCodec }

// Codec returns the codec that has the type.
func (t Type) Codec() Codec { return Codec(t / typesPerCodec) }

// String returns the rate in kbit/s, such as "12.2", or "sid", "lost" or "untransmitted".
func (t Type) String() string {
	if m := t.mode(); m != nil {
		return m.name
	}
	return fmt.Sprintf("Type(%d)", int(t))
}

// FrameBytes returns the length of a frame of the type in a file, or 0 if there is no such type.
func (t Type) FrameBytes() int {
	if m := t.mode(); m != nil {
		return m.frameBytes()
	}
	return 0
}
