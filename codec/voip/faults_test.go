package voip

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

// A replay is the course of a call after a table of arrivals.
type replay struct {
	Stats
	delays []time.Duration // after each read
	passed []int           // the frames that have been played or skipped by then
	// The sound as it was heard, and the frames of the first source through the decoder alone.
	got, want []int16
}

// replayFile plays a table of the shared faults. Its rows are the time in ms, the SSRC, the
// sequence number, the timestamp and the number of the frame.
func replayFile(t *testing.T, name string) (r replay) {
	sample := talk(t)
	pcm := slices.Repeat(slices.Concat(sample[:16000], sample[48000:]), 4)
	frames, err := encodeFrames(newEncoder(t, false), pcm)
	check(t, err)
	r.want = direct(t, pcm, false)

	receiver, out := newReceiver(t), make([]int16, codec.FrameSamples)
	readUntil := func(ms int) {
		for 20*len(r.delays) < ms {
			check(t, receiver.Read(out))
			stats := receiver.Stats()
			r.got = append(r.got, out...)
			r.delays = append(r.delays, stats.Delay)
			r.passed = append(r.passed, int(stats.Decoded+stats.Skipped))
		}
	}
	var ms, frame int
	table := strings.TrimSpace(string(testenv.ReadFile(t, testenv.Shared(t, "faults/"+name)[0])))
	for _, row := range strings.Split(table, "\n")[1:] {
		p := rtp.Packet{Header: rtp.Header{Version: rtpVersion, PayloadType: 96}}
		_, err := fmt.Sscan(row, &ms, &p.SSRC, &p.SequenceNumber, &p.Timestamp, &frame)
		check(t, err)
		readUntil(ms)
		p.Payload = new(Payloader).Payload(1200, frames[frame%len(frames)])[0]
		packet, err := p.Marshal()
		check(t, errors.Join(err, receiver.Push(packet)))
	}
	readUntil(ms + 100)
	r.Stats = receiver.Stats()
	return r
}

// heard reports whether so many frames from one on are the decoder's own from a read on, but for a first cross-fade.
func (r *replay) heard(frame, frames, read int) bool {
	const fade = 40
	return slices.Equal(r.got[read*160:][fade:frames*160], r.want[frame*160:][fade:frames*160])
}

func TestTheSharedArrivalsLoseNothing(t *testing.T) {
	if r := replayFile(t, "rtp-restart.tsv"); !r.heard(0, 700, 4) || r.Restarts != 1 {
		t.Errorf("a restart: %+v", r.Stats)
	}
	if r := replayFile(t, "rtp-off-grid.tsv"); !r.heard(0, 400, 4) {
		t.Errorf("off the grid: %+v", r.Stats)
	}
	if r := replayFile(t, "rtp-two-sources.tsv"); !r.heard(0, 400, 5) || r.Strays != 350 || r.Restarts != 0 {
		t.Errorf("two sources: %+v", r.Stats)
	}
	r := replayFile(t, "rtp-talk-spurts.tsv")
	for spurt := range 10 {
		if !r.heard(25*spurt, 25, 75*spurt+4) {
			t.Errorf("talk spurt %d: %+v", spurt, r.Stats)
		}
	}
}

func TestTheSharedDelaysAreMadeUp(t *testing.T) {
	for _, c := range []struct {
		file   string
		resume int // the read at which packets come again
		offset int // from a frame's number to the read at which it comes, in the end
	}{{"rtp-backlog.tsv", 0, -150}, {"rtp-stall.tsv", 200, 0}} {
		r := replayFile(t, c.file)
		if read := c.resume + 40; read-c.offset-r.passed[read-1] > 50 {
			t.Errorf("%s: at read %d, frame %d is next", c.file, read, r.passed[read-1])
		}
		rested := c.resume + 5*50
		frame := rested - c.offset - 4
		if slices.Max(r.delays) > time.Second || slices.Max(r.delays[rested:]) != defaultDelay || !r.heard(frame, 690-frame, rested) {
			t.Errorf("%s: %+v, with delays of %v", c.file, r.Stats, slices.Compact(r.delays))
		}
	}
}
