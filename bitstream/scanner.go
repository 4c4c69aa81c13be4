package bitstream

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A scanner looks at the bytes of a .pulse file, and tells where a valid block starts.
type scanner struct {
	r      *bufio.Reader
	source *source
	offset int64
	err    error
	// arrived is where a whole block was seen to start, while a doubtful one before it was still waited for.
	arrived int64
	buffer  []byte
}

// A source notes whether a reader had fewer bytes than were asked for, as a pipe has that is fed in real time.
type source struct {
	r       io.Reader
	starved bool
}

func (s *source) Read(dst []byte) (int, error) {
	n, err := s.r.Read(dst)
	s.starved = n < len(dst)
	return n, err
}

func newScanner(r io.Reader) scanner {
	s := scanner{source: &source{r: r}, arrived: -1}
	s.r = bufio.NewReaderSize(s.source, headerSearch)
	return s
}

// A head is what the first bytes of a block claim. Only its checksum says whether that is so.
type head struct {
	version, tag int
	position     int64
	kindMap      kindMap
	prefix       int // the bytes of the body before the frames
	size         int
}

// claimBytes is how many bytes say all that a head does.
const claimBytes = blockHeadBytes + maxCountBytes

func positionOf(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data) >> 8) }

// parse reads the claims of some bytes in a version, and reports whether a block could make them.
func (h *head) parse(data []byte, version int) bool {
	if len(data) < claimBytes {
		return false
	}
	*h = head{version: version, tag: int(data[0]), position: positionOf(data), kindMap: kindMap{version: version}}
	switch {
	case h.tag == endTag:
		h.prefix = endBodyBytes
	case h.tag > mixedTag:
		var bits BitReader
		if bits.Reset(data[blockHeadBytes:claimBytes]); !h.kindMap.readCounts(&bits, h.tag-mixedTag) {
			return false
		}
		h.prefix = h.kindMap.bytes()
	default:
		h.kindMap.counts[h.tag/maxUniformFrames] = h.tag%maxUniformFrames + 1
	}
	h.size = blockHeadBytes + h.prefix + h.kindMap.frameBytes() + checksumBytes
	return true
}

// starts reports whether data starts with the whole block, with the right checksum.
func (h *head) starts(data []byte) bool {
	checked := h.size - checksumBytes
	return len(data) >= h.size && checksum(h.version, data[:checked]) == binary.LittleEndian.Uint32(data[checked:])
}

// A block is what is left to deliver of a valid block.
type block struct {
	version  int
	size     int
	position int64
	kinds    []int
	frames   []byte
	end      bool
	samples  int64
}

// peekBlock sets dst, if the next bytes are a valid block of a version. The frame with the number due
// should come next.
func (s *scanner) peekBlock(dst *block, version int, due int64) bool {
	var h head
	if !h.parse(s.peek(claimBytes), version) || !s.await(h.size, due) || !h.starts(s.peek(h.size)) {
		return false
	}
	s.buffer = append(s.buffer[:0], s.peek(h.size)[blockHeadBytes:h.size-checksumBytes]...)
	b := block{version: version, size: h.size, position: h.position, kinds: dst.kinds[:0], frames: s.buffer[h.prefix:], end: h.tag == endTag}
	ok := true
	switch {
	case b.end:
		b.samples = int64(binary.LittleEndian.Uint64(s.buffer))
	case h.tag > mixedTag:
		b.kinds, ok = h.kindMap.readKinds(s.buffer)
	default:
		for range h.kindMap.frames() {
			b.kinds = append(b.kinds, h.tag/maxUniformFrames)
		}
	}
	if ok {
		*dst = b
	}
	return ok
}

// await waits for the n bytes that a head claims, and reports whether they came.
//
// A head that is damaged, or read in the wrong version, may claim almost 4 KB, and in a pause a pipe needs
// minutes to bring so much. So the claim is given up once a whole block has arrived within it.
func (s *scanner) await(n int, due int64) bool {
	for have := s.r.Buffered(); have < n; have = s.r.Buffered() {
		if s.source.starved && s.arrived < s.offset {
			if at := findBlock(s.peek(have), due); at >= 0 {
				s.arrived = s.offset + int64(at)
			}
		}
		if s.arrived >= s.offset || len(s.peek(have+1)) == have {
			return false
		}
	}
	return true
}

// findBlock returns where a whole block starts in data that is due now or within minutes, or −1.
func findBlock(data []byte, due int64) int {
	var h head
	for at := 0; at+claimBytes <= len(data); at++ {
		if (positionOf(data[at:])-due)&positionMask > gapAllowance {
			continue
		}
		for version := firstVersion; version <= pauseVersion; version++ {
			if h.parse(data[at:], version) && h.starts(data[at:]) {
				return at
			}
		}
	}
	return -1
}

// peek returns the next n bytes, or as many as there are. It notes a failure to read, and
// reads no more after one.
func (s *scanner) peek(n int) []byte {
	if s.err != nil {
		n = min(n, s.r.Buffered())
	}
	data, err := s.r.Peek(n)
	if err != nil && !errors.Is(err, io.EOF) && s.err == nil {
		s.err = fmt.Errorf("at byte %d: %w", s.offset+int64(len(data)), err)
	}
	return data
}

// skip passes bytes that have been peeked at.
func (s *scanner) skip(n int) {
	skipped, _ := s.r.Discard(n)
	s.offset += int64(skipped)
}
