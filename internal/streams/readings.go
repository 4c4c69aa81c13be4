package streams

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/capture"
)

// A reading is one way to take RTP payloads apart.
type reading struct {
	codec *Codec
	// packing and stored are for AMR. With stored, a payload is frames as a file has them, which some senders send.
	packing amr.Packing
	stored  bool
	// rate is for G.729.
	rate g729.Type
}

// allReadings has the more usual readings first.
var allReadings = []*reading{
	{codec: AMR}, {codec: AMRWB}, {codec: AMR, packing: amr.OctetAligned}, {codec: AMRWB, packing: amr.OctetAligned},
	{codec: G729}, {codec: G7231}, {codec: G729, rate: g729.Rate11800}, {codec: G729, rate: g729.Rate6400},
	{codec: AMR, stored: true}, {codec: AMRWB, stored: true},
}

// readings returns those that the options allow.
func (o *Options) readings() []*reading {
	named := lookUp(o.Format)
	return slices.DeleteFunc(slices.Clone(allReadings), func(r *reading) bool {
		return named.codec != nil && (r.codec != named.codec || r.rate != named.rate) ||
			o.Packing != nil && r.codec.IsAMR() && (r.packing != *o.Packing || r.stored)
	})
}

// hasChecks reports whether random bytes of the right length can fail the reading.
func (r *reading) hasChecks() bool { return r.rate != g729.Rate6400 }

// layout names the packing or the rate, if the codec has more than one.
func (r *reading) layout() string {
	switch {
	case r.stored:
		return "file frames"
	case r.codec.IsAMR():
		return r.packing.String()
	case r.rate != g729.Rate8000:
		return fmt.Sprint(r.rate, " kbit/s")
	}
	return ""
}

func (r *reading) String() string {
	if r.layout() == "" {
		return r.codec.Name
	}
	return r.codec.Name + " " + r.layout()
}

// flags returns the command's flags that ask for the reading in a capture.
func (r *reading) flags() string {
	name := formats[slices.IndexFunc(formats, func(f format) bool { return f.codec == r.codec && f.rate == r.rate })].name
	switch {
	case r.stored || !r.codec.IsAMR():
		return "--format " + name
	case r.packing == amr.OctetAligned:
		return "--format " + name + " --octet-align"
	}
	return "--format " + name + " --octet-align=false"
}

func (r *reading) info() Info {
	container := "RTP"
	if r.codec.IsAMR() {
		container += ", " + r.layout()
	}
	return Info{Codec: r.codec, Container: container, RTP: true, serial: r.rate != g729.Rate8000}
}

// A quirk is a sender's mistake that a reading forgives.
type quirk string

const (
	extraZeros quirk = "zero bytes follow the frames of the payload, and are ignored"
	lostType   quirk = "the frame type 14 is reserved in AMR, and is taken for a lost frame, as in AMR-WB"
	fileFrames quirk = "the sender puts frames into RTP as a file has them, without the mode request and the table of contents of RFC 4867"
)

// A payload is what a reading makes of a packet. With an error it may still have frames, some of them invalid.
type payload struct {
	frames []Frame
	quirk  quirk
	err    error
}

// isWhole reports whether all bytes were read as frames.
func (p *payload) isWhole() bool {
	return p.err == nil || errors.Is(p.err, amr.ErrInvalid) && !errors.Is(p.err, amr.ErrLength)
}

func (r *reading) parse(data []byte) (p payload) {
	switch {
	case r.stored:
		return r.parseStored(data)
	case r.codec == G729:
		frames, err := g729.ParsePayload(nil, data, r.rate)
		return payload{frames: framesOf(frames, g729Frame), err: err}
	case r.codec == G7231:
		frames, err := g7231.ParsePayload(nil, data)
		return payload{frames: framesOf(frames, g7231Frame), err: err}
	}
	p = r.parseAMR(data)
	if p.isWhole() {
		return p
	}
	if mended, ok := r.mendAMR(data); ok {
		return mended
	}
	return p
}

func framesOf[F amr.Frame | g729.Frame | g7231.Frame](fields []F, wrap func(*F) Frame) []Frame {
	frames := make([]Frame, len(fields))
	for i := range fields {
		frames[i] = wrap(&fields[i])
	}
	return frames
}

