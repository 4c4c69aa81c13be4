package amr

import (
	"bytes"
	"fmt"
)

// A file has no marks between its frames. Only the first byte of each frame, its head, tells where
// the next one starts. So after a stray or missing byte, a reader takes data for heads.
//
// About 1 random byte in 13 looks like a head: it has a type that exists, and zeros as padding. A
// chain of six, in which each head leads to the next, hardly comes about by chance. So when a head
// looks wrong, the Reader seeks the next chain. If the frames lead there by themselves, they were only
// unusual. Otherwise the bytes before the chain are damage.

const (
	chainFrames = 6
	// searchBytes is how far one search for a chain goes.
	searchBytes = 1024
	// lostFT is AMR-WB's type for a lost frame. Some programs write it in AMR too.
	lostFT = 14
)

var errLostType = fmt.Errorf("%w: %w: 14 is reserved in AMR, and is taken for a lost frame, as in AMR-WB", ErrInvalid, ErrType)

// SkipDamage makes ReadFrame find the frames again after stray or missing bytes, where it would
// otherwise misread them or stop. ReadFrame then reports the bytes that it skips by a [*FrameError]
// with [ErrLength], and the next call goes on behind them. It may look a few frames ahead.
//
// AMR-WB's type for a lost frame, 14, is then read in AMR too. ReadFrame sets dst to an untransmitted
// frame, and returns a FrameError that matches both [ErrType] and [ErrInvalid].
func (r *Reader) SkipDamage() { r.skipsDamage = true }

// skipToFrame passes over any damage at the start of the unread bytes, and returns its error.
func (r *Reader) skipToFrame(first head) error {
	if r.isUsual(first) {
		return nil
	}
	chain := r.findChain()
	if chain == 0 || r.leadsTo(chain) || r.seen[first] && (chain < 0 || chain >= r.length(first)) {
		return nil
	}
	damage := r.file.Place(nil)
	for chain < 0 {
		r.file.Skip(searchBytes)
		chain = r.findChain()
	}
	r.file.Skip(chain)
	damage.Err = fmt.Errorf("%w: the file is damaged here, or is not %v; bytes that are no whole frames are skipped: %d in all",
		ErrLength, r.header.Codec, r.file.Offset()-damage.Offset)
	return damage
}

// isUsual reports whether a head has occurred before, and the byte behind its frame has occurred
// as a head too. It does not wait for that byte, so that a live stream is not delayed.
func (r *Reader) isUsual(first head) bool {
	length := r.length(first)
	if !r.seen[first] || r.file.Buffered() <= length {
		return r.seen[first] || r.file.Frames() == 0 && r.isTidy(first)
	}
	next, _ := r.headAt(length)
	return r.seen[next]
}

// findChain returns the offset of the first chain in the unread bytes, or of the end of the file.
// It returns -1 if there is neither within searchBytes.
func (r *Reader) findChain() int {
	for at := range searchBytes {
		first, ok := r.headAt(at)
		if !ok || (at == 0 || r.mayFollowDamage(first, at)) && r.isChainAt(at) {
			return at
		}
	}
	return -1
}

// mayFollowDamage reports whether the head at an offset is likely enough to end a search. A damaged frame
// is not, because zero bytes look like such frames. A mode that is new must last for two frames.
func (r *Reader) mayFollowDamage(h head, at int) bool {
	if h.damaged() || !r.isTidy(h) {
		return r.isHeaderAt(at)
	}
	next, _ := r.headAt(at + r.length(h))
	return r.seen[h] || next == h || r.length(h) <= NBSID.FrameBytes()
}

// isChainAt reports whether a chain of frames starts at an offset. It may be shorter than chainFrames
// if it ends with the file, or at a header.
func (r *Reader) isChainAt(at int) bool {
	var last head
	for count := range chainFrames {
		h, ok := r.headAt(at)
		if !ok {
			_, whole := r.headAt(at - 1)
			return count >= chainFrames/2 || whole && r.seen[last]
		}
		if r.isHeaderAt(at) {
			return true
		}
		if !r.seen[h] && !r.isTidy(h) {
			return false
		}
		last = h
		at += r.length(h)
	}
	return true
}

// leadsTo reports whether the unread frames lead to the chain at an offset, or break off within
// their first frame. If there is no chain, it is enough that they lead on for a while.
func (r *Reader) leadsTo(chain int) bool {
	at := 0
	for count := 0; at < chain || chain < 0 && count < 2*chainFrames; count++ {
		h, _ := r.headAt(at)
		if r.length(h) == 0 {
			return false
		}
		at += r.length(h)
		if _, whole := r.headAt(at - 1); !whole {
			return count == 0 || r.isTidy(h)
		}
	}
	return at == chain || chain < 0
}

// length returns the length of the frame that a head starts, or 0 if its type is reserved.
func (r *Reader) length(h head) int {
	if h.ft() == lostFT {
		return 1
	}
	return Type(typesPerCodec*int(r.header.Codec) + h.ft()).FrameBytes()
}

func (r *Reader) isTidy(h head) bool { return h.padding() == 0 && r.length(h) > 0 }

// headAt returns the unread byte at an offset, unless the file ends before it. A failure to read
// counts as the end here, and shows at the next Peek.
func (r *Reader) headAt(at int) (h head, ok bool) {
	data, _ := r.file.Peek(at + 1)
	if len(data) <= at {
		return 0, false
	}
	return head(data[at]), true
}

func (r *Reader) isHeaderAt(at int) bool {
	if h, _ := r.headAt(at); byte(h) != magicStart[0] {
		return false
	}
	data, _ := r.file.Peek(at + len(magicStart))
	return bytes.HasPrefix(data[min(at, len(data)):], []byte(magicStart))
}
