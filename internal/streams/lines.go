package streams

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/internal/capture"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// openLines opens what tshark -T fields prints: on each line a payload, and perhaps its timestamp and its sequence number.
func openLines(in *Input) *Part {
	options := in.Options
	if options.Packing == nil {
		options.Packing = new(amr.Packing)
	}
	named := options.readings()[0]
	return &Part{named.info(), func(l Listener) error {
		r := &lineReader{receiver: newReceiver(named.info(), l, map[uint8]*reading{0: named}), seed: maphash.MakeSeed(), seen: map[lineKey]int64{}}
		r.fromLines, r.notes.unit = true, "line"
		if in.Pipe != nil {
			in.Pipe.onWait = func() error { return cmp.Or(r.settle(), r.release()) }
		}
		// A line that is no packet ends the reading, but the frames before it still come out.
		err := textio.Lines(in.Reader, r.readLine)
		if !r.failed {
			err = cmp.Or(r.settle(), r.finish(), err)
		}
		if err == nil && r.offset == 0 {
			l.Warn(errors.New("there are no payloads; does the filter match the capture's RTP?"))
		}
		return err
	}}
}

// A lineReader gives the packets of the lines their Order, and drops their copies.
type lineReader struct {
	*receiver
	columns columns
	// undecided holds the rows that wait until it is known which column has the sequence numbers.
	undecided []row

	bySequence  capture.Orderer
	byTimestamp stampOrderer
	// seen has the line of each recent packet.
	seen map[lineKey]int64
	seed maphash.Seed
	// failed says that the listener has returned an error.
	failed bool
}

type lineKey struct {
	numbers [2]uint32
	payload uint64
}

func (r *lineReader) readLine(number int, line string) error {
	rows, err := r.columns.parse(line)
	if err != nil {
		return err
	}
	for _, row := range rows {
		row.line = int64(number)
		r.undecided = append(r.undecided, row)
		if !r.columns.decide(&r.undecided[0], &row) && len(r.undecided) < capture.Window {
			continue
		}
		if err := r.settle(); err != nil {
			r.failed = true
			return err
		}
	}
	return nil
}

// settle takes the rows that wait.
func (r *lineReader) settle() error {
	for _, row := range r.undecided {
		if err := r.takeRow(&row); err != nil {
			return err
		}
	}
	r.undecided = r.undecided[:0]
	return nil
}

func (r *lineReader) takeRow(row *row) error {
	p := &capture.Packet{Number: row.line, Payload: row.payload}
	if row.count == 0 {
		if err := r.flush(); err != nil {
			return err
		}
		return r.passUntimed(r.check(p, r.readings[0], r.readings[0].parse(p.Payload)))
	}
	key := lineKey{row.numbers, maphash.Bytes(r.seed, row.payload)}
	if original, repeated := r.seen[key]; repeated {
		r.notes.add("copy", row.line, fmt.Sprintf("it is a copy of line %d, and is left out", original))
		return nil
	}
	if len(r.seen) == 4*capture.Window {
		clear(r.seen)
	}
	r.seen[key] = row.line

	if unnumbered := row.count == 1; unnumbered != r.unnumbered { // the two kinds of Order do not compare
		if err := r.flush(); err != nil {
			return err
		}
		r.unnumbered, r.last, r.due = unnumbered, 0, 0
	}
	p.Timestamp, p.Sequence = r.columns.numbersOf(row)
	if r.unnumbered {
		p.Order = r.byTimestamp.place(p, r.info.Codec)
	} else if !r.bySequence.Place(p) {
		r.notes.add("copy", row.line, "it is a copy of an earlier line, and is left out")
		return nil
	}
	return r.add(p)
}

// A stampOrderer gives an Order to packets that have only timestamps. A packet whose timestamp goes back
// is late if it fits into a gap of the recent past. Otherwise the clock has jumped, and the packet starts a new run.
type stampOrderer struct {
	low, high capture.Order
	highStamp uint32
	taken     map[capture.Order]bool
}

func (o *stampOrderer) place(p *capture.Packet, codec *Codec) capture.Order {
	const lateSeconds, earlySeconds = 10, 2
	// runGap keeps the late packets of a run behind all packets of the run before.
	const runGap = 1 << 32
	second, back := int64(codec.clockRate()), int64(int32(o.highStamp-p.Timestamp))
	order := o.high - capture.Order(back)
	offGrid := min(back%codec.ticks, codec.ticks-back%codec.ticks)
	switch {
	case o.taken != nil && isSignal(p.Payload) && back > 0 && o.taken[order]:
		return o.high // DTMF keeps the timestamp of its start
	case o.taken == nil, back > 0 && (back > lateSeconds*second || o.taken[order] || offGrid > codec.ticks/8 || int64(o.low-order) > earlySeconds*second):
		order = o.high + runGap
		o.low, o.taken = order, map[capture.Order]bool{}
	case len(o.taken) == 4*capture.Window:
		clear(o.taken)
	}
	o.taken[order] = true
	o.low = min(o.low, order)
	if order >= o.high {
		o.high, o.highStamp = order, p.Timestamp
	}
	return order
}

// advise returns what to add to the error of a line's payload: which other packing or codec would read it.
// That serves invalid frames too. An octet-aligned frame at 4.75 kbit/s has the right length for the
// other packing, where it looks damaged.
func advise(asked *reading, data []byte, parsed bool) string {
	if !asked.codec.IsAMR() {
		return ""
	}
	flags := map[amr.Packing]string{amr.BandwidthEfficient: "without --octet-align", amr.OctetAligned: "--octet-align"}
	for _, codec := range []*Codec{asked.codec, AMR, AMRWB} {
		for _, packing := range []amr.Packing{amr.BandwidthEfficient, amr.OctetAligned} {
			if other := (&reading{codec: codec, packing: packing}); other.parseAMR(data).err == nil {
				return fmt.Sprintf("; the payload fits %v %s: give --format %s-rtp %s", packing, codec.Name, codec.key, flags[packing])
			}
		}
	}
	switch {
	case parsed:
		return ""
	case asked.parseStored(data).err == nil:
		return fmt.Sprintf("; %s; inspect reads that from the capture itself", fileFrames)
	}
	return "; it fits neither packing, so it may be no AMR, or have CRCs or interleaving, which are not supported"
}
