package streams

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// linesOf returns what tshark prints of some packets, with or without their sequence numbers.
func linesOf(packets []sent, numbered bool) (text []byte) {
	for _, p := range packets {
		if numbered {
			text = fmt.Appendf(text, "%d\t", uint16(p.sequence))
		}
		text = fmt.Appendf(text, "%d\t%x\n", uint32(p.timestamp), p.payload)
	}
	return text
}

// A call with pauses goes through a network that swaps, delays and repeats its packets, across both wraps.
func TestAnyOrderGivesTheSameFrames(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 12 {
		var packets []sent
		var want []byte
		for slot := 0; slot < 300; slot++ {
			frame := amrOf([]amr.Type{amr.NB5900, amr.NB12200, amr.NBSID}[rng.Intn(3)], slot)
			packets = append(packets, sent{sequence: 65500 + len(packets), timestamp: 160*slot - 9999, payloadType: 96, payload: amrPayload(amr.BandwidthEfficient, frame)})
			want, _ = frame.Append(want)
			if pause := rng.Intn(8); frame.Type == amr.NBSID && slot < 290 {
				want = append(want, bytes.Repeat([]byte("|"), pause)...)
				slot += pause
			}
		}
		for range trial * 10 {
			packets = append(packets, packets[rng.Intn(len(packets))])
		}
		delays := map[int]int{}
		for _, p := range packets {
			delays[p.sequence] = p.sequence + rng.Intn(1+2*trial)
		}
		slices.SortStableFunc(packets[:len(packets)-trial*5], func(a, b sent) int { return delays[a.sequence] - delays[b.sequence] })
		for i := range packets {
			packets[i].milliseconds = 20 * i
		}
		for name, r := range map[string]*result{
			"a capture":           readAll(t, pcapOf(packets...), Options{}),
			"lines":               readAll(t, linesOf(packets, true), Options{Format: "amr-rtp"}),
			"lines of timestamps": readAll(t, linesOf(packets, false), Options{Format: "amr-rtp"}),
		} {
			if !bytes.Equal(r.bytes(), want) || len(r.warnings) != min(trial, 1) {
				t.Fatalf("trial %d, %s: %d frames, %q", trial, name, len(r.types), r.warnings)
			}
		}
	}
}

func TestClocks(t *testing.T) {
	const count = 60
	rng := rand.New(rand.NewSource(1))
	// from moves the timestamp, the time of capture and the sequence number of packet 30 and all after it.
	from := func(ticks, milliseconds, sequence int) func(int, *sent) {
		return func(i int, p *sent) {
			if i >= 30 {
				p.timestamp += ticks
				p.milliseconds += milliseconds
				p.sequence += sequence
			}
		}
	}
	wander := func(i int, p *sent) { p.timestamp += map[int]int{5: 160, 6: -160}[i%14] }
	jitter := func(_ int, p *sent) { p.timestamp += rng.Intn(113) - 56 }
	for name, c := range map[string]struct {
		edits         []func(int, *sent)
		runs, message string
	}{
		"steps of 320, -160 and 320":  {[]func(int, *sent){wander}, "120×8", ""},
		"a loss near such steps":      {[]func(int, *sent){wander, from(160, 20, 1)}, "60×8 2×lost 60×8", ""},
		"7 ms of jitter":              {[]func(int, *sent){jitter}, "120×8", ""},
		"a loss in jitter":            {[]func(int, *sent){jitter, from(320, 40, 2)}, "60×8 4×lost 60×8", ""},
		"a slow sender":               {[]func(int, *sent){func(i int, p *sent) { p.timestamp += 8 * i }}, "120×8", ""},
		"a timestamp that stalls":     {[]func(int, *sent){func(i int, p *sent) { p.timestamp -= map[int]int{20: 160}[i] }}, "120×8", ""},
		"no timestamps at all":        {[]func(int, *sent){func(_ int, p *sent) { p.timestamp = 0 }}, "120×8", ""},
		"a small step back":           {[]func(int, *sent){from(-400, 0, 0)}, "120×8", ""},
		"a jump back":                 {[]func(int, *sent){from(-4000, 0, 0)}, "120×8", "packet 31: the timestamp goes back by 0.50 s"},
		"a jump ahead":                {[]func(int, *sent){from(24000, 0, 0)}, "120×8", "packet 31: the timestamp jumps by 3 s"},
		"a jump with a loss":          {[]func(int, *sent){from(800000, 20, 1)}, "60×8 2×lost 60×8", "jumps by 100 s"},
		"a jump after a hold":         {[]func(int, *sent){from(-1<<30, 3000, 0)}, "60×8 300×untransmitted 60×8", "goes back"},
		"a hold":                      {[]func(int, *sent){from(24000, 3000, 0)}, "60×8 300×untransmitted 60×8", ""},
		"a short step, on time":       {[]func(int, *sent){from(800, 0, 0)}, "60×8 10×untransmitted 60×8", "though the packet came on time"},
		"a loss and a pause":          {[]func(int, *sent){from(800, 100, 1)}, "60×8 2×lost 8×untransmitted 60×8", ""},
		"a long loss":                 {[]func(int, *sent){from(32000, 0, 200)}, "60×8 400×lost 60×8", ""},
		"only the sequence steps":     {[]func(int, *sent){from(0, 0, 5)}, "120×8", ""},
		"both start again":            {[]func(int, *sent){from(-30*160, 0, -30)}, "120×8", "goes back"},
		"a gap of more than one hour": {[]func(int, *sent){from(8000*3700, 3700000, 0)}, "120×8", "jumps by 3700 s"},
	} {
		packets := g729Call(count)
		var want []byte
		for i := range packets {
			want = append(want, packets[i].payload...)
			for _, edit := range c.edits {
				edit(i, &packets[i])
			}
		}
		if r := readAll(t, pcapOf(packets...), Options{}); r.runs() != c.runs || !bytes.Equal(r.bytes(), want) || !r.says(c.message) {
			t.Errorf("%s: %s, %q", name, r.runs(), r.warnings)
		}
	}
}

