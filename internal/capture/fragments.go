package capture

import (
	"net/netip"
	"slices"
	"time"
)

const (
	// maxDatagrams is how many datagrams can wait for their missing fragments.
	maxDatagrams     = 512
	maxDatagramBytes = 1 << 16
	// fragmentLife is how long a datagram waits. Later, its ID may belong to another.
	fragmentLife = 30 * time.Second
)

type fragmentKey struct {
	source, destination netip.Addr
	id                  uint32
}

// A datagram is being put together from its fragments, which may come in any order and more than once.
type datagram struct {
	ipPacket
	started time.Duration
	// have tells for each 8 bytes of the payload whether they have come.
	have []bool
	// length is known once the last fragment has come, and 0 before.
	length int
}

// readFragment takes the part of a datagram that starts at offset. The last part has more unset.
func (c *Capture) readFragment(p ipPacket, id uint32, offset int, more bool) {
	end := offset + len(p.payload)
	if end > maxDatagramBytes {
		return
	}
	key := fragmentKey{p.source, p.destination, id}
	d, ok := c.fragments.get(key)
	if !ok || c.time-d.started > fragmentLife {
		d = &datagram{ipPacket: ipPacket{source: p.source, destination: p.destination}, started: c.time}
		c.fragments.put(key, d)
	}
	if offset == 0 {
		d.protocol = p.protocol
	}
	if !more {
		d.length = end
	}
	d.add(p.payload, offset, more)
	if d.length == 0 || slices.Contains(d.have[:(d.length+7)/8], false) {
		return
	}
	c.fragments.remove(key)
	d.payload = d.payload[:d.length]
	c.layers.depth++
	if c.layers.depth <= maxDepth {
		c.readTransport(d.ipPacket)
	}
}

func (d *datagram) add(part []byte, offset int, more bool) {
	end := offset + len(part)
	if end > len(d.payload) {
		d.payload = append(d.payload, make([]byte, end-len(d.payload))...)
		d.have = append(d.have, make([]bool, (end+7)/8-len(d.have))...)
	}
	copy(d.payload[offset:], part)
	if !more {
		end += 7 // only the last fragment may end within 8 bytes
	}
	for i := offset / 8; i < end/8; i++ {
		d.have[i] = true
	}
}
