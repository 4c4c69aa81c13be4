package playout

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/rand"
	"slices"
	"testing"
)

// This file simulates calls. No codec is needed: a frame's bytes are its number.

const (
	second = 50
	// These are the bounds of the wait, unless a test has others.
	rest, longest, farthest = 4, 50, 504
)

// A packet is a Packet on its way.
type packet struct {
	Packet
	frame   int // the number of its first new frame
	read    int // the first read after it has come
	foreign bool
}

// A sender makes one kind of traffic.
type sender struct {
	packetTime, redundancy int
	dtx                    bool
	*rand.Rand
}

// plain returns a sender of single frames, without DTX or redundancy.
func plain() sender { return sender{packetTime: 1, Rand: rand.New(rand.NewSource(1))} }

// variants runs a test with every mix of DTX, redundancy and long packets, and several seeds for each.
func variants(t *testing.T, test func(t *testing.T, s sender)) {
	seeds, packetTimes, redundancies := 3, []int{1, 2, 3, 5}, []int{0, 1, 3}
	if testing.Short() {
		seeds, packetTimes, redundancies = 1, []int{1, 3}, []int{0, 3}
	}
	for _, packetTime := range packetTimes {
		for _, redundancy := range redundancies {
			for seed := range 2 * seeds {
				s := sender{packetTime, redundancy, seed >= seeds, rand.New(rand.NewSource(int64(seed + 100*redundancy + 1000*packetTime)))}
				t.Run(fmt.Sprintf("time %d, redundancy %d, DTX %v, seed %d", packetTime, redundancy, s.dtx, seed), func(t *testing.T) { test(t, s) })
			}
		}
	}
}

// between returns a random number from low to high.
func (s sender) between(low, high int) int { return low + s.Intn(high-low+1) }

func frameBytes(number, length int) []byte {
	data := make([]byte, length)
	binary.BigEndian.PutUint32(data, uint32(number))
	return data
}

// talk returns the frames with the numbers from one to another: speech or, with DTX, speech and pauses by turns.
func (s sender) talk(from, to int) (frames [][]byte) {
	for len(frames) < to-from {
		for range s.between(second/2, 3*second) {
			frames = append(frames, frameBytes(from+len(frames), 16))
		}
		if s.dtx {
			frames = append(frames, pause(from+len(frames), s.between(2, 3*second))...)
		}
	}
	return frames[:to-from]
}

// pause returns the frames of a pause of some length, from a number on.
func pause(from, length int) [][]byte {
	frames := make([][]byte, length)
	for i := range frames {
		if i == 0 || i%25 == 1 {
			frames[i] = frameBytes(from+i, 8)
		}
	}
	return frames
}

// send returns the packets of the frames from one number to another, under random first numbers.
// Each comes as soon as it is full.
func (s sender) send(from, to int) []packet { return s.pack(from, s.talk(from, to)) }

func (s sender) pack(from int, frames [][]byte) (packets []packet) {
	sequence, timestamp := uint16(s.Uint32()), s.Uint32()
	for i := 0; i < len(frames); i++ {
		if frames[i] == nil {
			continue
		}
		repeats, end := min(s.redundancy, i), min(i+s.packetTime, len(frames))
		for frames[end-1] == nil {
			end--
		}
		p := Packet{SSRC: 1, Timestamp: timestamp + uint32(160*i), Sequence: sequence, Frames: frames[i-repeats : end], Repeats: repeats}
		p.Checksum = crc32.ChecksumIEEE(slices.Concat(p.Frames...))
		packets = append(packets, packet{Packet: p, frame: from + i, read: from + i + s.packetTime - 1})
		sequence++
		i += s.packetTime - 1
	}
	return packets
}

// change returns a copy of the packets, in which those from one frame on are changed.
func change(packets []packet, from int, f func(p *packet)) []packet {
	packets = slices.Clone(packets)
	for i := range packets {
		if packets[i].frame >= from {
			f(&packets[i])
		}
	}
	return packets
}

// jittered delays each packet but the first by up to most reads.
func (s sender) jittered(packets []packet, most int) []packet {
	return change(packets, packets[0].frame+1, func(p *packet) { p.read += s.between(0, most) })
}

// inOrder holds each packet back until those before it have come.
func inOrder(packets []packet) []packet {
	last := 0
	return change(packets, 0, func(p *packet) {
		p.read = max(p.read, last)
		last = p.read
	})
}

// stalled holds the packets up from one read to another. They then drain at speed times real time.
func stalled(packets []packet, from, to, speed int) []packet {
	return change(packets, 0, func(p *packet) {
		if p.read >= from {
			p.read = max(p.read, to+(p.read-from)/speed)
		}
	})
}

