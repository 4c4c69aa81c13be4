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
	// PayloadType is the only RTP payload type that the Receiver takes. With 0, it takes any.
	PayloadType uint8
	// MaxDelay is the longest that any frame waits, from Delay up to 10 s. Frames that would wait
	// longer are discarded. A MaxDelay equal to Delay fixes the wait.
	//
	// With 0, a sender that keeps real time is heard at most a second late, or Delay if that is
	// more. A sender that runs ahead, such as a bot that sends a sentence at once, may be up to
	// 10 s ahead.
	MaxDelay time.Duration
}

const (
	defaultDelay, delayLimit       = 80 * time.Millisecond, 2 * time.Second
	defaultMaxDelay, maxDelayLimit = time.Second, 10 * time.Second
)

// bounds checks the delays, and returns them in frames.
func (c ReceiverConfig) bounds() (playout.Bounds, error) {
	frames := func(d time.Duration) int64 { return int64((d + frameTime - 1) / frameTime) }
	delay := cmp.Or(c.Delay, defaultDelay)
	maxDelay := cmp.Or(c.MaxDelay, max(defaultMaxDelay, delay))
	switch {
	case delay < 0 || delay > delayLimit:
		return playout.Bounds{}, fmt.Errorf("%w: a delay of %v, want up to %v", ErrConfig, delay, delayLimit)
	case maxDelay < delay || maxDelay > maxDelayLimit:
		return playout.Bounds{}, fmt.Errorf("%w: a MaxDelay of %v, want from the Delay of %v up to %v", ErrConfig, maxDelay, delay, maxDelayLimit)
	}
	return playout.Bounds{Least: frames(delay), Most: frames(maxDelay), Ahead: frames(cmp.Or(c.MaxDelay, maxDelayLimit+delay))}, nil
}

// Stats counts what has happened in a call.
type Stats struct {
	// Packets counts the well-formed packets that hold frames. Malformed counts the packets that
	// gave [ErrPacket], but not [ErrForeign].
	Packets, Malformed int64
	// These count the Packets that were dropped. Duplicates had come before, Late came too late to
	// be played, and Strays were not of the stream that is played. When another stream takes over,
	// its packets are taken off these counts again.
	Duplicates, Late, Strays int64
	// Restarts counts the changes of SSRC and the jumps in time that the Receiver has followed.
	Restarts int64

	// Each Read adds 1 to one of these four, or to Inserted. Decoded: the frame came in its own
	// packet. Recovered: it came only as a repeat. Concealed: it had not come. Paused: none was
	// sent, because of a pause or because the call had not begun.
	Decoded, Recovered, Concealed, Paused int64
	// Inserted counts the Reads that took no frame, in order to make the wait longer.
	Inserted int64
	// Skipped counts the frames that had no Read of their own, in order to make the wait shorter.
	// Their time was taken out of pauses, quiet sound and pitch periods, unless they were Discarded.
	Skipped int64
	// Discarded counts the Skipped frames that were never heard, because they would have waited too long.
	Discarded int64

	// Foreign counts the packets that gave [ErrForeign].
	Foreign int64
	// Delay is how long a packet that comes on time waits, as of the last Read. It is a multiple
	// of 20 ms, from the configured Delay to MaxDelay. The packets of a sender that runs ahead are
	// early, and wait longer than this.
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

// NewReceiver returns a Receiver that decodes with decoder. It resets the decoder for each new SSRC.
func NewReceiver(decoder *codec.Decoder, config ReceiverConfig) (*Receiver, error) {
	if decoder == nil {
		return nil, fmt.Errorf("%w: the decoder is nil", ErrConfig)
	}
	bounds, err := config.bounds()
	if err != nil {
		return nil, err
	}
	if err := checkPayloadType(config.PayloadType); err != nil {
		return nil, err
	}
	configured := config.PayloadType != 0
	return &Receiver{
		parser:  parser{payloadType: config.PayloadType, configured: configured, known: configured},
		playout: playout.New(bounds),
		player:  player{decoder: decoder},
	}, nil
}

var errZeroReceiver = fmt.Errorf("%w: the Receiver is not from NewReceiver", ErrConfig)

// Push takes a packet. Call it whenever one comes, in any order. It keeps no reference to the packet.
//
// A malformed packet gives [ErrPacket]. A well-formed packet without frames of this codec gives
// [ErrForeign]. The call goes on after both errors. A packet that is late, a duplicate or of
// another stream is no error, and is only counted in [Stats].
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

// Read fills pcm, which holds [codec.FrameSamples] samples, with the next 20 ms of sound. It never
// waits: if the frame has not come, it makes up a sound, and before the call begins it gives
// silence. Call it once for every 20 ms, because it is the Receiver's only clock.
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