func (r *reading) parseAMR(data []byte) payload {
	fields, request, err := amr.ParsePayload(nil, data, r.codec.amr(), r.packing)
	frames := framesOf(fields, amrFrame)
	for i := range frames {
		frames[i].Request = &request
	}
	return payload{frames: frames, err: err}
}

// mendAMR parses a payload that has zeros behind its frames, or AMR-WB's type for a lost frame in AMR.
func (r *reading) mendAMR(data []byte) (p payload, ok bool) {
	var lost []int
	if r.codec == AMR {
		data = slices.Clone(data)
		lost = retypeLost(data, r.packing)
	}
	length, err := amr.PayloadBytes(data, r.codec.amr(), r.packing)
	if err != nil || length > len(data) || len(bytes.Trim(data[length:], "\x00")) > 0 {
		return p, false
	}
	p = r.parseAMR(data[:length])
	p.quirk = extraZeros
	for _, i := range lost {
		p.frames[i].Type, p.frames[i].coded = Lost, nil
		p.quirk = lostType
	}
	return p, true
}

// retypeLost changes each type 14 in a table of contents to 15, and returns the numbers of those entries.
func retypeLost(data []byte, packing amr.Packing) (entries []int) {
	// An entry starts with a bit that says whether another follows. The four bits of the type come next.
	at, step := 4, 6
	if packing == amr.OctetAligned {
		at, step = 8, 8
	}
	bit := func(i int) byte { return data[i/8] >> (7 - i%8) & 1 }
	for entry := 0; at+5 <= 8*len(data); entry++ {
		if bit(at+1) == 1 && bit(at+2) == 1 && bit(at+3) == 1 && bit(at+4) == 0 {
			data[(at+4)/8] |= 0x80 >> ((at + 4) % 8)
			entries = append(entries, entry)
		}
		if bit(at) == 0 {
			break
		}
		at += step
	}
	return entries
}

// isGoodHead reports whether a byte can start an undamaged frame in an AMR file: its padding is zeros, and its quality bit is set.
func isGoodHead(head byte) bool { return head&0x87 == 0x04 }

// typeOfHead returns the type of the frame that a byte starts in an AMR file, unless that is reserved.
func typeOfHead(codec *Codec, head byte) (t amr.Type, ok bool) {
	t = amr.Type(head >> 3 & 15)
	if codec == AMRWB {
		t += amr.WB6600
	}
	return t, t.FrameBytes() > 0
}

var errNotStored = fmt.Errorf("%w: the payload is not frames as a file has them", amr.ErrLength)

func (r *reading) parseStored(data []byte) payload {
	p := payload{quirk: fileFrames}
	for len(data) > 0 {
		t, ok := typeOfHead(r.codec, data[0])
		fields := new(amr.Frame)
		if !ok || !isGoodHead(data[0]) || fields.Parse(data[:min(t.FrameBytes(), len(data))], r.codec.amr()) != nil {
			return payload{err: errNotStored}
		}
		p.frames = append(p.frames, amrFrame(fields))
		data = data[t.FrameBytes():]
	}
	return p
}

// parsePacket is parse for a packet whose end the snap length may have cut off. The frames that were cut are lost.
func (r *reading) parsePacket(packet *capture.Packet) payload {
	if packet.Missing == 0 {
		return r.parse(packet.Payload)
	}
	// A frame is whole if it is the same whatever stands in for the missing bytes.
	zeros := r.parse(slices.Concat(packet.Payload, make([]byte, packet.Missing)))
	ones := r.parse(slices.Concat(packet.Payload, bytes.Repeat([]byte{0xFF}, packet.Missing)))
	if !zeros.isWhole() || zeros.quirk == extraZeros {
		return payload{err: fmt.Errorf("%w: the snap length has cut off too much of the payload", amr.ErrLength)}
	}
	for i := range zeros.frames {
		if i >= len(ones.frames) || !zeros.frames[i].equals(&ones.frames[i]) {
			zeros.frames[i] = r.codec.lostFrame()
		}
	}
	zeros.err = nil
	return zeros
}

// isDTMF reports whether a payload could be a telephone event of RFC 4733, for a key or a flash.
func isDTMF(data []byte) bool {
	const flash, reservedBit = 16, 0x40
	return len(data) == 4 && data[0] <= flash && data[1]&reservedBit == 0
}

// isSignal reports whether a payload could be a telephone event, or the level of comfort noise (RFC 3389).
func isSignal(data []byte) bool { return isDTMF(data) || len(data) == 1 && data[0] < 128 }
