package streams

import (
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
)

// maxPayload is more than a UDP packet holds.
const maxPayload = 1 << 16

// A row is one packet of tshark's lines.
type row struct {
	line int64
	// numbers holds count numbers in the order of the columns: none, the timestamp, or that and the sequence number.
	numbers [2]uint32
	count   int
	payload []byte
}

// columns knows how the lines are laid out, as far as they have shown it.
type columns struct {
	// timed says that the last row had a timestamp, and numbered that some row had a sequence number.
	timed, numbered bool
	// Once decided is set, timestampFirst says whether the timestamp stands before the sequence number.
	decided, timestampFirst bool
	// payloadSecond says that the payload stands between the two numbers.
	payloadSecond bool
}

// parse returns the packets of a line. There are none in tshark's heading.
func (c *columns) parse(line string) (rows []row, err error) {
	fields := textio.Fields(line)
	if at := indexOfName(fields, "rtp.payload"); at >= 0 {
		c.decided, c.timestampFirst = true, indexOfName(fields, "rtp.timestamp") < indexOfName(fields, "rtp.seq")
		c.payloadSecond = len(fields) == 3 && at == 1
		return nil, nil
	}
	// A packet without a payload has only numbers. They could be a short payload of digits, so a tab
	// must follow them, or the line before must be timed.
	if !slices.ContainsFunc(fields, isNoNumber) && (strings.HasSuffix(line, "\t") && len(fields) < c.width() || len(fields) == 1 && c.timed) {
		if len(fields) < 2 {
			return nil, nil
		}
		// The packet keeps its place, or its sequence number would count as lost.
		fields = append(fields, "")
		if c.payloadSecond {
			fields[1], fields[2] = fields[2], fields[1]
		}
	}
	for _, values := range splitPackets(line, fields) {
		r, err := c.parseRow(values)
		if err != nil {
			return nil, err
		}
		c.timed = r.count > 0
		rows = append(rows, r)
	}
	return rows, nil
}

// width returns the most values that a line can have, as far as is known.
func (c *columns) width() int {
	if c.timed && !c.numbered {
		return 2
	}
	return 3
}

func indexOfName(fields []string, name string) int {
	return slices.IndexFunc(fields, func(field string) bool { return strings.EqualFold(field, name) })
}

func parseNumber(field string) (uint32, error) {
	number, err := strconv.ParseUint(strings.TrimSuffix(field, ".0"), 10, 32)
	return uint32(number), err
}

func isNoNumber(field string) bool {
	_, err := parseNumber(field)
	return err != nil
}

// splitPackets returns the values of each packet on a line. Where a TCP segment has several packets,
// tshark joins their values with commas within each column.
func splitPackets(line string, fields []string) (packets [][]string) {
	cells := strings.Fields(line)
	count := len(fields) / max(len(cells), 1)
	isJoined := count > 1 && !slices.ContainsFunc(cells, func(cell string) bool {
		return strings.Count(cell, ",") != count-1 || len(textio.Fields(cell)) != count
	})
	// A lone cell may as well be a row of CSV, which starts with a number.
	if !isJoined || len(cells) == 1 && (!isNoNumber(fields[0]) || strings.Contains(fields[0], ".")) {
		return [][]string{fields}
	}
	packets = make([][]string, count)
	for i, field := range fields {
		packets[i%count] = append(packets[i%count], field)
	}
	return packets
}

func (c *columns) parseRow(values []string) (r row, err error) {
	if len(values) > 3 {
		return r, fmt.Errorf("it has %d values; want a payload without spaces, and beside it at most the RTP timestamp and sequence number", len(values))
	}
	if len(values) == 3 {
		c.numbered = true
		c.payloadSecond = c.payloadSecond || isNoNumber(values[1]) && !isNoNumber(values[2])
		if c.payloadSecond {
			values[1], values[2] = values[2], values[1]
		}
	}
	r.count = len(values) - 1
	for i, field := range values[:r.count] {
		if r.numbers[i], err = parseNumber(field); err != nil {
			return r, fmt.Errorf("%.40q is not an RTP timestamp or sequence number, a whole number below 2^32", field)
		}
	}
	digits := values[r.count]
	r.payload, err = hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
	switch {
	case err != nil:
		return r, fmt.Errorf("%.40q is not a payload, with two hexadecimal digits for each byte", digits)
	case len(r.payload) > maxPayload:
		return r, fmt.Errorf("the payload has %d bytes, more than a packet holds", len(r.payload))
	}
	return r, nil
}

// decide tries to tell from two rows which number is the timestamp: the one that takes the longer steps.
// It reports whether the later row can be read.
func (c *columns) decide(first, later *row) bool {
	if c.decided || later.count < 2 || first.count < 2 {
		return true
	}
	var steps [2]int64
	for i := range steps {
		step := int64(int16(later.numbers[i] - first.numbers[i]))
		steps[i] = max(step, -step)
		if later.numbers[i] > math.MaxUint16 {
			steps[i] = math.MaxInt64
		}
	}
	// The timestamp may stand still, in DTMF or with redundancy.
	c.decided = steps[0] != steps[1] && (min(steps[0], steps[1]) > 0 || max(steps[0], steps[1]) == math.MaxInt64)
	c.timestampFirst = c.decided && steps[0] > steps[1]
	return c.decided
}

func (c *columns) numbersOf(r *row) (timestamp uint32, sequence uint16) {
	if r.count == 1 || c.timestampFirst {
		return r.numbers[0], uint16(r.numbers[1])
	}
	return r.numbers[1], uint16(r.numbers[0])
}
