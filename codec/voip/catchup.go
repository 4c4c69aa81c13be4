package voip

import "github.com/pulsecode/pulsecode/codec"

// Times are in frames.
const (
	// quietSpeed is how many frames of quiet a read may play.
	quietSpeed = 4
	// A wait that is less than urgentExcess too long is made up in quiet, if that comes within quietPatience.
	urgentExcess, quietPatience = 3, 50
)

// spare returns the number of whole frames that the queue holds beyond the one for this read.
func (r *Receiver) spare() int64 { return int64(r.queue.Len()/codec.FrameSamples) - 1 }

// stretch makes the queue's sound longer or shorter, where the wait is not at its target.
func (r *Receiver) stretch() {
	excess := r.playout.Excess()
	if excess < 0 {
		if r.spare() == 0 {
			r.queue.Lengthen()
		}
		return
	}
	r.shortenQuiet()

	excess = r.playout.Excess() + r.spare()
	switch {
	case excess == 0:
		r.impatience = 0
	case excess >= urgentExcess:
		r.impatience = quietPatience
	default:
		r.impatience++
	}
	if r.impatience < quietPatience || r.queue.Quiet() || r.queue.NearEdge() {
		return
	}
	r.fillSpare()
	if r.spare() > 0 && !r.queue.NearEdge() {
		r.queue.Shorten()
	}
}

// shortenQuiet takes out quiet sound. That includes what is left over from pitch periods, so
// that the output is again the decoder's own frames.
func (r *Receiver) shortenQuiet() {
	for range quietSpeed - 1 {
		if !r.mayDropQuiet() {
			return
		}
		r.fillSpare()
		if r.mayDropQuiet() {
			r.queue.DropSpare()
		}
	}
}

func (r *Receiver) mayDropQuiet() bool { return r.queue.Quiet() && !r.queue.NearEdge() }

// fillSpare takes a frame early, unless one is spare already or the playout has none to give.
func (r *Receiver) fillSpare() {
	if r.spare() > 0 {
		return
	}
	turn, ok := r.playout.Early()
	if ok {
		r.queue.Push(r.player.play(turn))
	}
}