func TestWhatIsLostInAPauseIsItsEnd(t *testing.T) {
	packets := g729Call(9)
	packets[3].payload = g729Of(g729.SID, 0)
	packets[7].payload = []byte{1, 2, 3}
	r := readAll(t, pcapOf(slices.Concat(packets[:4], packets[5:])...), Options{})
	if r.runs() != "6×8 1×sid 1×untransmitted 2×lost 4×8 2×lost 2×8" || !r.says("packet 7: wrong frame length") {
		t.Errorf("%s, %q", r.runs(), r.warnings)
	}
}

func TestRedundancyMakesUpForLoss(t *testing.T) {
	const count = 30
	good := func(i int) amr.Frame { return amrOf(amr.NB12200, i) }
	for name, c := range map[string]struct {
		// frames returns the frames of packet i, which end with frame i.
		frames func(i int) []amr.Frame
		want   string
	}{
		"the frame before":  {func(i int) []amr.Frame { return []amr.Frame{good(i - 1), good(i)} }, "30×12.2"},
		"with an offset":    {func(i int) []amr.Frame { return []amr.Frame{good(i - 2), {Type: amr.NBUntransmitted}, good(i)} }, "30×12.2"},
		"in the lower mode": {func(i int) []amr.Frame { return []amr.Frame{amrOf(amr.NB4750, i-1), good(i)} }, "10×12.2 1×4.75 19×12.2"},
	} {
		var packets []sent
		for i := range count {
			frames := c.frames(i)
			frames = frames[max(len(frames)-1-i, 0):]
			if i != 10 {
				packets = append(packets, sent{sequence: i, timestamp: 160 * (i + 1 - len(frames)), milliseconds: 20 * i, payloadType: 96, payload: amrPayload(0, frames...)})
			}
		}
		if r := readAll(t, pcapOf(packets...), Options{}); r.runs() != c.want || !r.says("") {
			t.Errorf("%s: %s, %q", name, r.runs(), r.warnings)
		}
	}
}

func TestChannelsWithoutTheirSDPGetAWarning(t *testing.T) {
	stereo := steady(96, 160, each(9, func(i int) []byte { return amrPayload(0, amrOf(amr.NB7400, i), amrOf(amr.NB7400, 99+i)) })...)
	if r := readAll(t, pcapOf(stereo...), Options{}); r.runs() != "18×7.4" || !r.says("several channels") {
		t.Errorf("%s, %q", r.runs(), r.warnings)
	}
}

// A watcher closes a channel once it has some frames.
type watcher struct {
	result
	enough int
	done   chan struct{}
}

func (w *watcher) Frame(f *Frame) error {
	if len(w.types)+1 == w.enough {
		close(w.done)
	}
	return w.result.Frame(f)
}

