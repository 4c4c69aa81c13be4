package voip

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand"
	"slices"
	"testing"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func TestWhatComesInTimeIsDecodedExactly(t *testing.T) {
	pcm, rng := talk(t), rand.New(rand.NewSource(1))
	wrap := func(packets [][]byte) [][]byte {
		sequence, timestamp := binary.BigEndian.Uint16(packets[0][2:])+30, binary.BigEndian.Uint32(packets[0][4:])+9000
		return rewrite(t, packets, 0, func(p *rtp.Packet) {
			p.SequenceNumber, p.Timestamp, p.CSRC = p.SequenceNumber-sequence, p.Timestamp-timestamp, []uint32{1, 2}
			p.Padding, p.Header.PaddingSize = true, 3
			check(t, p.SetExtension(1, []byte{9}))
		})
	}
	for name, c := range map[string]struct {
		config  SenderConfig
		channel func(int) []int
		counted func(Stats) bool
	}{
		"a perfect channel":  {SenderConfig{}, perfect, func(s Stats) bool { return s.Decoded == s.Packets }},
		"jitter and repeats": {SenderConfig{}, func(i int) []int { return []int{min(i, rng.Intn(4)), 4} }, func(s Stats) bool { return s.Duplicates == s.Decoded }},
		"losses and redundancy": {SenderConfig{Redundancy: 2}, func(i int) []int {
			if i%9 > 6 && (i < 90 || i > 310 && i < 390) {
				return nil
			}
			return []int{i % 2}
		}, func(s Stats) bool { return s.Recovered > 30 }},
		"long packets": {SenderConfig{PacketTime: 60 * time.Millisecond}, func(i int) []int { return []int{i % 2} }, func(s Stats) bool { return s.Decoded > 2*s.Packets }},
	} {
		for _, dtx := range []bool{false, true} {
			packets := send(t, pcm, dtx, c.config)
			start := slices.IndexFunc(packets, func(p []byte) bool { return p != nil })
			r := newReceiver(t)
			got, s := deliver(t, r, wrap(packets[start:]), c.channel)[4*codec.FrameSamples:], r.Stats()
			if !slices.Equal(got[:len(pcm)], direct(t, pcm, dtx)) || !c.counted(s) || s.Concealed > 40 || s.Late+s.Strays+s.Restarts+s.Inserted+s.Skipped > 0 || s.Paused > 100 != dtx {
				t.Errorf("%s, DTX %v: %+v", name, dtx, s)
			}
		}
	}
}

func TestTheDelayIsRoundedUpToFrames(t *testing.T) {
	pcm := talk(t)[:16000]
	for delay, frames := range map[time.Duration]int{time.Millisecond: 1, 50 * time.Millisecond: 3, 600 * time.Millisecond: 30, 2 * time.Second: 100} {
		r, err := NewReceiver(codec.NewDecoder(), ReceiverConfig{Delay: delay})
		check(t, err)
		if got := deliver(t, r, append(send(t, pcm, false, SenderConfig{}), make([][]byte, frames)...), perfect); !slices.Equal(got[frames*160:][:len(pcm)], direct(t, pcm, false)) ||
			r.Stats().Delay != time.Duration(frames)*frameTime {
			t.Errorf("%v: %+v", delay, r.Stats())
		}
	}
}

func TestLossesAreToldFromPauses(t *testing.T) {
	packets, r := send(t, talk(t), true, SenderConfig{}), newReceiver(t)
	resumes := 200 + slices.IndexFunc(packets[200:], func(p []byte) bool { return len(p) == 29 })
	deliver(t, r, packets, func(i int) []int {
		if delays, odd := map[int][]int{20: nil, 21: nil, 40: {9}, resumes: nil}[i]; odd {
			return delays
		}
		return []int{0}
	})
	// The 37 reads after the last packet count as lost too.
	if s := r.Stats(); s.Concealed != 4+37 || s.Late != 1 || s.Decoded != s.Packets-1 {
		t.Errorf("%+v", s)
	}
}

// lastSNR compares the last second of a call with that of pcm through the codec, at the best delay.
func lastSNR(t *testing.T, got, pcm []int16) (snr float64) {
	want := testsignal.FromPCM(direct(t, pcm, false)[len(pcm)-8000:])
	for at := len(pcm) - 8000; at+8000 <= len(got); at += codec.FrameSamples {
		snr = max(snr, want.SNR(testsignal.FromPCM(got[at:])))
	}
	return snr
}

func TestTheCallSurvivesJumps(t *testing.T) {
	pcm := talk(t)
	packets := send(t, pcm, false, SenderConfig{Redundancy: 1})
	shift := func(samples int) [][]byte {
		return rewrite(t, packets, 100, func(p *rtp.Packet) { p.Timestamp += uint32(samples) })
	}
	for name, c := range map[string]struct {
		packets        [][]byte
		channel        func(int) []int
		restarts, lost int64
	}{
		"a new SSRC":         {rewrite(t, packets, 100, func(p *rtp.Packet) { p.SSRC++ }), func(i int) []int { return []int{i / 99 % 2 * (i % 2)} }, 1, 2},
		"new numbers":        {rewrite(t, packets, 100, func(p *rtp.Packet) { p.Timestamp, p.SequenceNumber = p.Timestamp-1<<30, p.SequenceNumber-999 }), perfect, 1, 0},
		"an hour ahead":      {shift(3600 * 8000), perfect, 1, 0},
		"two seconds ahead":  {shift(16000), perfect, 1, 0},
		"a little ahead":     {shift(1600), perfect, 0, 10},
		"a second back":      {shift(-8000), perfect, 1, 0},
		"part of a frame":    {shift(7), perfect, 0, 0},
		"one wild packet":    {slices.Concat(packets[:100], shift(1 << 30)[100:101], packets[101:]), perfect, 0, 0},
		"a slower route":     {packets, func(i int) []int { return []int{min(i/100, 1) * 15} }, 0, 11},
		"a stall":            {packets, func(i int) []int { return []int{max(130-i, 0) * min(i/100, 1)} }, 0, 30},
		"a long outage":      {packets, func(i int) []int { return []int{0}[:1-min(i/20, 1)+min(i/300, 1)] }, 0, 280},
		"old packets return": {packets, func(int) []int { return []int{0, 30} }, 0, 0},
	} {
		r := newReceiver(t)
		got, s := deliver(t, r, c.packets, c.channel), r.Stats()
		// The reads after the last packet count as lost too.
		if snr := lastSNR(t, got, pcm); snr < 40 || s.Restarts != c.restarts || s.Concealed > c.lost+37 {
			t.Errorf("%s: %.0f dB, %+v", name, snr, s)
		}
	}
}

