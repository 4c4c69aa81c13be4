package voip

import (
	"bytes"
	"cmp"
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
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// talk returns 8 s: speech, a pause with some noise, and speech again.
func talk(t testing.TB) []int16 {
	pcm, err := wavio.ReadFile("../../samples/speech.wav")
	check(t, err)
	x := testsignal.FromPCM(slices.Concat(pcm[:16000], make([]int16, 32000), pcm[16000:32000]))
	return x.Plus(testsignal.Noise(len(x), rand.New(rand.NewSource(1))).Gain(-50)).PCM()
}

func newEncoder(t testing.TB, dtx bool) *codec.Encoder {
	e, err := codec.NewEncoder(6400, codec.EffortFast)
	check(t, err)
	e.SetDTX(dtx)
	return e
}

// send returns the packet of each 20 ms, or nil.
func send(t testing.TB, pcm []int16, dtx bool, config SenderConfig) (packets [][]byte) {
	s, err := NewSender(newEncoder(t, dtx), config)
	check(t, err)
	for frame := range slices.Chunk(pcm, codec.FrameSamples) {
		packet, err := s.AppendPacket(nil, frame)
		check(t, err)
		packets = append(packets, packet)
	}
	return append(packets, s.Flush(nil))
}

// direct returns pcm through the codec alone.
func direct(t testing.TB, pcm []int16, dtx bool) []int16 {
	e, d, out := newEncoder(t, dtx), codec.NewDecoder(), slices.Clone(pcm)
	for frame := range slices.Chunk(out, codec.FrameSamples) {
		data, err := e.AppendFrame(nil, frame)
		check(t, errors.Join(err, d.Decode(frame, data)))
	}
	return out
}

func newReceiver(t testing.TB) *Receiver {
	r, err := NewReceiver(codec.NewDecoder(), ReceiverConfig{})
	check(t, err)
	return r
}

// deliver plays the packets through r. The channel gives the delays of each packet's copies, in frames.
func deliver(t testing.TB, r *Receiver, packets [][]byte, channel func(i int) []int) (pcm []int16) {
	due := map[int][][]byte{}
	for tick := range len(packets) + 40 {
		if tick < len(packets) && packets[tick] != nil {
			for _, delay := range channel(tick) {
				due[tick+delay] = append(due[tick+delay], packets[tick])
			}
		}
		for _, packet := range due[tick] {
			check(t, r.Push(packet))
		}
		pcm = append(pcm, make([]int16, codec.FrameSamples)...)
		check(t, r.Read(pcm[tick*codec.FrameSamples:]))
	}
	return pcm
}

func perfect(int) []int { return []int{0} }

// rewrite changes the packets from one on.
func rewrite(t testing.TB, packets [][]byte, from int, change func(*rtp.Packet)) [][]byte {
	packets = slices.Clone(packets)
	for i := from; i < len(packets); i++ {
		if p := new(rtp.Packet); packets[i] != nil {
			check(t, p.Unmarshal(packets[i]))
			change(p)
			var err error
			packets[i], err = p.Marshal()
			check(t, err)
		}
	}
	return packets
}

func TestPacketsFollowTheRFCs(t *testing.T) {
	for _, config := range []SenderConfig{{}, {Redundancy: 2, PayloadType: 111, SSRC: 7}, {PacketTime: 60 * time.Millisecond, Redundancy: 3}} {
		packets := send(t, talk(t), true, config)
		var first, p rtp.Packet
		var d Depacketizer
		count, marks, talking := 0, 0, false
		for tick, packet := range packets[:len(packets)-1] {
			if packet == nil {
				continue
			}
			if check(t, p.Unmarshal(packet)); count == 0 {
				first = p
			}
			_, err := d.Unmarshal(p.Payload)
			check(t, err)
			starts := false
			for _, f := range d.Frames[d.Repeats:] {
				starts, talking = starts || len(f) == 16 && !talking, len(f) == 16
			}
			frames := max(int(config.PacketTime/frameTime), 1)
			if p.Version != 2 || p.PayloadType != cmp.Or(config.PayloadType, 96) || p.SSRC != cmp.Or(config.SSRC, first.SSRC) || p.Marker != starts ||
				p.SequenceNumber-first.SequenceNumber != uint16(count) || p.Timestamp-first.Timestamp != uint32(160*(tick-frames+1)) ||
				len(p.Payload) > 17*(frames+config.Redundancy) {
				t.Fatalf("%+v, at %d: %v", config, tick, p)
			}
			if count++; p.Marker {
				marks++
			}
		}
		if marks < 2 || count > 300 {
			t.Errorf("%+v: %d marks in %d packets", config, marks, count)
		}
	}
	if a, b := send(t, talk(t)[:160], false, SenderConfig{})[0], send(t, talk(t)[:160], false, SenderConfig{})[0]; bytes.Equal(a[2:8], b[2:8]) || bytes.Equal(a[8:12], b[8:12]) {
		t.Error("the starting numbers are not random")
	}
}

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
	for delay, frames := range map[time.Duration]int{time.Millisecond: 1, 50 * time.Millisecond: 3, 600 * time.Millisecond: 30} {
		r, err := NewReceiver(codec.NewDecoder(), ReceiverConfig{Delay: delay})
		check(t, err)
		if got := deliver(t, r, send(t, pcm, false, SenderConfig{}), perfect); !slices.Equal(got[frames*160:][:len(pcm)], direct(t, pcm, false)) {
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
		"part of a frame":    {shift(7), perfect, 1, 0},
		"one wild packet":    {slices.Concat(packets[:100], shift(1 << 30)[100:101], packets[101:]), perfect, 0, 0},
		"a slower route":     {packets, func(i int) []int { return []int{min(i/100, 1) * 15} }, 1, 30},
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

func TestCorrectionsDoNotClick(t *testing.T) {
	tone := testsignal.Tone(8*8000, 230).Gain(-12).PCM()
	for _, step := range []int{-3, 3} {
		r := newReceiver(t)
		got := deliver(t, r, send(t, tone, false, SenderConfig{}), func(i int) []int { return []int{3 + step*min(i/50, 1)} })
		steepest := 0
		for i := 4000; i < len(tone); i++ {
			steepest = max(steepest, int(got[i])-int(got[i-1]), int(got[i-1])-int(got[i]))
		}
		// The tone's own steepest step is 1490.
		if s := r.Stats(); s.Inserted-s.Skipped != int64(step) || steepest > 2000 {
			t.Errorf("a step of %d: %+v", steepest, s)
		}
	}
}

func TestASteadyCallDoesNotAllocate(t *testing.T) {
	s, err := NewSender(newEncoder(t, true), SenderConfig{Redundancy: 1})
	check(t, err)
	r, pcm, packet, out, at := newReceiver(t), talk(t), make([]byte, 100), make([]int16, codec.FrameSamples), 0
	testenv.NoAllocs(t, "a second of a call", func() {
		for range 50 {
			if packet, _ = s.AppendPacket(packet[:0], pcm[at:][:160]); len(packet) > 0 {
				check(t, r.Push(packet))
			}
			check(t, r.Read(out))
			at = (at + 160) % len(pcm)
		}
	})
}

func TestBadInput(t *testing.T) {
	sender := func(e *codec.Encoder, c SenderConfig) error { _, err := NewSender(e, c); return err }
	receiver := func(d *codec.Decoder, c ReceiverConfig) error { _, err := NewReceiver(d, c); return err }
	e, d, pcm := newEncoder(t, false), codec.NewDecoder(), make([]int16, codec.FrameSamples)
	_, zero := new(Sender).AppendPacket(nil, pcm)
	for i, err := range []error{
		sender(nil, SenderConfig{}), sender(e, SenderConfig{PacketTime: 30 * time.Millisecond}), sender(e, SenderConfig{PacketTime: time.Second}),
		sender(e, SenderConfig{Redundancy: -1}), sender(e, SenderConfig{PayloadType: 200}), receiver(nil, ReceiverConfig{}),
		receiver(d, ReceiverConfig{Delay: time.Hour}), receiver(d, ReceiverConfig{PayloadType: 72}), zero, new(Receiver).Push(nil), new(Receiver).Read(pcm),
	} {
		if !errors.Is(err, ErrConfig) {
			t.Errorf("case %d: %v", i, err)
		}
	}

	r, err := NewReceiver(d, ReceiverConfig{PayloadType: 96})
	check(t, err)
	good := send(t, talk(t)[:320], false, SenderConfig{Redundancy: 1})[1]
	head, old, fresh := good[:12], good[12:29], good[29:]
	bad := [][]byte{
		slices.Concat([]byte{0x40}, good[1:]), slices.Concat([]byte{0x80, 97}, good[2:]), slices.Concat(head, fresh, old), slices.Concat(head, []byte{6}),
		slices.Concat(head, bytes.Repeat(fresh, 11)), slices.Concat(head, bytes.Repeat(old, 11), fresh),
	}
	for length := range len(good) {
		bad = append(bad, good[:length])
	}
	for _, packet := range bad {
		if err := r.Push(packet); !errors.Is(err, ErrPacket) {
			t.Errorf("%x: %v", packet, err)
		}
	}
	if check(t, r.Push(good)); !errors.Is(r.Read(pcm[1:]), codec.ErrSamples) || r.Stats() != (Stats{Packets: 1, Malformed: int64(len(bad))}) {
		t.Errorf("%+v", r.Stats())
	}
}

func TestWithPionsOwnPacketizer(t *testing.T) {
	pcm, e, d := talk(t), newEncoder(t, true), rtp.Depacketizer(new(Depacketizer))
	packetizer := rtp.NewPacketizer(1200, 96, 1, &Payloader{Redundancy: 1}, rtp.NewRandomSequencer(), codec.SampleRate)
	packets := make([][]byte, len(pcm)/codec.FrameSamples)
	for i := range packets {
		frame, err := e.AppendFrame(nil, pcm[i*160:][:160])
		check(t, err)
		for _, p := range packetizer.Packetize(frame, codec.FrameSamples) {
			if again, err := d.Unmarshal(p.Payload); err != nil || !bytes.Equal(again, frame) || !d.IsPartitionHead(p.Payload) || !d.IsPartitionTail(false, p.Payload) {
				t.Fatalf("%x gives %x, %v", frame, again, err)
			}
			packets[i], err = p.Marshal()
			check(t, err)
		}
	}
	packets[30] = nil
	got := testsignal.FromPCM(deliver(t, newReceiver(t), packets, perfect)[4*160:])
	if snr := testsignal.FromPCM(direct(t, pcm, true)).SNR(got); snr < 40 {
		t.Errorf("%.0f dB", snr)
	}
	tight := Payloader{Redundancy: 5}
	tight.Payload(99, make([]byte, 16))
	if sizes := fmt.Sprint(len(tight.Payload(33, make([]byte, 16))[0]), tight.Payload(16, make([]byte, 16)), tight.Payload(99, make([]byte, 17))); sizes != "17 [] []" {
		t.Error(sizes)
	}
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
		if before.Decoded+before.Recovered+before.Concealed+before.Paused+before.Inserted != reads || before.Strays < 0 {
			t.Fatalf("%d reads: %+v", reads, before)
		}
		if deliver(t, r, good, perfect); r.Stats().Decoded < before.Decoded+40 {
			t.Fatalf("%+v, then %+v", before, r.Stats())
		}
	})
}
