package voip

import (
	"cmp"
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
)

// A SenderConfig holds the settings of a [Sender]. The zero value sends each frame once, in a packet of its own.
type SenderConfig struct {
	// PacketTime is how much sound a packet carries: a multiple of 20 ms, up to 200 ms. 0 means 20 ms.
	PacketTime time.Duration
	// Redundancy is how many earlier frames a packet repeats, from 0 to 10.
	Redundancy int
	// PayloadType is the RTP payload type that the two ends have agreed on, below 128. 0 means 96.
	PayloadType uint8
	// SSRC identifies the stream. 0 means a random SSRC.
	SSRC uint32
}

// A Sender turns PCM into RTP packets, by RFC 3550 and RFC 3551. Only one goroutine may use it at a time.
type Sender struct {
	encoder         *codec.Encoder
	frames, repeats int // in a packet
	header          rtp.Header
	clock           uint32 // the timestamp of the next frame
	window          window
	waiting         int                       // frames of the packet under way
	started         bool                      // a packet has been sent
	paused          bool                      // its last frame was no speech
	room            [codec.MaxFrameBytes]byte // for a frame or the header
}

// NewSender returns a Sender whose sequence number and timestamp start at random values. You may
// call the encoder's SetRate and SetDTX between packets.
func NewSender(encoder *codec.Encoder, config SenderConfig) (*Sender, error) {
	frames := cmp.Or(config.PacketTime, frameTime) / frameTime
	switch {
	case encoder == nil:
		return nil, fmt.Errorf("%w: the encoder is nil", ErrConfig)
	case config.PacketTime%frameTime != 0 || frames < 1 || frames > maxNew:
		return nil, fmt.Errorf("%w: a packet time of %v, want a multiple of %v up to %v", ErrConfig, config.PacketTime, frameTime, maxNew*frameTime)
	case config.Redundancy < 0 || config.Redundancy > maxRepeats:
		return nil, fmt.Errorf("%w: a redundancy of %d frames, want 0 to %d", ErrConfig, config.Redundancy, maxRepeats)
	}
	if err := checkPayloadType(config.PayloadType); err != nil {
		return nil, err
	}
	var random [10]byte
	if _, err := rand.Read(random[:]); err != nil {
		return nil, err
	}
	const firstDynamicType = 96
	return &Sender{
		encoder: encoder, frames: int(frames), repeats: config.Redundancy, clock: binary.BigEndian.Uint32(random[:]),
		header: rtp.Header{
			Version: rtpVersion, PayloadType: cmp.Or(config.PayloadType, firstDynamicType),
			SequenceNumber: binary.BigEndian.Uint16(random[4:]), SSRC: cmp.Or(config.SSRC, binary.BigEndian.Uint32(random[6:])),
		},
	}, nil
}

var errZeroSender = fmt.Errorf("%w: the Sender is not from NewSender", ErrConfig)

// AppendPacket encodes pcm, which holds [codec.FrameSamples] samples. If that completes a packet,
// it appends the whole RTP packet to dst. It appends nothing while a longer packet is still
// filling, nor for most frames of a pause. It does not allocate if dst has room.
func (s *Sender) AppendPacket(dst []byte, pcm []int16) ([]byte, error) {
	if s.encoder == nil {
		return dst, errZeroSender
	}
	data, err := s.encoder.AppendFrame(s.room[:0], pcm)
	if err != nil {
		return dst, err
	}
	s.window.push(playout.FrameOf(data))
	s.clock += codec.FrameSamples
	if s.waiting > 0 || len(data) > 0 {
		s.waiting++
	}
	if s.waiting < s.frames {
		return dst, nil
	}
	return s.send(dst, s.packetEnd()), nil
}

// packetEnd returns where in the window a full packet ends. A pause begins with its descriptor
// twice over. The packet ends between the two, so that one loss does not take both.
func (s *Sender) packetEnd() int {
	for i := len(s.window) - s.waiting; i+1 < len(s.window); i++ {
		if f := s.window[i]; f.Length == bitstream.DescriptorBytes && f == s.window[i+1] {
			return i + 1
		}
	}
	return len(s.window)
}

// Flush appends the unfinished packet to dst, if there is one. Call it at the end of a call whose
// packets are longer than a frame.
func (s *Sender) Flush(dst []byte) []byte {
	if s.waiting == 0 {
		return dst
	}
	return s.send(dst, len(s.window))
}

// Skip lets time pass in which nothing is sent, as when the microphone is muted or a push-to-talk
// button is released. The duration is rounded to a multiple of 20 ms. The next packet's timestamp is
// later by that much, and the next packet with speech has the marker bit.
//
// Like [Sender.Flush], Skip appends the unfinished packet to dst. So call it in place of
// [Sender.AppendPacket] for each 20 ms, or call Flush as the break begins and Skip once as it ends.
func (s *Sender) Skip(dst []byte, duration time.Duration) ([]byte, error) {
	switch {
	case s.encoder == nil:
		return dst, errZeroSender
	case duration < 0:
		return dst, fmt.Errorf("%w: a skip of %v, want 0 or more", ErrConfig, duration)
	}
	dst = s.Flush(dst)
	frames := int64(duration.Round(frameTime) / frameTime)
	for range min(frames, int64(len(s.window))) {
		s.window.push(playout.Frame{})
	}
	s.clock += uint32(frames * codec.FrameSamples)
	s.paused = s.paused || frames > 0
	return dst, nil
}

// send appends a packet of the waiting frames that lie before end in the window. The rest wait on.
func (s *Sender) send(dst []byte, end int) []byte {
	first := len(s.window) - s.waiting
	s.header.Timestamp = s.clock - uint32(s.waiting*codec.FrameSamples)
	// The marker shows the start of a talkspurt, and without DTX there are none (RFC 3551, 4.1).
	if !s.started {
		s.started, s.paused = true, s.paused || s.encoder.DTX()
	}
	s.header.Marker = false
	for _, f := range s.window[first:end] {
		if f.IsSpeech() && s.paused {
			s.header.Marker = true
		}
		s.paused = !f.IsSpeech()
	}
	n, _ := s.header.MarshalTo(s.room[:]) // it has no extension, so it fits
	dst = s.window.appendPayload(append(dst, s.room[:n]...), s.repeats, first, end)
	s.header.SequenceNumber++
	s.waiting = len(s.window) - end
	return dst
}
