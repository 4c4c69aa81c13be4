package stream

import (
	"fmt"
	"math"
)

// longestPause is the longest gap, in seconds, that is taken for frames that were not
// sent. A longer one is more likely a new clock, and could ask for millions of frames.
const longestPause = 600

// A clock follows the RTP timestamps, which wrap around at 2^32.
type clock struct {
	started bool
	// afterLast is where the last packet ended, and latest the furthest that any did. Only
	// time past that can be a gap, so a late packet does not have its time filled twice.
	afterLast, latest uint32
}

// advance takes a packet of so many frames, and returns how many are missing before it.
// The error tells of a timestamp that is out of order.
func (c *clock) advance(codec *Codec, timestamp uint32, frames int) (missing int64, oddity error) {
	// Rounding forgives senders whose timestamps are off by a few ticks.
	framesSince := func(mark uint32) int64 {
		return int64(math.Round(float64(int32(timestamp-mark)) / float64(codec.ticks)))
	}
	ahead, step := framesSince(c.latest), framesSince(c.afterLast)
	c.afterLast = timestamp + uint32(int64(frames)*codec.ticks)

	const advice = "if the list has several streams, filter by rtp.ssrc"
	switch seconds := float64(ahead) * codec.Seconds; {
	case !c.started:
		c.started = true
	case math.Abs(seconds) > longestPause:
		oddity = fmt.Errorf("the timestamp jumps by %.0f s, which is not filled as a pause; %s", seconds, advice)
	case ahead >= 0:
		missing = ahead
	default:
		if step < 0 {
			oddity = fmt.Errorf("the timestamp goes back by %.2f s, and the frames stay in the order of the lines; %s", -float64(step)*codec.Seconds, advice)
		}
		if ahead+int64(frames) <= 0 {
			return 0, oddity // the whole packet lies before the latest
		}
	}
	c.latest = c.afterLast
	return missing, oddity
}
