package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// A pcapng file is a series of blocks. Each has its type, its length, its body, and its length again.
const (
	sectionBlock   = 0x0A0D0D0A
	interfaceBlock = 1
	oldPacketBlock = 2
	simpleBlock    = 3
	packetBlock    = 6

	byteOrderMark = 0x1A2B3C4D
	// blockFrameBytes is the length of a block without a body.
	blockFrameBytes = 12
)

func (c *Capture) readPcapng(r *bufio.Reader) error {
	blocks := &blockChecker{r: r}
	file, err := pcapgo.NewNgReader(blocks, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	if err != nil {
		return c.broken(0, err)
	}
	for c.store.err == nil {
		data, info, err := nextPacket(file)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return c.broken(blocks.offset, err)
		}
		link, _ := info.AncillaryData[0].(layers.LinkType)
		c.take(link, data, info)
	}
	return nil
}

// A blockChecker stands between a file and pcapgo, and passes on only whole blocks whose lengths
// agree. By itself, pcapgo would allocate whatever a damaged length asks for, and would take a file that is
// cut short for a whole one.
type blockChecker struct {
	r      *bufio.Reader
	order  binary.ByteOrder
	unread []byte // of the current block
	// The current block lies from offset to end.
	offset, end int64
}

func (b *blockChecker) Read(p []byte) (int, error) {
	for len(b.unread) == 0 {
		if err := b.nextBlock(); err != nil {
			return 0, err
		}
	}
	n := copy(p, b.unread)
	b.unread = b.unread[n:]
	return n, nil
}

// nextBlock makes the next block the unread one, or skips it if it has nothing to do with packets.
func (b *blockChecker) nextBlock() error {
	b.offset = b.end
	head, err := b.r.Peek(blockFrameBytes)
	if err != nil && len(head) == 0 {
		return err
	} else if err != nil {
		return unexpected(err)
	}
	if binary.BigEndian.Uint32(head) == sectionBlock {
		b.order = binary.LittleEndian
		if binary.BigEndian.Uint32(head[8:]) == byteOrderMark {
			b.order = binary.BigEndian
		}
	}
	kind, length := b.order.Uint32(head), b.order.Uint32(head[4:])
	wanted := kind == sectionBlock || kind == interfaceBlock || kind == oldPacketBlock || kind == simpleBlock || kind == packetBlock
	if length < blockFrameBytes || wanted && length > bufferBytes {
		return fmt.Errorf("a block claims %d bytes", length)
	}
	b.end += int64(length)
	if !wanted {
		_, err := io.CopyN(io.Discard, b.r, int64(length))
		return unexpected(err)
	}
	block, err := b.r.Peek(int(length))
	if err != nil {
		return unexpected(err)
	}
	if !b.check(kind, block) {
		return errors.New("the lengths in a block disagree")
	}
	_, _ = b.r.Discard(len(block)) // its bytes stay in the buffer until the next Peek
	b.unread = block
	return nil
}

// check reports whether the lengths in a block agree. It also limits an interface's snap length.
func (b *blockChecker) check(kind uint32, block []byte) bool {
	body := block[8 : len(block)-4]
	switch {
	case b.order.Uint32(block[len(block)-4:]) != uint32(len(block)):
		return false
	case kind == sectionBlock:
		return len(body) >= 16
	case kind == simpleBlock:
		return len(body) >= 4 && b.order.Uint32(body) <= maxPacket
	case kind == interfaceBlock:
		if len(body) >= 8 && b.order.Uint32(body[4:]) > maxPacket {
			b.order.PutUint32(body[4:], maxPacket)
		}
		return len(body) >= 8
	}
	return len(body) >= 20 && b.order.Uint32(body[12:]) <= uint32(len(body)-20)
}

// unexpected makes the end of the file an error.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
