package bitstream

import (
	"encoding/binary"
	"hash/crc32"
	"math/big"
	"math/bits"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// Magic is how every .pulse file starts.
const Magic = "\x89PULSE\n"

// A .pulse file is the magic number, the version, and blocks. A block is a tag,
// the number of its first frame, a body that the tag describes, and a checksum.
const (
	version = 1

	headerBytes    = len(Magic) + 1
	blockHeadBytes = 4
	checksumBytes  = 4
	positionMask   = 1<<24 - 1

	maxUniformFrames = 32
	maxMixedFrames   = 127
	mixedTag         = 127 // plus the number of frames; lower tags are uniform blocks
	endTag           = 255
	endBodyBytes     = 8
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum starts from the version, so that no block passes in another version.
func checksum(block []byte) uint32 { return crc32.Update(version, castagnoli, block) }

func appendBlockHead(dst []byte, tag int, position int64) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(tag)|uint32(position&positionMask)<<8)
}

// A rateCounts says how many frames of a block have each rate.
type rateCounts [len(layouts)]int

func (c *rateCounts) frames() (n int) {
	for _, count := range c {
		n += count
	}
	return n
}

func (c *rateCounts) frameBytes() (n int) {
	for place, count := range c {
		n += count * layouts[place].FrameBytes()
	}
	return n
}

// uniform returns the place of the one rate in the block, if there is only one.
func (c *rateCounts) uniform() (place int, ok bool) {
	for place, count := range c {
		if count > 0 {
			return place, count == c.frames()
		}
	}
	return 0, false
}

// A rateMap starts the body of a block of mixed rates. It holds the counts of all
// rates but the last, and then the multilevel index of the frames' rates. So
// however the rate changes, saying so costs little more than it must.
type rateMap struct {
	counts rateCounts
	code   *pulsepos.Code
}

// maxCountBytes holds the counts of any rateMap.
const maxCountBytes = 3

func newRateMap(counts rateCounts) rateMap {
	code, _ := pulsepos.NewMultilevel(counts[:], pulsepos.Colex) // small counts are a valid shape
	return rateMap{counts, code}
}

func countBits(frames int) int { return bits.Len(uint(frames)) }

func (m rateMap) bytes() int {
	return ((len(m.counts)-1)*countBits(m.code.Len()) + m.code.Bits() + 7) / 8
}

func (m rateMap) append(dst []byte, rates []int) ([]byte, error) {
	var w BitWriter
	w.Reset(dst)
	for _, count := range m.counts[:len(m.counts)-1] {
		w.Write(uint64(count), countBits(len(rates)))
	}
	index := new(big.Int)
	if err := m.code.RankBig(index, rates); err != nil {
		return dst, err
	}
	w.WriteBig(index, m.code.Bits())
	return w.Bytes()
}

// readCounts reads the start of the rateMap of so many frames.
func readCounts(r *BitReader, frames int) (counts rateCounts, ok bool) {
	last := len(counts) - 1
	for place := range last {
		counts[place] = int(r.Read(countBits(frames)))
	}
	counts[last] = frames - counts.frames()
	return counts, counts[last] >= 0 && r.Err() == nil
}

// readRates returns the rate of each frame, from the whole map in body.
func (m rateMap) readRates(body []byte) (rates []int, ok bool) {
	var r BitReader
	r.Reset(body)
	readCounts(&r, m.code.Len())
	index := new(big.Int)
	r.ReadBig(index, m.code.Bits())
	rates = make([]int, m.code.Len())
	return rates, m.code.UnrankBig(rates, index) == nil
}

// holdsSamples reports whether so many frames are the fewest that carry so many
// samples, after the delay.
func holdsSamples(frames, samples int64) bool {
	most := max(0, frames*FrameSamples-Delay)
	return samples >= 0 && samples <= most && samples > most-FrameSamples
}
