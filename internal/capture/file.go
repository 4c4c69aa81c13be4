package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	// MagicBytes is how much of a file Detect needs, unless the file is compressed.
	MagicBytes = 8
	// maxPacket is more than any link's packets have, even where the network card joins them.
	maxPacket   = 1 << 19
	bufferBytes = 2 * maxPacket

	gzipMagic = "\x1f\x8b"
)

// Detect reports whether a file that starts with these bytes is a capture, perhaps compressed with gzip.
func Detect(start []byte) bool {
	if bytes.HasPrefix(start, []byte(gzipMagic)) {
		inflated, err := gzip.NewReader(bytes.NewReader(start))
		if err != nil {
			return false
		}
		start, _ = io.ReadAll(io.LimitReader(inflated, MagicBytes)) // the rest may be cut off
	}
	return readerOf(start) != nil
}

// readerOf returns the function that reads a capture with this start, or nil if there is none.
func readerOf(start []byte) func(*Capture, *bufio.Reader) error {
	const microseconds, nanoseconds = 0xA1B2C3D4, 0xA1B23C4D
	if bytes.HasPrefix(start, []byte(rtpdumpMagic[:MagicBytes])) {
		return (*Capture).readRTPDump
	}
	if len(start) < 4 {
		return nil
	}
	for _, magic := range []uint32{binary.BigEndian.Uint32(start), binary.LittleEndian.Uint32(start)} {
		switch magic {
		case microseconds, nanoseconds:
			return (*Capture).readPcap
		case sectionBlock:
			return (*Capture).readPcapng
		}
	}
	return nil
}

func (c *Capture) readFile(r io.Reader) error {
	buffered := bufio.NewReaderSize(r, bufferBytes)
	start, err := buffered.Peek(MagicBytes)
	if bytes.HasPrefix(start, []byte(gzipMagic)) {
		inflated, gzipErr := gzip.NewReader(buffered)
		if gzipErr != nil {
			return gzipErr
		}
		buffered = bufio.NewReaderSize(inflated, bufferBytes)
		start, err = buffered.Peek(MagicBytes)
	}
	read := readerOf(start)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case read == nil:
		return ErrFormat
	}
	return read(c, buffered)
}

// broken returns the error for a capture that cannot be read past an offset.
func (c *Capture) broken(offset int64, cause error) error {
	if errors.Is(cause, io.ErrUnexpectedEOF) || errors.Is(cause, io.EOF) {
		return fmt.Errorf("the packet capture is cut short after packet %d, at byte %d", c.number, offset)
	}
	return fmt.Errorf("the packet capture cannot be read after packet %d, at byte %d: %w", c.number, offset, cause)
}

func (c *Capture) readPcap(r *bufio.Reader) error {
	const fileHeadBytes, packetHeadBytes = 24, 16
	file, err := pcapgo.NewReader(r)
	if err != nil {
		return c.broken(0, err)
	}
	// Some programs write packets that are longer than their header's snap length, and some
	// give a snap length of gigabytes, which pcapgo would allocate.
	file.SetSnaplen(maxPacket)
	for offset := int64(fileHeadBytes); c.store.err == nil; {
		data, info, err := nextPacket(file)
		if info.CaptureLength > info.Length && info.CaptureLength <= maxPacket {
			// Some programs write a wrong original length. pcapgo then stops after the packet's header, which it has read from r itself.
			data = make([]byte, info.CaptureLength)
			_, err = io.ReadFull(r, data)
		}
		switch {
		case errors.Is(err, io.EOF) && info.CaptureLength == 0:
			return nil
		case err != nil:
			return c.broken(offset, err)
		}
		c.take(file.LinkType(), data, info)
		offset += packetHeadBytes + int64(len(data))
	}
	return nil
}

// nextPacket turns a panic of pcapgo into an error. It trusts some numbers of a damaged file.
func nextPacket(file gopacket.ZeroCopyPacketDataSource) (data []byte, info gopacket.CaptureInfo, err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("its header is damaged")
		}
	}()
	return file.ZeroCopyReadPacketData()
}

func (c *Capture) take(link layers.LinkType, data []byte, info gopacket.CaptureInfo) {
	c.number++
	c.time = time.Duration(info.Timestamp.UnixNano())
	c.readLink(link, data)
}