func TestALivePipeGivesItsFramesBeforeItEnds(t *testing.T) {
	defer func(before time.Duration) { patience = before }(patience)
	patience = time.Millisecond
	packets := amrCall(amr.NB7400, amr.BandwidthEfficient, 40)
	sending := slices.Concat(packets[:5], packets[6:], packets[5:6])
	for format, write := range map[string]func([]sent) []byte{"": func(p []sent) []byte { return pcapOf(p...) }, "amr-rtp": func(p []sent) []byte { return linesOf(p, true) }} {
		reader, writer := io.Pipe()
		w := &watcher{enough: 30, done: make(chan struct{})}
		go func() {
			start := write(sending[:29])
			_, _ = writer.Write(start)
			select {
			case <-w.done:
				_, _ = writer.Write(write(sending)[len(start):])
				_ = writer.Close()
			case <-time.After(time.Minute):
				_ = writer.CloseWithError(errors.New("the frames are held back"))
			}
		}()
		pipe := &Pipe{In: reader, Flush: func() error { return nil }}
		file := open(t, &Input{Reader: bufio.NewReader(pipe), Pipe: pipe, Options: Options{Format: format}, Watch: func(*Part) Listener { return w }})
		err := errors.Join(file.Fault, file.Streams[0].Parts[0].Read(w))
		if err != nil || w.runs() != "5×7.4 1×lost 34×7.4" || !w.says("40: it comes too late") {
			t.Errorf("format %q: %s, %q, %v", format, w.runs(), w.warnings, err)
		}
	}
}

// A trickle gives a byte each millisecond.
type trickle struct{}

func (trickle) Read([]byte) (int, error) {
	time.Sleep(time.Millisecond)
	return 1, nil
}

func TestShortWaitsAddUp(t *testing.T) {
	defer func(before time.Duration) { patience = before }(patience)
	patience = 30 * time.Millisecond
	pipe := &Pipe{In: trickle{}, Flush: func() error { return nil }, onWait: func() error { return errEnough }}
	if _, err := io.CopyN(io.Discard, pipe, 100); !errors.Is(err, errEnough) {
		t.Errorf("a steady stream never lets its frames out: %v", err)
	}
}

// A limiter stops the reading after a few frames, because a short file may have long pauses.
type limiter struct{ result }

var errEnough = errors.New("enough")

func (l *limiter) Frame(f *Frame) error {
	if len(l.types) > 1000 {
		return errEnough
	}
	if record := f.Record(true); record.Type != f.Type || record.Valid != f.Valid {
		return fmt.Errorf("the frame %+v has the record %v", f, record)
	}
	return l.result.Frame(f)
}

func FuzzPayloadLines(f *testing.F) {
	f.Add("0\t27c0\n\t\n640\tf0:7c\n1\t\n", true)
	f.Add("rtp.payload\n1234\n00000020000000000000\n03", false)
	f.Add("1,2\t0,80\t1234,1234\n9\t160\t\n", false)
	f.Fuzz(func(t *testing.T, text string, octetAligned bool) {
		packing := map[bool]amr.Packing{true: amr.OctetAligned}[octetAligned]
		for _, format := range formats {
			if !IsText(format.name) {
				continue
			}
			err := openLines(inputOf([]byte(text), Options{Format: format.name, Packing: &packing})).Read(new(limiter))
			if err != nil && !errors.Is(err, errEnough) && (!strings.HasPrefix(err.Error(), "line ") || strings.Contains(err.Error(), "has the number")) {
				t.Fatalf("%s: an error without its place: %v", format.name, err)
			}
		}
	})
}

// FuzzOpen takes any file. The frames may be few or none, but reading them must not fail.
func FuzzOpen(f *testing.F) {
	f.Add(pcapOf(amrCall(amr.NB4750, amr.OctetAligned, 3)...))
	f.Add(pcapOf(append(amrCall(amr.WB6600, 0, 2), announce("RTP/AVP", "AMR-WB/16000/2", "crc=0"))...))
	f.Add(pcapOf(append(g729Call(3), sent{sequence: 9, timestamp: 4000, payloadType: 18, payload: make([]byte, 12), cut: 1})...))
	f.Add(bytes.Repeat(amrPayload(0, amrOf(amr.NB4750, 1)), 5))
	f.Add(movieOf(2))
	f.Add(movieOf(2)[:120])
	f.Add(fragmentedMovie())
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Open(inputOf(data, Options{}))
		if err != nil {
			return
		}
		defer file.Close()
		for _, stream := range file.Streams {
			if call := stream.Call; call != nil && (call.Codec() == "" || len(call.Quirks()) > 3 || call.Duration() < 0) {
				t.Fatalf("%q lasts %v", call.Codec(), call.Duration())
			}
			for _, part := range stream.Parts {
				if err := part.Read(new(limiter)); err != nil && !errors.Is(err, errEnough) {
					t.Fatal(err)
				}
			}
		}
	})
}
