package receivers

import (
	"cmp"
	"slices"

	"github.com/pulsecode/pulsecode/codec"
)

// troubles lists what can go wrong in a call, in the order in which it happens to a packet: in
// the sender, on the network, and in the program that reads.
var troubles = []struct {
	name string
	make func(*call)
}{
	{"odd timestamps", oddTimestamps},
	{"wall-clock timestamps", wallClock},
	{"a jump in time", jump},
	{"DTMF events", events},
	{"a restart", restart},
	{"a transfer", transfer},
	{"talk spurts", talkSpurts},
	{"push-to-talk", pushToTalk},
	{"sentences at once", sentences},
	{"a wrong clock", wrongClock},
	{"a second source", secondSource},
	{"loss", loss},
	{"an outage", outage},
	{"jitter", jitter},
	{"another route", route},
	{"early packets", early},
	{"stragglers", stragglers},
	{"late copies", copies},
	{"a stall", stall},
	{"stalls that keep coming", stalls},
	{"a backlog", backlog},
	{"a reader in bursts", bursts},
	{"a MaxDelay", bounded},
}

// These rules mean to leave frames out. The first receiver had none of them.
const (
	backlogRule  = "a delay beyond MaxDelay is discarded once packets keep coming in real time"
	maxDelayRule = "a MaxDelay that is set bounds every wait, also for bursts and for a sender that runs ahead"
	rivalRule    = "a source that has run beside another waits until that one has ended"
)

// restartRule means to play frames twice. Nothing tells such copies from a sender that has restarted.
const restartRule = "a stream that is repeated from its start, while it is silent itself, is heard again"

func samples(ms int) uint32 { return uint32(ms * codec.SampleRate / second) }

func oddTimestamps(c *call) {
	for range c.between(1, 6) {
		i := c.between(1, len(c.packets)-1)
		c.packets[i].Timestamp += samples(c.oneOf(-c.packetTime, -c.packetTime, 20, 100, -400, 3600*second))
	}
}

func wallClock(c *call) {
	spread := c.oneOf(1, 24, 56)
	c.change(0, func(p *packet) { p.Timestamp += uint32(c.between(-spread, spread)) })
}

func jump(c *call) {
	step := samples(c.oneOf(-3600*second, -second, -100, 7, 200, 2*second, 3600*second))
	c.change(c.moment(), func(p *packet) { p.Timestamp += step })
}

// events puts telephone events in the place of the sound, three for each packet.
func events(c *call) {
	from := c.moment()
	to := from + c.between(100, second)
	var all []packet
	var added uint16
	for _, p := range c.packets {
		p.SequenceNumber += added
		if p.spoken >= from && p.spoken < to {
			p.PayloadType, p.Payload = 101, []byte{5, 10, 0, 160}
			for range 2 {
				all = append(all, p)
				p.SequenceNumber++
				added++
			}
		}
		all = append(all, p)
	}
	c.packets = all
}

// split returns the packets that were spoken before a moment, and the rest.
func (c *call) split() (before, after []packet) {
	moment := c.moment()
	at := slices.IndexFunc(c.packets, func(p packet) bool { return p.spoken >= moment })
	return c.packets[:at], c.packets[at:]
}

// restart starts the numbers again, at random or from the same first ones.
func restart(c *call) {
	before, after := c.split()
	if c.chance(50) {
		c.packets = slices.Concat(before, c.numbered(after, 1))
		return
	}
	sequence, timestamp := after[0].SequenceNumber-before[0].SequenceNumber, after[0].Timestamp-before[0].Timestamp
	c.change(after[0].spoken, func(p *packet) {
		p.SequenceNumber -= sequence
		p.Timestamp -= timestamp
	})
}

// transfer goes over to a new SSRC. The old one may go on with comfort noise.
func transfer(c *call) {
	before, after := c.split()
	c.packets = slices.Concat(before, c.numbered(after, 2))
	noise := before[len(before)-1]
	noise.PayloadType, noise.Payload = 13, []byte{60}
	for range c.oneOf(0, 25) {
		noise.SequenceNumber++
		noise.time += 200
		c.packets = append(c.packets, noise)
	}
}

// eachSentence calls f for the packets of each stretch of some length.
func (c *call) eachSentence(length int, f func(sentence []packet)) {
	for rest := c.packets; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(p packet) bool { return p.time >= rest[0].time+length })
		if end < 0 {
			end = len(rest)
		}
		f(rest[:end])
		rest = rest[end:]
	}
}

// takeBreaks puts a break after each sentence. The timestamps run on through it, or stand still.
func (c *call) takeBreaks(length, speed int, runOn bool) {
	behind := 0
	c.eachSentence(length, func(sentence []packet) {
		start := sentence[0].time
		for i := range sentence {
			p := &sentence[i]
			p.time = start + behind + (p.time-start)/speed
			if runOn {
				p.Timestamp += samples(behind)
			}
		}
		behind += frameTime * c.between(0, 100)
	})
}

func (c *call) takesBreaks() bool {
	return c.has("talk spurts") || c.has("push-to-talk") || c.has("sentences at once")
}