// without loses the packets from one frame to another.
func without(packets []packet, from, to int) []packet {
	return slices.DeleteFunc(slices.Clone(packets), func(p packet) bool { return p.frame >= from && p.frame < to })
}

// A call is what a listener got.
type call struct {
	Counts
	heard map[int]int // the read of each frame
	order []int       // the frames as they were heard
	kinds []Kind      // of each read
	waits []int64     // after each read
}

// play has the bounds of a Receiver with the default settings.
func play(packets []packet) *call { return playUnder(Bounds{rest, longest, farthest}, packets) }

// playWithin has the bounds of a Receiver whose MaxDelay is set.
func playWithin(least, most int64, packets []packet) *call {
	return playUnder(Bounds{least, most, most}, packets)
}

// playUnder plays the packets until three seconds after the last, and until no frame is left. Like the
// real listener, it makes the sound longer or shorter by a frame in every fourth read.
func playUnder(bounds Bounds, packets []packet) *call {
	packets = slices.Clone(packets)
	slices.SortStableFunc(packets, func(a, b packet) int { return cmp.Compare(a.read, b.read) })
	p, c := New(bounds), &call{heard: map[int]int{}}
	end := packets[len(packets)-1].read + 3*second
	for now := 0; now < end || p.current.due <= p.current.last; now++ {
		for ; len(packets) > 0 && packets[0].read <= now; packets = packets[1:] {
			if next := &packets[0]; next.foreign {
				p.PushForeign(next.SSRC, next.Sequence)
			} else {
				p.Push(&next.Packet)
			}
		}
		c.read(p, now)
	}
	c.Counts = p.Counts
	return c
}

func (c *call) read(p *Playout, now int) {
	mayStretch := now%4 == 0
	turn := Turn{Kind: Inserted}
	if mayStretch && p.Excess() < 0 {
		p.Hold()
	} else {
		turn = p.Next()
		for turn.Kind == Discarded {
			turn = p.Next()
		}
		c.hear(turn, now)
	}
	if mayStretch {
		early, _ := p.Early()
		c.hear(early, now)
	}
	c.kinds, c.waits = append(c.kinds, turn.Kind), append(c.waits, p.Wait(0))
}

func (c *call) hear(turn Turn, now int) {
	if turn.Frame.Length > 0 {
		number := int(binary.BigEndian.Uint32(turn.Frame.Bytes()))
		c.heard[number], c.order = now, append(c.order, number)
	}
}

// speech returns the numbers of the new frames of speech in the packets.
func speech(packets []packet) (numbers []int) {
	for _, p := range packets {
		for i, data := range p.Frames[p.Repeats:] {
			if len(data) > 8 {
				numbers = append(numbers, p.frame+i)
			}
		}
	}
	return numbers
}

// unheard returns the frames of speech in the packets that were not heard.
func (c *call) unheard(packets []packet) []int {
	return slices.DeleteFunc(speech(packets), func(number int) bool {
		_, ok := c.heard[number]
		return ok
	})
}

// count returns the number of turns of a kind from one read to another.
func (c *call) count(kind Kind, from, to int) (n int) {
	for _, k := range c.kinds[from:to] {
		if k == kind {
			n++
		}
	}
	return n
}

// wantHeard fails unless the frames were heard in order and once each, and all speech in the
// packets. It allows but frames to be missing.
func (c *call) wantHeard(t *testing.T, packets []packet, but int) {
	t.Helper()
	if !slices.IsSorted(c.order) || len(c.order) != len(c.heard) {
		t.Errorf("the frames are out of order: %v", c.order)
	}
	if unheard := c.unheard(packets); len(unheard) > but {
		t.Errorf("%d frames are not heard: %v; %+v", len(unheard), unheard, c.Counts)
	}
}

// wantDelay fails unless the speech in the packets was heard from low to high reads after its number.
func (c *call) wantDelay(t *testing.T, packets []packet, low, high int) {
	t.Helper()
	for _, number := range speech(packets) {
		if read, ok := c.heard[number]; !ok || read-number < low || read-number > high {
			t.Errorf("frame %d: heard %v, with a delay of %d, want %d to %d; %+v", number, ok, read-number, low, high, c.Counts)
			return
		}
	}
}

func (c *call) wantCounts(t *testing.T, want Counts) {
	t.Helper()
	if c.Counts != want {
		t.Errorf("%+v, want %+v", c.Counts, want)
	}
}

// delay is that of a frame from its number on a perfect network, at rest.
func (s sender) delay() int { return s.packetTime - 1 + rest }

// since returns the packets from one frame on.
func since(packets []packet, frame int) []packet { return without(packets, 0, frame) }
