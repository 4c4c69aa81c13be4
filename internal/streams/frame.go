package streams

import (
	"bytes"
	"errors"
	"time"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// A Codec is one of the four standards.
type Codec struct {
	Name string
	// FrameTime is how long a frame lasts, and ticks is the same in RTP's timestamps.
	FrameTime time.Duration
	ticks     int64
	// key is the value of "codec" in the records that have that key.
	key string
	// untransmitted is the frame that stands for one that was not sent.
	untransmitted coded
}

// The codecs.
var (
	AMR   = &Codec{"AMR", 20 * time.Millisecond, 160, "amr", &amr.Frame{Type: amr.NBUntransmitted}}
	AMRWB = &Codec{"AMR-WB", 20 * time.Millisecond, 320, "amr-wb", &amr.Frame{Type: amr.WBUntransmitted}}
	G729  = &Codec{"G.729", 10 * time.Millisecond, 80, "", &g729.Frame{Type: g729.Untransmitted}}
	G7231 = &Codec{"G.723.1", 30 * time.Millisecond, 240, "", &g7231.Frame{Type: g7231.Untransmitted}}

	amrCodecs = [...]*Codec{amr.Narrowband: AMR, amr.Wideband: AMRWB}
)

// mostChannels is the most that an AMR file can have.
const mostChannels = 15

// IsAMR reports whether the codec is AMR or AMR-WB.
func (c *Codec) IsAMR() bool { return c == AMR || c == AMRWB }

func (c *Codec) amr() amr.Codec {
	if c == AMRWB {
		return amr.Wideband
	}
	return amr.Narrowband
}

func (c *Codec) clockRate() int {
	return int(c.ticks * int64(time.Second/time.Millisecond) / c.FrameTime.Milliseconds())
}

// The types of frame that are not speech. Speech is named by its rate.
const (
	SID           = "sid"
	Untransmitted = "untransmitted"
	Lost          = "lost"
)

// coded is a pointer to the Frame of package amr, g729 or g7231.
type coded interface {
	Append(dst []byte) ([]byte, error)
	Record() framejson.Record
	DetailedRecord() framejson.Record
}

// A Frame is a frame of any codec, with its place.
type Frame struct {
	framejson.Place
	// Type and Valid are those of the frame's record.
	Type  string
	Valid bool

	codec *Codec
	// coded is nil for a frame that was lost on its way, since only some codecs have a type for that.
	coded coded
}

func amrFrame(f *amr.Frame) Frame {
	return Frame{Type: f.Type.String(), Valid: !f.Damaged || f.Type.FrameBytes() == 1, codec: amrCodecs[f.Type.Codec()], coded: f}
}

func g729Frame(f *g729.Frame) Frame {
	return Frame{Type: f.Type.String(), Valid: !f.BadParity && !f.BadMode, codec: G729, coded: f}
}

func g7231Frame(f *g7231.Frame) Frame {
	_, err := f.Excitations()
	return Frame{Type: f.Type.String(), Valid: !errors.Is(err, g7231.ErrInvalid), codec: G7231, coded: f}
}

func (c *Codec) lostFrame() Frame { return Frame{Type: Lost, Valid: true, codec: c} }

func (c *Codec) untransmittedFrame() Frame {
	return Frame{Type: Untransmitted, Valid: true, codec: c, coded: c.untransmitted}
}

// frameOf builds the frame of a record.
func (c *Codec) frameOf(r *framejson.Record) (frame Frame, err error) {
	lost := c.lostFrame()
	lost.Place = r.Place
	switch {
	case (c == AMR || c == G7231) && r.Type == Lost && r.String() == lost.Record(false).String():
		frame = lost
	case c == G729:
		f := new(g729.Frame)
		err = f.SetRecord(r)
		frame = g729Frame(f)
	case c == G7231:
		f := new(g7231.Frame)
		err = f.SetRecord(r)
		frame = g7231Frame(f)
	default:
		if r.Codec == "" && (r.Type == SID || r.Type == Untransmitted) {
			r.Codec = c.key
		}
		f := new(amr.Frame)
		err = f.SetRecord(r)
		frame = amrFrame(f)
	}
	frame.Place = r.Place
	return frame, err
}

// Record describes the frame. With detailed, the record has the unit pulses too.
func (f *Frame) Record(detailed bool) (r framejson.Record) {
	switch {
	case f.coded == nil:
		r = framejson.Record{Codec: f.codec.key, Type: Lost, Valid: true}
	case detailed:
		r = f.coded.DetailedRecord()
	case !f.Valid:
		r = f.coded.DetailedRecord().Brief() // with what a decoder still uses of it
	default:
		r = f.coded.Record()
	}
	r.Place = f.Place
	return r
}

// bytes returns the frame as a plain file has it.
func (f *Frame) bytes() []byte {
	if f.coded == nil {
		return nil
	}
	data, _ := f.coded.Append(nil) // fields that were parsed or checked fit their widths
	return data
}

func (f *Frame) equals(other *Frame) bool {
	return f.Type == other.Type && bytes.Equal(f.bytes(), other.bytes())
}

// isEmpty reports whether the frame only holds the place of one.
func (f *Frame) isEmpty() bool { return f.Type == Untransmitted || f.Type == Lost }

func (f *Frame) isPause() bool { return f.Type == SID || f.Type == Untransmitted }

func (f *Frame) isSpeech() bool { return f.Type != SID && !f.isEmpty() }
