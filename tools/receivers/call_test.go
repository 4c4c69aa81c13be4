package receivers

import (
	"cmp"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// Times are in ms.
const frameTime, second, callTime = 20, 1000, 20 * second

// A packet is an RTP packet on its way.
type packet struct {
	rtp.Packet
	spoken int // when its first new frame was spoken
	time   int // when it comes
}

// A voice says what a sender sends.
type voice struct {
	talker, packetTime, redundancy int
	dtx                            bool
}

// A recording is what a voice has sent.
type recording struct {
	packets []packet
	speech  map[string]int // when each frame of speech was spoken
}

// A studio makes each recording once.
type studio struct {
	t          *testing.T
	recordings map[voice]*recording
}

// sound returns a talker's sentences and pauses. Its noise makes all frames differ.
func (s *studio) sound(talker int) []int16 {
	pcm, err := wavio.ReadFile(root + "/samples/speech.wav")
	check(s.t, err)
	const samples = callTime * codec.SampleRate / second
	rng := rand.New(rand.NewSource(int64(talker)))
	var x testsignal.Signal
	for len(x) < samples {
		sentence := testsignal.FromPCM(pcm).Faster(0.85 + 0.3*rng.Float64())
		x = slices.Concat(x, sentence[:len(sentence)/(1+rng.Intn(3))], make(testsignal.Signal, rng.Intn(2*codec.SampleRate)))
	}
	return x[:samples].Plus(testsignal.Noise(samples, rng).Gain(-50)).PCM()
}

func (s *studio) record(v voice) *recording {
	if r := s.recordings[v]; r != nil {
		return r
	}
	encoder, err := codec.NewEncoder(6400, codec.EffortFast)
	check(s.t, err)
	encoder.SetDTX(v.dtx)
	sender, err := voip.NewSender(encoder, voip.SenderConfig{PacketTime: time.Duration(v.packetTime) * time.Millisecond, Redundancy: v.redundancy})
	check(s.t, err)
	r := &recording{speech: map[string]int{}}
	var first rtp.Header
	for i, pcm := range slices.Collect(slices.Chunk(s.sound(v.talker), codec.FrameSamples)) {
		data, err := sender.AppendPacket(nil, pcm)
		check(s.t, err)
		if len(data) == 0 {
			continue
		}
		p := packet{time: i * frameTime}
		check(s.t, p.Unmarshal(data))
		if r.packets == nil {
			first = p.Header
		}
		// The sender's numbers are random, and a call's must come from its seed.
		p.SequenceNumber -= first.SequenceNumber
		p.Timestamp -= first.Timestamp
		p.spoken = int(p.Timestamp) * second / codec.SampleRate
		r.packets = append(r.packets, p)

		var d voip.Depacketizer
		_, err = d.Unmarshal(p.Payload)
		check(s.t, err)
		for j, frame := range d.Frames[d.Repeats:] {
			if len(frame) > bitstream.DescriptorBytes {
				r.speech[string(frame)] = p.spoken + j*frameTime
			}
		}
	}
	s.recordings[v] = r
	return r
}

// A call is seeded traffic, and the settings of its receiver.
type call struct {
	*rand.Rand
	studio *studio
	voice
	delay, maxDelay int
	kinds           []string
	held            int // the delay of a stall and a backlog that the default MaxDelay allows

	packets []packet
	speech  map[string]int // the frames that are to be heard, and when each was spoken
	rules   []string       // those that mean to leave frames out, or to play them twice
	// They may leave out excusedFirst frames that the first receiver played, and excusedLater that a later one did.
	excusedFirst, excusedLater int
	excusedReplays             int // frames that they may play twice
}

func (c *call) excuse(rule string, first, later int) {
	c.rules = append(c.rules, rule)
	c.excusedFirst += first
	c.excusedLater += later
}

func (c *call) has(trouble string) bool { return slices.Contains(c.kinds, trouble) }

// newCall makes the call of a seed. It has one, two or three kinds of trouble.
func newCall(s *studio, seed int) *call {
	c := &call{Rand: rand.New(rand.NewSource(int64(seed))), studio: s}
	c.voice = voice{c.Intn(2), c.oneOf(20, 20, 20, 40, 60, 100), c.oneOf(0, 0, 1, 3), c.Intn(2) == 0}
	c.delay = c.oneOf(0, 0, 0, 40, 40, 200)
	r := s.record(c.voice)
	c.packets, c.speech = c.numbered(r.packets, 1), r.speech

	chosen := []int{seed % len(troubles), c.Intn(len(troubles)), c.Intn(len(troubles))}[:1+c.Intn(3)]
	for i, trouble := range troubles {
		if slices.Contains(chosen, i) {
			c.kinds = append(c.kinds, trouble.name)
			trouble.make(c)
			slices.SortStableFunc(c.packets, func(a, b packet) int { return cmp.Compare(a.time, b.time) })
		}
	}
	return c
}

func (c *call) String() string {
	return fmt.Sprintf("%s; %+v, Delay %d, MaxDelay %d; excused by %q", strings.Join(c.kinds, ", "), c.voice, c.delay, c.maxDelay, c.rules)
}

func (c *call) oneOf(values ...int) int   { return values[c.Intn(len(values))] }
func (c *call) between(low, high int) int { return low + c.Intn(high-low+1) }
func (c *call) chance(percent int) bool   { return c.Intn(100) < percent }

// moment returns a time well inside the call.
func (c *call) moment() int { return c.between(2*second, callTime-6*second) }

// numbered returns a copy of the packets, under an SSRC and random first numbers.
func (c *call) numbered(packets []packet, ssrc uint32) []packet {
	sequence, timestamp := uint16(c.Uint32()), c.Uint32()
	packets = slices.Clone(packets)
	for i := range packets {
		packets[i].SSRC = ssrc
		packets[i].SequenceNumber += sequence
		packets[i].Timestamp += timestamp
	}
	return packets
}

// change changes the packets that were spoken from a time on.
func (c *call) change(from int, f func(p *packet)) {
	for i := range c.packets {
		if c.packets[i].spoken >= from {
			f(&c.packets[i])
		}
	}
}

// script reads every 20 ms, until all that has come can have been played.
func (c *call) script(t *testing.T) script {
	const tail = 12 * second
	s := script{Delay: time.Duration(c.delay) * time.Millisecond, MaxDelay: time.Duration(c.maxDelay) * time.Millisecond}
	begin, end := c.packets[0].time, c.packets[len(c.packets)-1].time
	s.Reads = make([][][]byte, (end-begin+tail)/frameTime)
	phase := c.Intn(frameTime)
	for _, p := range c.packets {
		data, err := p.Marshal()
		check(t, err)
		read := (p.time - begin + phase) / frameTime
		s.Reads[read] = append(s.Reads[read], data)
	}
	return s
}
