package bitstream

import (
	"encoding/binary"
	"hash/crc32"
)

// Magic is how every .pulse file starts.
const Magic = "\x89PULSE\n"

// A .pulse file is the magic number, the version, and blocks. A block is a tag,
// the number of its first frame, a body that the tag describes, and a checksum.
const (
	// The second version adds pauses. A file goes over to it with its first pause.
	firstVersion, pauseVersion = 1, 2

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
func checksum(version int, block []byte) uint32 {
	return crc32.Update(uint32(version), castagnoli, block)
}

func appendBlockHead(dst []byte, tag int, position int64) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(tag)|uint32(position&positionMask)<<8)
}

// holdsSamples reports whether so many frames are the fewest that carry so many
// samples, after the delay.
func holdsSamples(frames, samples int64) bool {
	most := max(0, frames*FrameSamples-Delay)
	return samples >= 0 && samples <= most && samples > most-FrameSamples
}
