package streams

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/capture"
)

// A packetSink sends frames as RTP, into a capture. An untransmitted frame is a gap in the timestamps.
// A lost frame is a gap in the sequence numbers too, except in AMR-WB, whose payloads have a type for it.
type packetSink struct {
	file      *capture.Writer
	codec     *Codec
	output    *Output
	perPacket int

	// frames counts all frames so far. The last of them wait for their packet to fill.
	frames  int64
	waiting []Frame
	// inPause says that the last frame was no speech, and startsSpeech that the waiting frames end a pause.
	inPause, startsSpeech bool
	// lostInRow counts the lost frames since the last other one.
	lostInRow int
	// rate is that of the latest speech in G.729.
	rate g729.Type
	// The packets so far reach from frame first to frame end.
	first, end int64
}

func newPacketSink(out io.Writer, codec *Codec, output *Output) (*packetSink, error) {
	packetTime := cmp.Or(output.PacketTime, codec.FrameTime)
	if packetTime%codec.FrameTime != 0 {
		return nil, fmt.Errorf("--packet-time %d is no multiple of the %d ms that a frame of %s lasts", packetTime.Milliseconds(), codec.FrameTime.Milliseconds(), codec.Name)
	}
	if output.Packing == amr.OctetAligned && !codec.IsAMR() {
		return nil, fmt.Errorf("--octet-align is for AMR and AMR-WB, and the records are %s", codec.Name)
	}
	file, err := capture.NewWriter(out)
	return &packetSink{file: file, codec: codec, output: output, perPacket: int(packetTime / codec.FrameTime), inPause: true}, err
}

func (s *packetSink) write(f *Frame) error {
	unsent := f.Type == Untransmitted || f.Type == Lost && (s.codec != AMRWB || f.coded == nil)
	// A packet has one rate of G.729, and speech after a pause starts a new one, for the sake of its marker.
	if unsent || f.isSpeech() && len(s.waiting) > 0 && (s.inPause || s.codec == G729 && s.waiting[0].Type != f.Type) {
		if err := s.send(); err != nil {
			return err
		}
	}
	if unsent && f.Type == Lost {
		if s.lostInRow%s.perPacket == 0 {
			s.file.Lose()
		}
		s.lostInRow++
	} else {
		s.lostInRow = 0
	}
	if len(s.waiting) == 0 {
		s.startsSpeech = s.inPause && f.isSpeech()
	}
	s.inPause = f.isPause() || s.inPause && f.Type == Lost
	s.frames++
	if unsent {
		return nil
	}
	s.waiting = append(s.waiting, *f)
	if len(s.waiting) == s.perPacket || s.codec == G729 && f.Type == SID {
		return s.send()
	}
	return nil
}

// send writes a packet of the waiting frames, if there are any.
func (s *packetSink) send() error {
	if len(s.waiting) == 0 {
		return nil
	}
	payload, err := s.payload()
	if err != nil {
		return err
	}
	start := s.frames - int64(len(s.waiting))
	if s.end == 0 {
		s.first = start
	}
	s.end, s.waiting = s.frames, s.waiting[:0]
	packet := capture.Packet{Time: time.Duration(start) * s.codec.FrameTime, Timestamp: uint32(start * s.codec.ticks), PayloadType: s.payloadType(), Payload: payload}
	return s.file.Write(&packet, s.startsSpeech)
}

func (s *packetSink) payload() (payload []byte, err error) {
	var amrFrames []amr.Frame
	for i := range s.waiting {
		switch fields := s.waiting[i].coded.(type) {
		case *amr.Frame:
			amrFrames = append(amrFrames, *fields)
			continue
		case *g729.Frame:
			if fields.Type != g729.SID {
				s.rate = fields.Type
			}
		}
		payload = append(payload, s.waiting[i].bytes()...)
	}
	if s.codec.IsAMR() {
		return amr.AppendPayload(nil, amrFrames, amr.NoRequest, s.output.Packing)
	}
	return payload, nil
}

// payloadType returns the static type of RFC 3551 where there is one, and otherwise a dynamic type.
func (s *packetSink) payloadType() uint8 {
	switch {
	case s.output.PayloadType != nil:
		return *s.output.PayloadType
	case s.codec == G7231:
		return 4
	case s.codec == G729 && s.rate == g729.Rate8000:
		return 18
	case s.rate == g729.Rate11800:
		return 97
	}
	return 96
}

func (s *packetSink) finish() (Info, []string, error) {
	err := s.send()
	warnings := warnOf(s.first+s.frames-s.end, "no packet shows the lost or untransmitted frames at its start and end: %d in all")
	return (&reading{codec: s.codec, packing: s.output.Packing}).info(), warnings, err
}
