package bitstream

import (
	"bufio"
	"bytes"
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
	// arrived is the offset of a whole block that await found while it waited for an earlier, doubtful one.
	arrived int64
	buffer  []byte
	custom  *CustomLayout // the layout of a file of version 3, once it is known
}

// A source notes whether the last read gave fewer bytes than were asked for. A pipe that is fed in real time does that.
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

// A head is what the first bytes of a block claim. Only the checksum shows whether they are right.
type head struct {
	version, tag int
	seed         uint32 // of the checksum
	position     int64
	kindMap      kindMap
	prefix       int // the bytes of the body before the frames
	size         int
}

// claimBytes is how many bytes are needed to parse any head.
const claimBytes = blockHeadBytes + maxCountBytes

func positionOf(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data) >> 8) }

// parse sets h from the start of data, read as a block of version. It reports whether a valid block could
// start that way. In version 3, only a description can be parsed while custom is nil.
func (h *head) parse(data []byte, version int, custom *CustomLayout) bool {
	if len(data) < claimBytes {
		return false
	}
	*h = head{version: version, tag: int(data[0]), seed: uint32(version), position: positionOf(data), kindMap: kindMap{version: version}}
	switch {
	case version == customVersion:
		return h.parseCustom(data, custom)
	case h.tag == endTag:
		h.prefix = endBodyBytes
	case h.tag > mixedTag:
		var bits BitReader
		bits.Reset(data[blockHeadBytes:claimBytes])
		if !h.kindMap.readCounts(&bits, h.tag-mixedTag) {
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
	return len(data) >= h.size && checksum(h.seed, data[:checked]) == binary.LittleEndian.Uint32(data[checked:])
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

// peekBlock sets dst and returns true if the next bytes are a valid block of version. The argument due
// is the number of the frame that should come next.
func (s *scanner) peekBlock(dst *block, version int, due int64) bool {
	var h head
	if !h.parse(s.peek(claimBytes), version, s.custom) || !s.await(h.size, due) || !h.starts(s.peek(h.size)) {
		return false
	}
	s.buffer = append(s.buffer[:0], s.peek(h.size)[blockHeadBytes:h.size-checksumBytes]...)
	b := block{version: version, size: h.size, position: h.position, kinds: dst.kinds[:0], frames: s.buffer[h.prefix:], end: h.tag == endTag}
	ok := true
	switch {
	case b.end:
		b.samples = int64(binary.LittleEndian.Uint64(s.buffer))
	case version == customVersion && h.tag == descriptionTag: // it has no frames
	case version == customVersion:
		b.kinds = append(b.kinds, make([]int, h.tag+1)...)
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
// A head that is damaged, or read in the wrong version, may claim almost 4 KB. During a pause, a live pipe needs
// minutes to deliver 4 KB. So await gives up once another whole block has arrived within the n bytes.
func (s *scanner) await(n int, due int64) bool {
	for have := s.r.Buffered(); have < n; have = s.r.Buffered() {
		if s.source.starved && s.arrived < s.offset {
			if at := s.findBlock(s.peek(have), due); at >= 0 {
				s.arrived = s.offset + int64(at)
			}
		}
		if s.arrived >= s.offset || len(s.peek(have+1)) == have {
			return false
		}
	}
	return true
}

// findBlock returns the offset of the first whole block in data, or −1. It counts only a block whose first
// frame is the frame due, or at most gapAllowance frames later.
func (s *scanner) findBlock(data []byte, due int64) int {
	var h head
	for at := 0; at+claimBytes <= len(data); at++ {
		if (positionOf(data[at:])-due)&positionMask > gapAllowance {
			continue
		}
		for version := firstVersion; version <= customVersion; version++ {
			if h.parse(data[at:], version, s.custom) && h.starts(data[at:]) {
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

// rewind goes back to the start of the file, given in passed all the bytes that have been skipped.
func (s *scanner) rewind(passed []byte) {
	s.source.r = io.MultiReader(bytes.NewReader(append(passed, s.peek(s.r.Buffered())...)), s.source.r)
	s.r.Reset(s.source)
	s.offset, s.arrived = 0, -1
}

// skip discards n bytes that have been peeked at.
func (s *scanner) skip(n int) {
	skipped, _ := s.r.Discard(n)
	s.offset += int64(skipped)
}