func TestASecondSourceDoesNotTakeOver(t *testing.T) {
	pcm, r := talk(t), newReceiver(t)
	ours, theirs, got := send(t, pcm, false, SenderConfig{}), send(t, pcm[8000:], false, SenderConfig{}), make([]int16, len(pcm))
	for i := range 300 {
		check(t, errors.Join(r.Push(ours[i]), r.Push(theirs[i]), r.Read(got[i*160:][:160])))
	}
	if !slices.Equal(got[4*160:300*160], direct(t, pcm, false)[:296*160]) || r.Stats().Strays != 300 {
		t.Errorf("%+v", r.Stats())
	}
}

func TestClocksThatDriftForAnHour(t *testing.T) {
	hour := 3600 * 50
	if testing.Short() {
		hour /= 6
	}
	for _, dtx := range []bool{false, true} {
		packets := send(t, talk(t), dtx, SenderConfig{})[:400]
		for _, ppm := range []float64{-200, 200} {
			t.Run(fmt.Sprint(dtx, ppm), func(t *testing.T) {
				t.Parallel()
				r, rng, pcm := newReceiver(t), rand.New(rand.NewSource(1)), make([]int16, codec.FrameSamples)
				due, sent, sequence := map[int][][]byte{}, 0, uint16(0)
				for tick := range hour {
					for ; float64(sent)/(1+ppm/1e6) <= float64(tick); sent++ {
						if packet := bytes.Clone(packets[sent%len(packets)]); packet != nil {
							binary.BigEndian.PutUint16(packet[2:], sequence)
							binary.BigEndian.PutUint32(packet[4:], uint32(160*sent))
							at := tick + rng.Intn(3)
							due[at], sequence = append(due[at], packet), sequence+1
						}
					}
					for _, packet := range due[tick] {
						check(t, r.Push(packet))
					}
					delete(due, tick)
					check(t, r.Read(pcm))
				}
				s := r.Stats()
				if drift := float64(hour) * ppm / 1e6; math.Abs(float64(s.Skipped-s.Inserted)-drift) > 4 || min(s.Skipped, s.Inserted) > 2 || s.Late+s.Concealed+s.Restarts > 0 {
					t.Errorf("%+v", s)
				}
			})
		}
	}
}

func TestASteadyCallDoesNotAllocate(t *testing.T) {
	s, err := NewSender(newEncoder(t, true), SenderConfig{Redundancy: 1})
	check(t, err)
	r, pcm, packet, out, at := newReceiver(t), talk(t), make([]byte, 100), make([]int16, codec.FrameSamples), 0
	testenv.NoAllocs(t, "a second of a call", func() {
		for i := range 50 {
			packet, _ = s.AppendPacket(packet[:0], pcm[at:][:160])
			if len(packet) > 0 {
				check(t, r.Push(packet))
			}
			// The reads come unevenly, so that the Receiver has to wait and to catch up.
			if i == 0 {
				for range 10 {
					check(t, r.Read(out))
				}
			} else if i >= 10 {
				check(t, r.Read(out))
			}
			at = (at + 160) % len(pcm)
		}
	})
}

// The data is a script: a byte of reads, a byte of length, and that many bytes of a packet.
// Whatever it does, a good stream must then be heard.
func FuzzReceiver(f *testing.F) {
	good := send(f, talk(f)[:16000], false, SenderConfig{Redundancy: 1, SSRC: 0xC0FFEE})[:100]
	var script []byte
	for i, packet := range send(f, talk(f)[:960], false, SenderConfig{Redundancy: 1})[:6] {
		script = append(append(script, byte(i), byte(len(packet))), packet...)
	}
	f.Add(script)
	f.Fuzz(func(t *testing.T, script []byte) {
		r, pcm, reads := newReceiver(t), make([]int16, codec.FrameSamples), int64(0)
		for len(script) >= 2 {
			for range script[0] % 16 {
				check(t, r.Read(pcm))
				reads++
			}
			length := min(int(script[1]), len(script)-2)
			if err := r.Push(script[2:][:length]); err != nil && !errors.Is(err, ErrPacket) {
				t.Fatal(err)
			}
			script = script[2+length:]
		}
		before := r.Stats()
		if before.Decoded+before.Recovered+before.Concealed+before.Paused+before.Inserted != reads || before.Strays < 0 || before.Duplicates < 0 {
			t.Fatalf("%d reads: %+v", reads, before)
		}
		deliver(t, r, good, perfect)
		if r.Stats().Decoded < before.Decoded+40 {
			t.Fatalf("%+v, then %+v", before, r.Stats())
		}
	})
}
