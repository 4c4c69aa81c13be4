package streams

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pulsecode/pulsecode/internal/capture"
)

// A Call is what a capture shows of one RTP stream.
type Call struct {
	*capture.Stream
	// verdicts has an entry for each of the stream's Types that has been judged.
	verdicts []verdict
	parts    []*callPart
	// knownTypes is the number of Types when a live capture last paused.
	knownTypes int
}

// A callPart reads the packets of a call that have one codec.
type callPart struct {
	Part
	readings map[uint8]*reading // by payload type
	receiver *receiver          // nil until the first packet is read
}

func openCapture(in *Input) (*File, error) {
	c := &capture.Capture{LastWanted: in.Options.Stream}
	file := &File{IsCapture: true, close: c.Close}
	if !in.ListOnly {
		c.Keep = func(t *capture.PayloadType) bool { return lookUp(in.Options.Format).codec != nil || mayHavePulses(t) }
	}
	if in.Pipe != nil && in.Watch != nil {
		settled := int64(0) // the packets that had come at the pause before
		in.Pipe.onWait = func() error {
			file.addCalls(c.Streams(settled))
			settled = c.Packets()
			return file.flow(in)
		}
	}
	file.Fault = c.Read(in.Reader)
	if errors.Is(file.Fault, capture.ErrFormat) {
		return nil, file.Fault
	}
	file.Packets, file.Warnings = c.Packets(), c.Warnings()
	file.addCalls(c.Streams(c.Packets()))
	for _, stream := range file.Streams {
		stream.judge(&in.Options, len(file.Streams) == 1)
	}
	return file, nil
}

// addCalls adds the capture's streams that the file lacks.
func (f *File) addCalls(streams []*capture.Stream) {
	for _, s := range streams[len(f.Streams):] {
		f.Streams = append(f.Streams, &Stream{Number: s.Number, Call: &Call{Stream: s}})
	}
}

// flow passes on the frames that a live capture has so far.
func (f *File) flow(in *Input) error {
	for _, stream := range f.Streams {
		call := stream.Call
		// A new payload type waits for the next pause, so that it has samples to be judged by.
		isNew := len(call.verdicts) > 0 && call.knownTypes < len(call.Types)
		call.knownTypes = len(call.Types)
		if isNew {
			continue
		}
		stream.judge(&in.Options, false)
		for _, part := range call.parts {
			if in.Options.Stream != 0 && in.Options.Stream != stream.Number {
				break
			}
			if err := cmp.Or(part.receive(call, in.Watch(&part.Part)), part.receiver.release()); err != nil {
				return err
			}
		}
		call.Forget()
	}
	return nil
}

// judge judges the payload types that are new, and gives each codec with pulses its part.
// The options overrule even a known codec in the stream that they name, or in one that is alone.
func (s *Stream) judge(options *Options, alone bool) {
	call := s.Call
	main := slices.MaxFunc(call.Types, func(a, b *capture.PayloadType) int { return cmp.Compare(a.Packets, b.Packets) })
	for _, t := range call.Types[len(call.verdicts):] {
		v := options.overrule(judge(t), t, t == main && (alone || options.Stream == s.Number))
		call.verdicts = append(call.verdicts, v)
		if v.reading == nil {
			continue
		}
		i := slices.IndexFunc(call.parts, func(p *callPart) bool { return p.Codec == v.reading.codec })
		if i < 0 {
			i = len(call.parts)
			call.parts = append(call.parts, call.newPart(&v))
			s.Parts = append(s.Parts, &call.parts[i].Part)
		}
		call.parts[i].readings[t.Number] = v.reading
		call.parts[i].serial = call.parts[i].serial || v.reading.info().serial
	}
}

