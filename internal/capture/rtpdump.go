package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"strconv"
	"strings"
	"time"
)

// An rtpdump file starts with the line "#!rtpplay1.0 ADDRESS/PORT" and a header of 16 bytes. Each packet
// then has 8 bytes before it, big-endian: the length of the record, the length of the packet before it
// was cut (0 for RTCP), and the milliseconds since the start.
const (
	rtpdumpMagic                       = "#!rtpplay1.0 "
	rtpdumpHeadBytes, rtpdumpItemBytes = 16, 8
)

func (c *Capture) readRTPDump(r *bufio.Reader) error {
	line, err := r.ReadSlice('\n')
	if err != nil {
		return c.broken(0, err)
	}
	route := Route{Destination: parseRTPDumpAddress(string(line))}
	offset := int64(len(line) + rtpdumpHeadBytes)
	if _, err := r.Discard(rtpdumpHeadBytes); err != nil {
		return c.broken(int64(len(line)), err)
	}
	for c.store.err == nil {
		item, err := r.Peek(rtpdumpItemBytes)
		if len(item) == 0 && errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return c.broken(offset, err)
		}
		length := int(binary.BigEndian.Uint16(item))
		if length < rtpdumpItemBytes {
			return c.broken(offset, fmt.Errorf("a record claims %d bytes", length))
		}
		if item, err = r.Peek(length); err != nil {
			return c.broken(offset, err)
		}
		c.number++
		c.datagrams++
		c.time = time.Duration(binary.BigEndian.Uint32(item[4:])) * time.Millisecond
		data, uncut := item[rtpdumpItemBytes:], int(binary.BigEndian.Uint16(item[2:]))
		c.readRTP(route, data, max(uncut, len(data)))
		_, _ = r.Discard(length) // it is in the buffer
		offset += int64(length)
	}
	return nil
}

// parseRTPDumpAddress returns the address in the first line, or the zero value if that is a host's name.
func parseRTPDumpAddress(line string) netip.AddrPort {
	host, port, _ := strings.Cut(strings.TrimSpace(strings.TrimPrefix(line, rtpdumpMagic)), "/")
	address, _ := netip.ParseAddr(host)
	number, _ := strconv.ParseUint(port, 10, 16)
	return netip.AddrPortFrom(address, uint16(number))
}
