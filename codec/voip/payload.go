package voip

import (
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/voip/internal/playout"
)

// A payload is frames that follow each other in time, each after a byte with its kind. The
// first may be repeats. The RTP timestamp is that of the first frame that is not.
const (
	repeatFlag = 0x80
	// maxNew and maxRepeats bound the frames in a payload.
	maxNew, maxRepeats = 10, 10
)

// kindBytes holds the length of each kind of frame.
var kindBytes = [...]int{13, 16, 20, 30, bitstream.DescriptorBytes, 0}

// A window is the last frames of a stream, the newest last.
type window [maxRepeats + maxNew]playout.Frame

func (w *window) push(f playout.Frame) {
	copy(w[:], w[1:])
	w[len(w)-1] = f
}

// appendPayload appends the frames from firstNew, which is not empty, up to end. The frames before
// firstNew go first as repeats, as many as repeats says.
func (w *window) appendPayload(dst []byte, repeats, firstNew, end int) []byte {
	from, to := firstNew-repeats, end
	for w[from].Length == 0 {
		from++
	}
	for w[to-1].Length == 0 {
		to--
	}
	for i := from; i < to; i++ {
		head := byte(slices.Index(kindBytes[:], int(w[i].Length)))
		if i < firstNew {
			head |= repeatFlag
		}
		dst = append(append(dst, head), w[i].Bytes()...)
	}
	return dst
}
