package capture

import (
	"hash/crc32"
)

// A packet's place comes from its sequence number, which has 16 bits and wraps around. It is read as the
// nearest number with those bits: after 65535, the numbers 1 and 65533 mean 65537 and 65533.
//
// A sender may also start counting anew, under the same SSRC. That begins a new run, whose packets
// all come after those of the run before. It shows in one of two ways: the number is taken already by a
// different packet, or it is far away and the timestamp has not moved to match.

const (
	// maxMisorder is how far a sequence number can move without the timestamp to confirm it.
	maxMisorder = 100
	// maxStragglers is how many packets from the end of a run can come after the next run has begun.
	maxStragglers = 8
	// maxEarly is how far a packet can lie before the first one of its run.
	maxEarly = 3000
	// A packet lasts from minPacketTicks to maxPacketTicks, and pauses add up to maxPauseTicks.
	minPacketTicks, maxPacketTicks, maxPauseTicks = 40, 4000, 10_000_000
	// Window is the most by which a packet's Order can be below that of one that came before it.
	Window = 1 << 15
)

// An Order sorts the packets of a stream. Its high bits count the runs.
type Order int64

const runShift = 40

// MissingSince returns how many packets lie between an earlier packet and this one.
func (o Order) MissingSince(earlier Order) int64 {
	if o>>runShift != earlier>>runShift {
		return 0
	}
	return max(int64(o-earlier)-1, 0)
}

// An Orderer gives each packet of a stream its Order, and counts the packets. Its zero value is ready to use.
type Orderer struct {
	// Packets counts each packet once, and Repeated counts the further copies. Reordered counts
	// the packets that came after one with a higher sequence number.
	Packets, Repeated, Reordered int64

	// Packets of the previous run may still come for a while.
	current, previous *run
	// closed is how many packets the runs before those two should have had.
	closed int64
}

// Lost returns how many sequence numbers are missing.
func (o *Orderer) Lost() int64 { return o.closed + o.current.span() + o.previous.span() - o.Packets }

// Place sets the packet's Order. It returns false for a copy of an earlier packet.
func (o *Orderer) Place(p *Packet) bool {
	mark := markOf(p)
	for _, r := range [...]*run{o.current, o.previous} {
		switch order, verdict := r.judge(p, mark); verdict {
		case repeated:
			o.Repeated++
			return false
		case fits:
			// If the new run has one packet and the old run goes on, that packet had a damaged number. A third run keeps it in its place.
			if r == o.previous && order > r.high && o.current.span() == 1 {
				continue
			}
			if order < o.current.high {
				o.Reordered++
			}
			o.add(r, p, order, mark)
			return true
		}
	}
	order := Order(1 << (runShift - 1))
	if o.current != nil {
		order += (o.current.high>>runShift + 1) << runShift
		o.current.end = o.current.high + maxStragglers
	}
	o.closed += o.previous.span()
	o.previous, o.current = o.current, &run{low: order, high: order, pages: map[Order]*page{}}
	o.add(o.current, p, order, mark)
	return true
}

func (o *Orderer) add(r *run, p *Packet, order Order, mark uint16) {
	o.Packets++
	p.Order = order
	r.add(p, mark)
}

// close frees what is only needed to place further packets.
func (o *Orderer) close() {
	for _, r := range [...]*run{o.current, o.previous} {
		if r != nil {
			r.pages = nil
		}
	}
}

// markOf returns a checksum that tells a copy from another packet with the same sequence number. It is never 0.
func markOf(p *Packet) uint16 {
	sum := crc32.Update(p.Timestamp*0x9E3779B1, castagnoli, p.Payload)
	return max(uint16(sum^sum>>16), 1)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A run is the packets that one series of sequence numbers counts.
type run struct {
	low, high    Order
	highSequence uint16
	// end is 0 until the next run begins. Then it is the highest Order that a straggler can have.
	end Order
	// stamps holds the timestamps of the last few packets up to high, each at its Order modulo the length.
	stamps [8]uint32
	// pages holds the marks of the packets within Window of high, by Order/pageSize. A missing packet has 0.
	pages map[Order]*page
}

const pageSize = 128

type page [pageSize]uint16

type verdict int

const (
	foreign verdict = iota
	fits
	repeated
)

func (r *run) span() int64 {
	if r == nil {
		return 0
	}
	return int64(r.high-r.low) + 1
}

func (r *run) stamp(order Order) *uint32 { return &r.stamps[int(order)&(len(r.stamps)-1)] }

// judge says whether a packet belongs to the run, and where. A run that has ended takes only packets near its end.
func (r *run) judge(p *Packet, mark uint16) (Order, verdict) {
	if r == nil {
		return 0, foreign
	}
	packets, ticks := int64(int16(p.Sequence-r.highSequence)), int64(int32(p.Timestamp-*r.stamp(r.high)))
	order := r.high + Order(packets)
	if packets <= 0 {
		if page := r.pages[order/pageSize]; page != nil && page[order%pageSize] != 0 {
			// A copy that was damaged or cut on its way has another mark, but the same timestamp.
			if page[order%pageSize] == mark || -packets < int64(len(r.stamps)) && *r.stamp(order) == p.Timestamp {
				return order, repeated
			}
			return 0, foreign
		}
	}
	near, confirmed := max(packets, -packets) <= maxMisorder, agree(packets, ticks)
	switch {
	case r.end != 0 && (!near || !confirmed || order > r.end), order < r.low-maxEarly:
	case confirmed:
		return order, fits
	// A packet before the run's first is late only if its timestamp is not far ahead.
	case near && (order > r.low || ticks <= maxPacketTicks):
		return order, fits
	}
	return 0, foreign
}

// agree reports whether a step of the timestamp by ticks can go with a step of the sequence number by packets.
func agree(packets, ticks int64) bool {
	if packets < 0 {
		packets, ticks = -packets, -ticks
	}
	return ticks >= minPacketTicks*packets && ticks <= maxPacketTicks*packets+maxPauseTicks
}

func (r *run) add(p *Packet, mark uint16) {
	if p.Order >= r.high {
		for old := (r.high - Window) / pageSize; old < (p.Order-Window)/pageSize; old++ {
			delete(r.pages, old)
		}
		r.high, r.highSequence = p.Order, p.Sequence
	}
	r.low = min(r.low, p.Order)
	if r.high-p.Order < Order(len(r.stamps)) {
		*r.stamp(p.Order) = p.Timestamp
	}
	marks := r.pages[p.Order/pageSize]
	if marks == nil {
		marks = new(page)
		r.pages[p.Order/pageSize] = marks
	}
	marks[p.Order%pageSize] = mark
}
