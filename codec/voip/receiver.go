package voip

import (
	"cmp"
	"fmt"
	"sync"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec"
)

// A ReceiverConfig holds the settings of a [Receiver]. The zero value suits most calls.
type ReceiverConfig struct {
	// Delay is how long a packet that comes on time waits, up to 2 s and rounded up to 20 ms.
	// It should cover the jitter and the time that the redundancy reaches back. 0 means 80 ms.
	Delay time.Duration
	// PayloadType, if it is not 0, is the only one that the Receiver takes.
	PayloadType uint8
}

const defaultDelay, maxDelay = 80 * time.Millisecond, 2 * time.Second

// Stats counts what has happened in a call.
type Stats struct {
	// Packets counts the well-formed packets, and Malformed the others.
	Packets, Malformed int64
	// Of the Packets, these were dropped: they had come before, they came after their time, or
	// they fitted neither the stream nor the next packet.
	Duplicates, Late, Strays int64
	// Restarts counts the changes of SSRC and the jumps in time that were followed.
	Restarts int64

	// Each Read adds to one of these. Its frame came in its own packet, came only as a repeat,
	// was lost, or was not sent because of a pause or because the call had not begun.
	Decoded, Recovered, Concealed, Paused int64
	// Or it was inserted, to wait for a sender whose clock is slow.
	Inserted int64
	// Skipped counts the frames that were left out, to keep up with one whose clock is fast.
	Skipped int64
}

// A Receiver is a jitter buffer and a decoder for one stream of RTP packets. Its methods may
// be called from different goroutines. They do not allocate in a steady call, and its memory is fixed.
type Receiver struct {
	mutex       sync.Mutex
	payloadType uint8
	packet      rtp.Packet
	payload     Depacketizer
	buffer      buffer
	player      player
	stats       Stats
}

// NewReceiver returns a Receiver that decodes with decoder, and resets that for each new SSRC.
func NewReceiver(decoder *codec.Decoder, config ReceiverConfig) (*Receiver, error) {
	if decoder == nil {
		return nil, fmt.Errorf("%w: the decoder is nil", ErrConfig)
	}
	if config.Delay < 0 || config.Delay > maxDelay {
		return nil, fmt.Errorf("%w: a delay of %v, want up to %v", ErrConfig, config.Delay, maxDelay)
	}
	if err := checkPayloadType(config.PayloadType); err != nil {
		return nil, err
	}
	r := &Receiver{payloadType: config.PayloadType, player: player{decoder: decoder}}
	r.buffer.delay = int64((cmp.Or(config.Delay, defaultDelay) + frameTime - 1) / frameTime)
	return r, nil
}

var errZeroReceiver = fmt.Errorf("%w: the Receiver is not from NewReceiver", ErrConfig)

// Push takes a packet whenever one comes, in any order, and keeps no reference to it. One
// that is malformed is [ErrPacket], and the call goes on. One that is of no use is only counted.
func (r *Receiver) Push(packet []byte) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.player.decoder == nil {
		return errZeroReceiver
	}
	var a arrival
	if err := r.parse(&a, packet); err != nil {
		r.stats.Malformed++
		return err
	}
	r.stats.Packets++
	r.buffer.take(&a, &r.stats)
	return nil
}

func (r *Receiver) parse(a *arrival, packet []byte) error {
	p := &r.packet
	switch err := p.Unmarshal(packet); {
	case err != nil:
		return fmt.Errorf("%w: %w", ErrPacket, err)
	case p.Version != rtpVersion:
		return fmt.Errorf("%w: RTP version %d", ErrPacket, p.Version)
	case isRTCP(p.PayloadType) || r.payloadType != 0 && p.PayloadType != r.payloadType:
		return fmt.Errorf("%w: the payload type %d", ErrPacket, p.PayloadType)
	}
	if _, err := r.payload.Unmarshal(p.Payload); err != nil {
		return err
	}
	a.mark = mark{ssrc: p.SSRC, timestamp: p.Timestamp, sequence: p.SequenceNumber}
	a.repeats, a.count = r.payload.Repeats, len(r.payload.Frames)
	for i, data := range r.payload.Frames {
		a.frames[i] = frameOf(data)
	}
	return nil
}

// Read fills pcm, of [codec.FrameSamples] samples, with the next 20 ms, whatever has come. Call
// it every 20 ms: it is the Receiver's only clock. Before the call begins it gives silence.
func (r *Receiver) Read(pcm []int16) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.player.decoder == nil {
		return errZeroReceiver
	}
	if len(pcm) != codec.FrameSamples {
		return fmt.Errorf("%w: %d, and a frame has %d", codec.ErrSamples, len(pcm), codec.FrameSamples)
	}
	out, b := (*[codec.FrameSamples]int16)(pcm), &r.buffer
	switch b.pace.tick(b.delay, r.player.quiet) {
	case wait:
		r.stats.Inserted++
		r.player.stall(out)
		return nil
	case hurry:
		r.stats.Skipped++
		r.player.skip(b.next())
	}
	s := b.next()
	switch {
	case s.frame.length > 0 && s.repeat:
		r.stats.Recovered++
	case s.frame.length > 0:
		r.stats.Decoded++
	case b.isLost(s, r.player.talking):
		r.stats.Concealed++
	default:
		r.stats.Paused++
	}
	r.player.play(out, s)
	return nil
}

// Stats returns the counts so far.
func (r *Receiver) Stats() Stats {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.stats
}
