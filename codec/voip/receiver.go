package voip

import (
	"cmp"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
	"github.com/pulsecode/pulsecode/codec/voip/internal/stretch"
)

// A ReceiverConfig holds the settings of a [Receiver]. The zero value suits most calls.
// Both delays are rounded up to 20 ms.
type ReceiverConfig struct {
	// Delay is how long a packet that comes on time waits on a steady network, up to 2 s. Jitter
	// makes the Receiver wait longer. 0 means 80 ms.
	Delay time.Duration
	// PayloadType, if it is not 0, is the only one that the Receiver takes.
	PayloadType uint8
	// MaxDelay is the longest wait, from Delay up to 10 s. Beyond it, frames are discarded. 0 means
	// a second or Delay, whichever is more. Delay itself fixes the wait.
	MaxDelay time.Duration
}

const (
	defaultDelay, delayLimit       = 80 * time.Millisecond, 2 * time.Second
	defaultMaxDelay, maxDelayLimit = time.Second, 10 * time.Second
)

// bounds returns the least and the longest wait, in frames.
func (c ReceiverConfig) bounds() (least, most int64, err error) {
	frames := func(d time.Duration) int64 { return int64((d + frameTime - 1) / frameTime) }
	delay := cmp.Or(c.Delay, defaultDelay)
	maxDelay := cmp.Or(c.MaxDelay, max(defaultMaxDelay, delay))
	switch {
	case delay < 0 || delay > delayLimit:
		return 0, 0, fmt.Errorf("%w: a delay of %v, want up to %v", ErrConfig, delay, delayLimit)
	case maxDelay < delay || maxDelay > maxDelayLimit:
		return 0, 0, fmt.Errorf("%w: a MaxDelay of %v, want from the Delay of %v up to %v", ErrConfig, maxDelay, delay, maxDelayLimit)
	}
	return frames(delay), frames(maxDelay), nil
}

// Stats counts what has happened in a call.
type Stats struct {
	// Packets counts the well-formed packets with frames, and Malformed those that are neither that nor Foreign.
	Packets, Malformed int64
	// Of the Packets, these were dropped: they had come before, they came too late, or they were
	// not of the stream. If another stream takes over, its packets so far come off these counts.
	Duplicates, Late, Strays int64
	// Restarts counts the changes of SSRC and the jumps in time that were followed.
	Restarts int64

	// Each Read adds to one of these. Its frame came in its own packet, came only as a repeat,
	// had not come, or was not sent because of a pause or because the call had not begun.
	Decoded, Recovered, Concealed, Paused int64
	// Or it took no frame, so that the wait grew.
	Inserted int64
	// Skipped counts the frames that had no Read of their own, so that the wait shrank. Their
	// time came out of pauses, quiet and pitch periods, unless they were Discarded.
	Skipped int64
	// Discarded counts those of the Skipped that were never heard, as they had waited beyond MaxDelay.
	Discarded int64

	// Foreign counts the packets that gave [ErrForeign].
	Foreign int64
	// Delay is how long a packet that comes on time waits, as of the last Read. It is a multiple
	// of 20 ms, from the configured Delay to MaxDelay.
	Delay time.Duration
}

// A Receiver is an adaptive jitter buffer and a decoder for one stream of RTP packets. Its methods may
// be called from different goroutines. They do not allocate in a steady call, and its memory is fixed.
type Receiver struct {
	mutex sync.Mutex
	// A packet's frames pass through these four in turn.
	parser  parser
	playout *playout.Playout
	player  player
	queue   stretch.Queue

	impatience int // reads for which the wait has been too long
	stats      Stats
}

// NewReceiver returns a Receiver that decodes with decoder, and resets that for each new SSRC.
func NewReceiver(decoder *codec.Decoder, config ReceiverConfig) (*Receiver, error) {
	if decoder == nil {
		return nil, fmt.Errorf("%w: the decoder is nil", ErrConfig)
	}
	least, most, err := config.bounds()
	if err != nil {
		return nil, err
	}
	if err := checkPayloadType(config.PayloadType); err != nil {
		return nil, err
	}
	configured := config.PayloadType != 0
	return &Receiver{
		parser:  parser{payloadType: config.PayloadType, configured: configured, known: configured},
		playout: playout.New(least, most),
		player:  player{decoder: decoder},
	}, nil
}

var errZeroReceiver = fmt.Errorf("%w: the Receiver is not from NewReceiver", ErrConfig)

// Push takes a packet whenever one comes, in any order, and keeps no reference to it. One that is
// malformed is [ErrPacket], and one that is sound but has no frames for us is [ErrForeign] as
// well. The call goes on after both. A packet whose frames are of no use is only counted.
func (r *Receiver) Push(packet []byte) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.playout == nil {
		return errZeroReceiver
	}
	parsed, numbered, err := r.parser.parse(packet)
	switch {
	case err == nil:
		r.stats.Packets++
		r.playout.Push(&parsed)
	case errors.Is(err, ErrForeign):
		r.stats.Foreign++
		if numbered {
			r.playout.PushForeign(parsed.SSRC, parsed.Sequence)
		}
	default:
		r.stats.Malformed++
	}
	return err
}

// Read fills pcm, of [codec.FrameSamples] samples, with the next 20 ms, whatever has come. Call
// it every 20 ms: it is the Receiver's only clock. Before the call begins it gives silence.
func (r *Receiver) Read(pcm []int16) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.playout == nil {
		return errZeroReceiver
	}
	if len(pcm) != codec.FrameSamples {
		return fmt.Errorf("%w: %d, and a frame has %d", codec.ErrSamples, len(pcm), codec.FrameSamples)
	}
	if r.queue.Len() >= codec.FrameSamples && r.playout.Excess() < 0 {
		r.playout.Hold()
		r.stats.Inserted++
	} else {
		r.takeTurn()
	}
	r.stretch()
	r.stats.Delay = time.Duration(r.playout.Wait(r.spare())) * frameTime
	r.queue.Pop((*stretch.Frame)(pcm))
	return nil
}

// takeTurn puts the sound of this read's turn in the queue.
func (r *Receiver) takeTurn() {
	turn := r.playout.Next()
	for ; turn.Kind == playout.Discarded; turn = r.playout.Next() {
		r.player.discard(turn)
	}
	switch turn.Kind {
	case playout.Decoded:
		r.stats.Decoded++
	case playout.Recovered:
		r.stats.Recovered++
	case playout.Concealed:
		r.stats.Concealed++
	case playout.Paused:
		r.stats.Paused++
	default:
		r.stats.Inserted++
	}
	r.queue.Push(r.player.play(turn))
}

// Stats returns the counts so far.
func (r *Receiver) Stats() Stats {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	stats := r.stats
	if r.playout != nil {
		counts := r.playout.Counts
		stats.Duplicates, stats.Late, stats.Strays = counts.Duplicates, counts.Late, counts.Strays
		stats.Restarts = counts.Restarts
		stats.Skipped, stats.Discarded = counts.Skipped, counts.Discarded
	}
	return stats
}
