package bitstream

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A frame's kind is the place of its rate in layouts, or else descriptorKind or emptyKind.
const (
	descriptorKind = len(layouts) + iota
	emptyKind
	kindCount
)

func kindBytes(kind int) int {
	switch kind {
	case descriptorKind:
		return DescriptorBytes
	case emptyKind:
		return 0
	}
	return layouts[kind].FrameBytes()
}

// A kindMap says which kind each frame of a mixed block has, and starts that block's body. It first holds
// the number of frames of each kind that the version has, except for the last kind. Then comes the
// multilevel index of the sequence of kinds. So any sequence costs little more than the fewest bits possible.
type kindMap struct {
	version int
	counts  [kindCount]int
}

// maxCountBytes is the most bytes that the counts of a kindMap take.
const maxCountBytes = 5

// used returns the counts of the kinds that the version has.
func (m *kindMap) used() []int {
	if m.version == firstVersion {
		return m.counts[:descriptorKind]
	}
	return m.counts[:]
}

func (m *kindMap) frames() (n int) {
	for _, count := range m.counts {
		n += count
	}
	return n
}

func (m *kindMap) frameBytes() (n int) {
	for kind, count := range m.counts {
		n += count * kindBytes(kind)
	}
	return n
}

// uniform reports whether all frames are speech of one rate, and returns that rate's place in layouts.
func (m *kindMap) uniform() (place int, ok bool) {
	place = slices.Index(m.counts[:descriptorKind], m.frames())
	return place, place >= 0
}

func countBits(frames int) int { return bits.Len(uint(frames)) }

// bytes returns the length of the map.
func (m *kindMap) bytes() int {
	return ((len(m.used())-1)*countBits(m.frames()) + m.code().Bits() + 7) / 8
}

// code returns the code of the frames' kinds. It serves one block, so tables would not pay.
func (m *kindMap) code() *pulsepos.Code {
	code, _ := pulsepos.NewPlainMultilevel(m.counts[:], pulsepos.Colex) // small counts are a valid shape
	return code
}

func (m *kindMap) append(dst []byte, kinds []int) ([]byte, error) {
	var w BitWriter
	w.Reset(dst)
	for _, count := range m.counts[:len(m.used())-1] {
		w.Write(uint64(count), countBits(len(kinds)))
	}
	code, index := m.code(), new(big.Int)
	if err := code.RankBig(index, kinds); err != nil {
		return dst, err
	}
	w.WriteBig(index, code.Bits())
	return w.Bytes()
}

// readCounts reads the counts at the start of a map, and reports whether they are valid. The argument
// frames is the number of frames in the block.
func (m *kindMap) readCounts(r *BitReader, frames int) bool {
	counts := m.used()
	last := len(counts) - 1
	counts[last] = frames
	for kind := range last {
		counts[kind] = int(r.Read(countBits(frames)))
		counts[last] -= counts[kind]
	}
	return counts[last] >= 0 && r.Err() == nil
}

// readKinds returns the kind of each frame, from the whole map in body.
func (m *kindMap) readKinds(body []byte) (kinds []int, ok bool) {
	var r BitReader
	r.Reset(body)
	code, index := m.code(), new(big.Int)
	m.readCounts(&r, code.Len())
	r.ReadBig(index, code.Bits())
	kinds = make([]int, code.Len())
	return kinds, code.UnrankBig(kinds, index) == nil
}
