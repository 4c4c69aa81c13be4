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
	// The second version adds pauses. A file switches to it at its first pause.
	firstVersion, pauseVersion = 1, 2
	// The third version holds the frames of a CustomLayout.
	customVersion = 3

	headerBytes    = len(Magic) + 1
	blockHeadBytes = 4
	checksumBytes  = 4
	positionMask   = 1<<24 - 1

	maxUniformFrames = 32
	maxMixedFrames   = 127
	mixedTag         = 127 // a mixed block's tag is this plus its frames; tags up to this are blocks of one rate
	endTag           = 255
	endBodyBytes     = 8
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum starts from a seed, so that a block is never valid in a file of another kind. The seed is the
// version or, for the frames of a CustomLayout, the checksum of its description.
func checksum(seed uint32, block []byte) uint32 { return crc32.Update(seed, castagnoli, block) }

func appendBlockHead(dst []byte, tag int, position int64) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(tag)|uint32(position&positionMask)<<8)
}

// frameSamples returns the number of samples in a frame of layout. A nil layout stands for the four tuned rates.
func frameSamples(layout *CustomLayout) int64 {
	if layout != nil {
		return int64(layout.size.FrameSamples)
	}
	return FrameSamples
}

// holdsSamples reports whether samples is a possible length for a recording with the given number of frames.
// The recording must end within the last frame.
func holdsSamples(layout *CustomLayout, frames, samples int64) bool {
	most := frames * frameSamples(layout)
	if layout == nil {
		most = max(0, most-Delay)
	}
	return samples >= 0 && samples <= most && samples > most-frameSamples(layout)
}
