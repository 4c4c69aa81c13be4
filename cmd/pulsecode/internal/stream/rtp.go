package stream

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// maxPayload is more than a UDP packet holds.
const maxPayload = 1 << 16

// A packet is one line of what tshark -T fields -e rtp.timestamp -e rtp.payload prints.
type packet struct {
	line      int
	timestamp *uint32 // nil if the line has none
	payload   []byte
}

// A packetReader turns packets into frames.
type packetReader struct {
	payloadKind
	listener       Listener
	clock          clock
	last           packet
	frames, offset int64
}

// readPayloads stops at a line that is no packet, but goes on behind a payload that does not parse.
func readPayloads(r io.Reader, kind payloadKind, l Listener) error {
	l.Start(Info{Codec: kind.codec, Container: kind.container, RTP: true})
	reader := packetReader{payloadKind: kind, listener: l}
	err := textio.Lines(r, func(number int, line string) error {
		p, err := parsePacket(line, reader.last.timestamp != nil)
		if err != nil || len(p.payload) == 0 {
			return err
		}
		p.line = number
		return reader.read(p)
	})
	if err == nil && reader.offset == 0 {
		l.Warn(errors.New("there are no payloads; does the filter match the capture's RTP?"))
	}
	return err
}

// parsePacket gives no payload for tshark's heading, nor for a packet that has only a timestamp.
// That could be a short payload of digits, so a tab must follow it, or the line before must be timed.
func parsePacket(line string, timed bool) (p packet, err error) {
	fields := textio.Fields(line)
	if len(fields) == 0 || strings.EqualFold(fields[len(fields)-1], "rtp.payload") {
		return p, nil
	}
	timestamp, err := strconv.ParseUint(strings.TrimSuffix(fields[0], ".0"), 10, 32)
	switch {
	case len(fields) > 2:
		return p, fmt.Errorf("it has %d values; want a payload without spaces, and before it at most the RTP timestamp", len(fields))
	case len(fields) == 2 && err != nil:
		return p, fmt.Errorf("%.40q is not an RTP timestamp, a whole number below 2^32", fields[0])
	case len(fields) == 2:
		ticks := uint32(timestamp)
		p.timestamp = &ticks
	case err == nil && (timed || strings.HasSuffix(line, "\t")):
		return p, nil
	}
	digits := fields[len(fields)-1]
	p.payload, err = hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
	switch {
	case err != nil:
		return p, fmt.Errorf("%.40q is not a payload, with two hexadecimal digits for each byte", digits)
	case len(p.payload) > maxPayload:
		return p, fmt.Errorf("the payload has %d bytes, more than a packet holds", len(p.payload))
	}
	return p, nil
}

func (r *packetReader) read(p packet) error {
	repeated := p.timestamp != nil && r.last.timestamp != nil && *p.timestamp == *r.last.timestamp && slices.Equal(p.payload, r.last.payload)
	if repeated {
		r.listener.Warn(fmt.Errorf("line %d: it is a copy of line %d, and is left out", p.line, r.last.line))
		return nil
	}
	records, err := r.parse(p.payload)
	if p.timestamp == nil {
		r.clock = clock{} // or the time of these frames would count as a gap
	} else if len(records) > 0 {
		if err := r.fillGap(p, len(records)); err != nil {
			return err
		}
	}
	if err != nil {
		r.report(p, err)
	}
	for i := range records {
		records[i].Line = p.line
		if err := r.pass(&records[i], p, int64(i)); err != nil {
			return err
		}
	}
	r.last = p
	r.offset += int64(len(p.payload))
	return nil
}

// report tells of a payload's error, which may join those of several frames.
func (r *packetReader) report(p packet, err error) {
	cause := strings.ReplaceAll(err.Error(), "\n", "; ")
	if errors.As(err, new(*g7231.FrameError)) {
		cause = "the payload's " + cause
	}
	placed := fmt.Errorf("line %d: %s", p.line, cause)
	if errors.Is(err, g7231.ErrInvalid) && !errors.Is(err, g7231.ErrLength) {
		r.listener.Warn(placed)
	} else {
		r.listener.Fault(placed)
	}
}

// fillGap passes on an untransmitted frame for each that the timestamps skip before a packet of so many frames.
func (r *packetReader) fillGap(p packet, frames int) error {
	missing, oddity := r.clock.advance(r.codec, *p.timestamp, frames)
	if oddity != nil {
		r.listener.Warn(fmt.Errorf("line %d: %w", p.line, oddity))
	}
	for i := -missing; i < 0; i++ {
		record := r.codec.untransmitted
		if err := r.pass(&record, p, i); err != nil {
			return err
		}
	}
	return nil
}

// pass gives the listener the frame that is so many after the packet's first.
func (r *packetReader) pass(record *framejson.Record, p packet, after int64) error {
	record.Frame, record.Offset = r.frames, r.offset
	if p.timestamp != nil {
		timestamp := *p.timestamp + uint32(after*r.codec.ticks)
		record.Timestamp = &timestamp
	}
	r.frames++
	return r.listener.Frame(record)
}