func talkSpurts(c *call) { c.takeBreaks(c.between(500, 4*second), 1, false) }
func pushToTalk(c *call) { c.takeBreaks(c.between(500, 4*second), 1, true) }
func sentences(c *call) {
	c.takeBreaks(c.between(second, 8*second), c.oneOf(2, 4, 10, 1000), c.chance(50))
}

func wrongClock(c *call) {
	perMille := c.oneOf(950, 998, 1002, 1050, 1050, 1100)
	c.change(0, func(p *packet) { p.time = p.time * perMille / 1000 })
}

// secondSource adds a talker who is not to be heard.
func secondSource(c *call) {
	other := c.voice
	other.talker, other.dtx = 2, c.chance(50)
	// The first receiver changed sources at once. Today a source may wait for 2.3 s.
	if c.has("sentences at once") || c.has("a transfer") {
		c.excuse(rivalRule, 2300/frameTime, 0)
	}
	start, end := c.moment(), c.packets[len(c.packets)-1].time
	for _, p := range c.numbered(c.studio.record(other).packets, 3) {
		p.time += start
		if p.time < end {
			c.packets = append(c.packets, p)
		}
	}
}

func loss(c *call) {
	percent, stays, lost := c.oneOf(2, 5, 20), c.oneOf(0, 50), false
	c.packets = slices.DeleteFunc(c.packets, func(packet) bool {
		lost = c.chance(percent) || lost && c.chance(stays)
		return lost
	})
}

func outage(c *call) {
	from, length := c.moment(), c.between(200, 4*second)
	c.packets = slices.DeleteFunc(c.packets, func(p packet) bool { return p.time >= from && p.time < from+length })
}

// jitter delays each packet. Some networks keep the order.
func jitter(c *call) {
	most, keepsOrder, last := c.oneOf(20, 40, 80, 150, 400), c.chance(50), 0
	c.change(0, func(p *packet) {
		p.time += c.between(0, most)
		if keepsOrder {
			p.time = max(p.time, last)
		}
		last = p.time
	})
}

func route(c *call) {
	step := c.oneOf(-500, -100, 60, 150, 700)
	c.change(c.moment(), func(p *packet) { p.time += step })
}

// shiftSome moves a share of the packets in time.
func (c *call) shiftSome(percent, step int) {
	c.change(frameTime, func(p *packet) {
		if c.chance(percent) {
			p.time += step
		}
	})
}

func early(c *call)      { c.shiftSome(c.oneOf(3, 10, 25), -c.oneOf(60, 100, 300)) }
func stragglers(c *call) { c.shiftSome(c.oneOf(2, 15), c.oneOf(160, 400, 800, 1500, 3000)) }

func copies(c *call) {
	lag := c.oneOf(0, 100, 700, 2*second, 5*second)
	if c.takesBreaks() {
		c.excuse(restartRule, 0, 0)
		c.excusedReplays = lag / frameTime
	}
	for _, p := range c.packets {
		p.time += lag
		c.packets = append(c.packets, p)
	}
}

// hold holds the packets up from a time on, for a length. They then drain at a speed, in times real time.
func (c *call) hold(from, length, speed int) {
	c.change(0, func(p *packet) {
		if p.time >= from {
			p.time = max(p.time, from+length+(p.time-from)/speed)
		}
	})
}

// provingFrames is how long today's receiver takes to see that packets go on in real time.
const provingFrames = 25

// heldUp excuses what a delay of some length has beyond the default MaxDelay. Every release
// since the first discards that too, but begins to catch up sooner.
func (c *call) heldUp(length int) {
	c.held += min(length, second)
	if length > second {
		c.excuse(backlogRule, (length-second)/frameTime, provingFrames)
	}
}

func stall(c *call) {
	length := c.oneOf(200, 500, 900, 2*second, 4*second)
	c.hold(c.moment(), length, c.oneOf(2, 5, 1000))
	c.heldUp(length)
}

func stalls(c *call) {
	length, period := c.oneOf(120, 300, 450), c.oneOf(600, second, 3*second)
	for from := c.Intn(period); from < c.packets[len(c.packets)-1].time; from += period {
		c.hold(from, length, 1000)
	}
}

func backlog(c *call) {
	length := c.oneOf(300, 900, 3*second)
	c.hold(c.packets[0].time, length, 1000)
	c.heldUp(length)
}

// bursts is a sound card that takes many frames at a time. To the receiver, the packets come in bursts.
func bursts(c *call) {
	period := c.oneOf(64, 128, 200, 256, 500)
	c.change(0, func(p *packet) { p.time = (p.time + second + period - 1) / period * period })
}

func bounded(c *call) {
	c.maxDelay = cmp.Or(c.delay, 80) + c.oneOf(0, 0, 100, second)
	switch {
	case c.has("sentences at once"):
		c.excuse(maxDelayRule, len(c.speech), len(c.speech))
	case c.has("a reader in bursts"):
		c.excuse(maxDelayRule, len(c.speech), provingFrames)
	case c.has("jitter") || c.has("early packets") || c.has("stragglers") || c.has("stalls that keep coming"):
		// The first receiver could stay with the latest packets, however long the others then waited.
		c.excuse(maxDelayRule, len(c.speech), 0)
	case c.held > 0:
		c.excuse(maxDelayRule, c.held/frameTime, 0)
	}
}
