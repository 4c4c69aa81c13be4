package main

import (
	"bytes"
	"math/rand"
	"path"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// streams writes frames of AMR, AMR-WB and G.729 with random fields: one of each type, and
// some that are invalid. It has its own random numbers, so that other sets can come before it.
func (m *maker) streams() {
	rng := rand.New(rand.NewSource(1))
	m.amr("amr/narrowband.amr", amr.Header{Codec: amr.Narrowband}, rng)
	m.amr("amr/wideband.awb", amr.Header{Codec: amr.Wideband}, rng)
	m.amr("amr/two-channels.amr", amr.Header{Codec: amr.Narrowband, Channels: 2}, rng)
	m.g729("g729/raw.g729", g729.Raw, rng)
	m.g729("g729/serial.bit", g729.Serial, rng)
}

// A streamSet collects a stream and its records.
type streamSet struct {
	stream, records bytes.Buffer
	frames          int64
}

// describe adds the record of the frame that is written next.
func (s *streamSet) describe(r framejson.Record, channels int) {
	r.Frame, r.Offset = s.frames, int64(s.stream.Len())
	if channels > 0 {
		channel := int(s.frames) % channels
		r.Channel = &channel
	}
	s.records.WriteString(r.Plain().String() + "\n")
	s.frames++
}

func (m *maker) writeSet(name string, s *streamSet) {
	m.write(name, s.stream.Bytes())
	m.write(strings.TrimSuffix(name, path.Ext(name))+".jsonl", s.records.Bytes())
}

func (m *maker) amr(name string, header amr.Header, rng *rand.Rand) {
	var types []amr.Type
	for t := range amr.WBUntransmitted + 1 {
		if t.FrameBytes() > 0 && t.Codec() == header.Codec {
			types = append(types, t)
		}
	}
	if header.Channels > 0 {
		types = []amr.Type{amr.NB4750, amr.NBSID, amr.NB12200, amr.NBUntransmitted}
	}
	var s streamSet
	writer, err := amr.NewWriter(&s.stream, header)
	check(err)
	// The second round is damaged, but for its SID, which is the other kind.
	for _, second := range []bool{false, true} {
		for _, t := range types {
			data, err := (&amr.Frame{Type: t}).Append(nil)
			check(err)
			rng.Read(data[1:])
			var f amr.Frame
			check(f.Parse(data, header.Codec))
			f.Padding, f.SIDUpdate = 0, second
			f.Damaged = second && t != amr.NBSID && t != amr.WBSID
			s.describe(f.Record(), header.Channels)
			check(writer.WriteFrame(&f))
		}
	}
	m.writeSet(name, &s)
}

func (m *maker) g729(name string, container g729.Container, rng *rand.Rand) {
	kinds := []g729.Frame{{}, {BadParity: true}, {}}
	if container == g729.Serial {
		kinds = []g729.Frame{
			{}, {Type: g729.Rate6400}, {Type: g729.Rate11800}, {Type: g729.Rate11800, Backward: true}, {Type: g729.SID},
			{Type: g729.Untransmitted}, {Type: g729.Lost}, {Type: g729.Rate11800, BadParity: true}, {Type: g729.Rate11800, BadMode: true},
		}
	}
	var s streamSet
	writer, err := g729.NewWriter(&s.stream, container)
	check(err)
	for _, kind := range kinds {
		f := kind
		// Draw until the check bits come out as asked.
		for data := make([]byte, kind.Type.FrameBytes()); len(data) > 0; {
			rng.Read(data)
			_ = f.Parse(data) // the flags say the same as its error
			if f.Backward == kind.Backward && f.BadParity == kind.BadParity && f.BadMode == kind.BadMode && f.Padding == 0 {
				break
			}
		}
		s.describe(f.Record(), 0)
		check(writer.WriteFrame(&f))
	}
	m.writeSet(name, &s)
}
