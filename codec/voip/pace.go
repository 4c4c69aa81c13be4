package voip

const (
	// The packets' waits are judged after so many reads, once there are so many packets.
	paceReads, pacePackets = 100, 12
	// patience is how many reads a correction waits for a quiet frame.
	patience = 50
	// breather is how many reads lie between two corrections in a sound.
	breather = 5
)

// A pace keeps the delay near its setting while the two clocks drift apart. It looks at how long
// the packets have to wait, in frames, and now and then adds or leaves out one frame.
type pace struct {
	reads, packets    int
	shortest, longest int64
	owed              int64 // frames to leave out or, if negative, to add
	waited            int   // reads since they became due
}

type correction int

const (
	none correction = iota
	wait
	hurry
)

// note takes the wait of a packet.
func (p *pace) note(frames int64) {
	if p.packets++; p.packets == 1 {
		p.shortest, p.longest = frames, frames
	}
	p.shortest, p.longest = min(p.shortest, frames), max(p.longest, frames)
}

// tick takes a read, and returns the correction to make in it.
func (p *pace) tick(delay int64, quiet bool) correction {
	if p.owed != 0 {
		return p.pay(quiet)
	}
	if p.reads++; p.reads < paceReads || p.packets < pacePackets {
		return none
	}
	// A frame's difference may be jitter or rounding, unless it leaves no time to spare.
	switch {
	case p.shortest > delay && p.longest > delay+1:
		*p = pace{owed: p.shortest - delay}
	case p.longest < delay-1 || p.longest < delay && p.shortest <= 0:
		*p = pace{owed: p.longest - delay}
	default:
		*p = pace{}
	}
	return none
}

func (p *pace) pay(quiet bool) correction {
	if p.waited++; !quiet && (p.waited < patience || p.waited%breather != 0) {
		return none
	}
	// The waits so far no longer hold.
	if p.packets = 0; p.owed > 0 {
		p.owed--
		return hurry
	}
	p.owed++
	return wait
}