func (c *Call) newPart(v *verdict) *callPart {
	part := &callPart{Part: Part{Info: v.reading.info()}, readings: map[uint8]*reading{}}
	part.Channels, part.Stream = v.channels, c.Number
	part.Read = func(l Listener) error {
		if err := part.receive(c, l); err != nil {
			return err
		}
		if c.Repeated > 0 {
			l.Warn(fmt.Errorf("the capture has copies of packets, which are left out: %d in all", c.Repeated))
		}
		err := part.receiver.finish()
		part.receiver = nil // its memory is free for the next stream
		return err
	}
	return part
}

// receive gives the stored packets to the part's receiver.
func (p *callPart) receive(call *Call, l Listener) error {
	if p.receiver == nil {
		p.receiver = newReceiver(p.Info, l, p.readings)
	}
	return call.Replay(p.receiver.add)
}

// main returns the verdict that stands for the whole stream: that of the most packets, among those with pulses if there are any.
func (c *Call) main() *verdict {
	rank := func(i int) int {
		switch v := &c.verdicts[i]; {
		case v.reading != nil:
			return 2
		case v.isSignal:
			return 0
		}
		return 1
	}
	best := 0
	for i := range c.verdicts {
		if cmp.Or(cmp.Compare(rank(i), rank(best)), cmp.Compare(c.Types[i].Packets, c.Types[best].Packets)) > 0 {
			best = i
		}
	}
	return &c.verdicts[best]
}

// Codec says what the stream holds: its main codec with the packing, and then any other payloads.
func (c *Call) Codec() string {
	names := []string{c.main().String()}
	for i := range c.verdicts {
		if name := c.verdicts[i].String(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " + ")
}

func (v *verdict) String() string {
	switch {
	case v.reading == nil:
		return v.name
	case v.channels > 0:
		return fmt.Sprintf("%v in %d channels", v.reading, v.channels)
	}
	return v.reading.String()
}

// Basis says how the main codec is known.
func (c *Call) Basis() string { return c.main().basis }

// IsOtherCodec reports whether the stream is known to be of a codec without pulses, or to have only DTMF or comfort noise.
func (c *Call) IsOtherCodec() bool { return c.main().isOther || c.main().isSignal }

// Duration returns the stream's length by its timestamps, or by the capture's clock if their rate is unknown.
func (c *Call) Duration() time.Duration {
	v := c.main()
	if v.reading == nil {
		span := c.Span(v.clockRate)
		return span + span/time.Duration(max(c.Packets+c.Lost()-1, 1))
	}
	last := v.reading.parsePacket(&c.Last)
	return c.Span(v.reading.codec.clockRate()) + time.Duration(len(last.frames)/max(v.channels, 1))*v.reading.codec.FrameTime
}

// Doubts returns what the user should know before relying on the stream's frames.
func (c *Call) Doubts() (doubts []string) {
	for i := range c.verdicts {
		switch v := &c.verdicts[i]; {
		case v.doubt != "":
			doubts = append(doubts, v.doubt)
		case v.reading == nil && !v.isSignal && len(c.parts) > 0:
			doubts = append(doubts, fmt.Sprintf("%d of its packets have no pulses (%s), and their time counts as untransmitted", c.Types[i].Packets, v.name))
		}
	}
	if len(c.parts) > 1 {
		doubts = append(doubts, "it changes its codec, so the frames of each codec come by themselves")
	}
	if c.Cut > 0 && !c.IsOtherCodec() {
		doubts = append(doubts, fmt.Sprintf("the snap length has cut %d of its %d packets short; a frame that was cut counts as lost", c.Cut, c.Packets))
	}
	return doubts
}

// Quirks returns the sender's mistakes that the samples show. Reading the frames warns of them too.
func (c *Call) Quirks() (quirks []string) {
	for i, v := range c.verdicts {
		for j := 0; v.reading != nil && j < len(c.Types[i].Samples); j++ {
			if q := string(v.reading.parsePacket(&c.Types[i].Samples[j]).quirk); q != "" && !slices.Contains(quirks, q) {
				quirks = append(quirks, q)
			}
		}
	}
	return quirks
}
