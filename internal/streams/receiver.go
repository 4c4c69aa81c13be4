package streams

import (
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/internal/capture"
)

// A receiver takes the packets of a stream as they came, without their copies. It sorts them by
// their Order, takes them apart, and gives their frames to a timeline.
type receiver struct {
	timeline
	// readings holds the reading of each payload type. Packets of any other type are a pause in this codec.
	readings map[uint8]*reading
	// fromLines says that the packets are tshark's lines. There every error is told at once, with advice.
	fromLines bool
	// unnumbered says that the packets have no sequence numbers, so that a gap in their Order is no loss.
	unnumbered bool

	held      []*capture.Packet
	heldBytes int
	// due is the highest Order that was held when release was last called, and last is that of the last packet taken.
	due, last capture.Order
	offset    int64 // the bytes of the payloads that were taken
	// parsed and refused count payloads. sure says that a frame with bits has confirmed the codec.
	parsed, refused int64
	sure            bool
}

// maxHeldBytes limits the packets that wait for late ones, beside their number.
const maxHeldBytes = 16 << 20

func newReceiver(info Info, l Listener, readings map[uint8]*reading) *receiver {
	return &receiver{timeline: timeline{info: info, listener: l, notes: notes{unit: "packet"}}, readings: readings}
}

// add takes the next packet to come.
func (r *receiver) add(p *capture.Packet) error {
	at := sort.Search(len(r.held), func(i int) bool { return r.held[i].Order > p.Order })
	r.held = slices.Insert(r.held, at, p)
	r.heldBytes += len(p.Payload)
	return r.takeWhile(func(*capture.Packet) bool { return len(r.held) > capture.Window || r.heldBytes > maxHeldBytes })
}

// release passes on the packets that were already held at the call before. A live stream calls it now and then.
func (r *receiver) release() error {
	due := r.due
	if len(r.held) > 0 {
		r.due = r.held[len(r.held)-1].Order
	}
	if err := r.takeWhile(func(p *capture.Packet) bool { return p.Order <= due }); err != nil {
		return err
	}
	if len(r.held) > 0 {
		return r.emit(2 * neighbourPackets) // more is coming, and will help to measure any gap
	}
	return r.emit(0)
}

// flush passes on all that is held.
func (r *receiver) flush() error {
	if err := r.takeWhile(func(*capture.Packet) bool { return true }); err != nil {
		return err
	}
	return r.emit(0)
}

// finish passes on all that is held, and tells what was odd.
func (r *receiver) finish() error {
	if err := r.flush(); err != nil {
		return err
	}
	r.notes.tell(r.listener)
	if !r.fromLines && r.parsed == 0 && r.refused > 0 {
		r.listener.Fault(fmt.Errorf("none of its payloads is %s", r.info.Codec.Name))
	}
	return nil
}

func (r *receiver) takeWhile(isDue func(*capture.Packet) bool) error {
	for len(r.held) > 0 && isDue(r.held[0]) {
		p := r.held[0]
		r.held = r.held[1:]
		r.heldBytes -= len(p.Payload)
		if err := r.take(p); err != nil {
			return err
		}
	}
	return nil
}

// take takes the next packet in order.
func (r *receiver) take(p *capture.Packet) error {
	if p.Order < r.last {
		r.notes.add("late", p.Number, "it comes too late to be put in its place, and is left out")
		return nil
	}
	if !r.unnumbered && r.last != 0 {
		r.missing += p.Order.MissingSince(r.last)
	}
	r.last = p.Order
	reading := r.readings[p.PayloadType]
	if reading == nil || len(p.Payload)+p.Missing == 0 {
		r.signalled = true
		return nil
	}
	parsed := reading.parsePacket(p)
	if len(parsed.frames) == 0 && p.Missing == 0 && isSignal(p.Payload) {
		r.signalled = true
		return nil
	}
	frames := r.check(p, reading, parsed)
	if len(frames) == 0 {
		r.missing++
		return nil
	}
	return r.place(p, frames)
}

// check reports what is wrong with a payload, and returns the frames to use, with their places.
func (r *receiver) check(p *capture.Packet, reading *reading, parsed payload) []Frame {
	if r.fromLines && !r.sure && parsed.quirk == lostType && !slices.ContainsFunc(parsed.frames, hasBits) {
		parsed = reading.parseAMR(p.Payload) // so far it may as well be AMR-WB
	}
	if channels := max(r.info.Channels, 1); len(parsed.frames)%channels != 0 {
		parsed = payload{err: fmt.Errorf("%w: its %d frames do not divide among %d channels", amr.ErrLength, len(parsed.frames), channels)}
	}
	r.sure = r.sure || slices.ContainsFunc(parsed.frames, hasBits)
	if parsed.quirk != "" {
		r.notes.add(string(parsed.quirk), p.Number, string(parsed.quirk))
	}
	if parsed.err != nil {
		r.report(p, reading, &parsed)
	}
	if len(parsed.frames) > 0 {
		r.parsed++
	} else {
		r.refused++
	}
	for i := range parsed.frames {
		parsed.frames[i].Line, parsed.frames[i].Offset = int(p.Number), r.offset
	}
	r.offset += int64(len(p.Payload))
	return parsed.frames
}

func hasBits(f Frame) bool { return !f.isEmpty() }

// report tells of a payload's error, which may join those of several frames.
func (r *receiver) report(p *capture.Packet, reading *reading, parsed *payload) {
	cause := strings.ReplaceAll(parsed.err.Error(), "\n", "; ")
	if errors.As(parsed.err, new(*amr.FrameError)) {
		cause = "the payload's " + cause
	}
	switch {
	case r.fromLines && parsed.isWhole():
		r.listener.Warn(fmt.Errorf("line %d: %s%s", p.Number, cause, advise(reading, p.Payload, true)))
	case r.fromLines:
		r.listener.Fault(fmt.Errorf("line %d: %s%s", p.Number, cause, advise(reading, p.Payload, false)))
	case parsed.isWhole():
		r.notes.add("invalid", p.Number, cause)
	default:
		r.notes.add("refused", p.Number, cause+"; what cannot be read counts as lost")
	}
}

// notes collects the oddities of a stream, so that each kind is told once.
type notes struct {
	// unit is what the places count: packets or lines.
	unit  string
	kinds []*note
}

type note struct {
	kind, first string
	count       int64
}

// add counts an oddity at a place. Only the first text of each kind is kept.
func (n *notes) add(kind string, place int64, text string) {
	i := slices.IndexFunc(n.kinds, func(k *note) bool { return k.kind == kind })
	if i < 0 {
		i = len(n.kinds)
		n.kinds = append(n.kinds, &note{kind: kind, first: fmt.Sprintf("%s %d: %s", n.unit, place, text)})
	}
	n.kinds[i].count++
}

func (n *notes) tell(l Listener) {
	for _, k := range n.kinds {
		if k.count > 1 {
			k.first += fmt.Sprintf(" (%d such %ss in all)", k.count, n.unit)
		}
		l.Warn(errors.New(k.first))
	}
}
