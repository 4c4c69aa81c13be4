package streams

import (
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// Where a file has no type for a frame, a stand-in keeps the frame's time. Each stand-in is a frame
// that decoders conceal, and that FFmpeg plays.
var (
	// FFmpeg skips AMR's untransmitted frames, so this is speech that is marked as damaged, with the lowest
	// gains. Its spectrum is that of faint white noise, since one of zeros would buzz.
	amrStandIn = amr.Frame{Type: amr.NB12200, Damaged: true, LSP: [7]int{42, 118, 223, 185, 41}}
	// FFmpeg skips a lost frame of AMR-WB unless it is marked as damaged too.
	amrWBStandIn = amr.Frame{Type: amr.WBLost, Damaged: true}
	// This frame's bytes are all zeros.
	g729StandIn = g729.Frame{BadParity: true}
	// This frame has a lag code that the standard forbids.
	g7231StandIn = g7231.Frame{Subframes: [4]g7231.Subframe{{LagCode: 127}}}
)

// warnOf returns a warning with a count, or none if the count is 0.
func warnOf(count int64, text string) []string {
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf(text, count)}
}

// An amrSink learns the number of channels from the frames. It is known when channel 0 has its second turn.
type amrSink struct {
	out                  io.Writer
	header               amr.Header
	playable, fillPauses bool
	held                 []amr.Frame
	file                 *amr.Writer // nil while frames are held

	// skipped counts the frames that FFmpeg would skip.
	frames, lost, skipped int64
}

func (s *amrSink) write(f *Frame) error {
	if err := s.takeTurn(f.Channel); err != nil {
		return err
	}
	s.frames++
	fields := s.fieldsOf(f)
	if s.file == nil {
		s.held = append(s.held, *fields)
		return nil
	}
	return s.file.WriteFrame(fields)
}

// fieldsOf returns the frame to write in f's place.
func (s *amrSink) fieldsOf(f *Frame) *amr.Frame {
	wide := s.header.Codec == amr.Wideband
	fields, ok := f.coded.(*amr.Frame)
	switch {
	case !ok && wide:
		return &amrWBStandIn
	case !ok:
		s.lost++
		return &amrStandIn
	case f.isSpeech() || wide && (f.Type == Untransmitted || fields.Damaged):
		return fields
	}
	s.skipped++
	switch {
	case !s.fillPauses:
		return fields
	case wide:
		return &amr.Frame{Type: amr.WBUntransmitted}
	}
	return &amrStandIn
}

// takeTurn checks the channel of the next frame, and writes the header once the channels are known.
func (s *amrSink) takeTurn(channel *int) error {
	switch {
	case s.frames > 0 && (channel != nil) != (s.header.Channels > 0):
		return errors.New(`either all records have a "channel", or none`)
	case s.file == nil && channel != nil && *channel == s.header.Channels && *channel < mostChannels:
		s.header.Channels++
		return nil
	case channel != nil && int64(*channel) != s.frames%int64(max(s.header.Channels, 1)):
		return fmt.Errorf(`"channel" is %d out of turn; up to %d channels take turns from 0, and a file of one needs no such key`, *channel, mostChannels)
	}
	return s.start()
}

// start writes the header and the frames that were held, unless that is done.
func (s *amrSink) start() (err error) {
	if s.file != nil {
		return nil
	}
	s.file, err = amr.NewWriter(s.out, s.header)
	for i := 0; i < len(s.held) && err == nil; i++ {
		err = s.file.WriteFrame(&s.held[i])
	}
	return err
}

func (s *amrSink) finish() (Info, []string, error) {
	warnings := warnOf(s.lost, "an AMR file has no type for a lost frame, so each is written as a damaged frame of silence: %d in all")
	switch {
	case s.fillPauses:
		warnings = append(warnings, warnOf(s.skipped, "the SIDs and untransmitted frames of its pauses are replaced by silence, or FFmpeg would skip them: %d in all; --keep-pauses keeps them")...)
	case s.playable:
		warnings = append(warnings, warnOf(s.skipped, "FFmpeg's own decoder skips %d frames of its pauses, and plays it too short")...)
	}
	if s.header.Channels > 0 && s.frames%int64(s.header.Channels) != 0 {
		warnings = append(warnings, fmt.Sprintf("the records end before the last of the %d channels", s.header.Channels))
	}
	return Info{Codec: amrCodecs[s.header.Codec], Channels: s.header.Channels}, warnings, s.start()
}

type g729Sink struct {
	file      *g729.Writer
	container g729.Container
	playable  bool
	// replaced counts the stand-ins, by the type that they stand for.
	replaced map[string]int64
}

func newG729Sink(out io.Writer, output *Output) (*g729Sink, error) {
	s := &g729Sink{playable: output.Playable, replaced: map[string]int64{}}
	if output.Format == FormatSerial {
		s.container = g729.Serial
	}
	var err error
	s.file, err = g729.NewWriter(out, s.container)
	return s, err
}

func (s *g729Sink) write(f *Frame) error {
	fields, ok := f.coded.(*g729.Frame)
	switch {
	case s.container == g729.Raw && (f.Type == Lost || s.playable && f.isPause()):
		s.replaced[f.Type]++
		fields = &g729StandIn
	case !ok:
		fields = &g729.Frame{Type: g729.Lost}
	}
	return s.file.WriteFrame(fields)
}

func (s *g729Sink) finish() (Info, []string, error) {
	var warnings []string
	if len(s.replaced) > 0 {
		warnings = []string{fmt.Sprintf("a raw G.729 file holds only speech, so %d SID, %d untransmitted and %d lost frames are written as zeros, "+
			"which decoders conceal; a serial file (.bit) can hold them", s.replaced[SID], s.replaced[Untransmitted], s.replaced[Lost])}
	}
	return Info{Codec: G729, Container: s.container.String()}, warnings, nil
}

type g7231Sink struct {
	file *g7231.Writer
	lost int64
}

func newG7231Sink(out io.Writer) (*g7231Sink, error) {
	file, err := g7231.NewWriter(out, g7231.Raw)
	return &g7231Sink{file: file}, err
}

func (s *g7231Sink) write(f *Frame) error {
	fields, ok := f.coded.(*g7231.Frame)
	if !ok {
		s.lost++
		fields = &g7231StandIn
	}
	return s.file.WriteFrame(fields)
}

func (s *g7231Sink) finish() (Info, []string, error) {
	warnings := warnOf(s.lost, "G.723.1 has no type for a lost frame, so each is written as an invalid frame, which decoders conceal: %d in all")
	return Info{Codec: G7231, Container: g7231.Raw.String()}, warnings, nil
}
