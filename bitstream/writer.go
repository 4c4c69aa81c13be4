package bitstream

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// ErrClosed reports a write to a Writer that is closed.
var ErrClosed = errors.New("the .pulse file is closed")

// A Writer writes frames as a .pulse file. It never seeks, so it can write to a
// pipe. It holds frames back until they fill a block: about half a second's worth
// at a steady rate.
type Writer struct {
	w       io.Writer
	err     error
	started bool
	written int64 // frames in earlier blocks
	counts  rateCounts
	rates   []int // of each frame that waits
	frames  []byte
	block   []byte
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w} }

// WritePacket adds the bytes of one frame, of any rate.
func (w *Writer) WritePacket(frame []byte) error {
	if w.err != nil {
		return w.err
	}
	place, err := rateOfLength(len(frame))
	if err != nil {
		return err
	}
	w.counts[place]++
	w.rates, w.frames = append(w.rates, place), append(w.frames, frame...)

	// A block ends as soon as it costs no more than 2% of its frames, because damage takes it whole.
	overhead := blockHeadBytes + checksumBytes
	if _, uniform := w.counts.uniform(); !uniform {
		overhead += newRateMap(w.counts).bytes()
	}
	if 50*overhead <= len(w.frames) || len(w.rates) == maxMixedFrames {
		w.writeFrames()
	}
	return w.err
}

// Finish writes the frames that wait and ends the file. It does not close the
// underlying writer.
//
// The recording has so many samples. The decoder drops the first [Delay] samples
// and those past the end, which must lie in the last frame: n samples take
// ceil((n+Delay)/FrameSamples) frames. An empty recording may have no frames.
func (w *Writer) Finish(samples int64) error {
	if w.err != nil {
		return w.err
	}
	if frames := w.written + int64(len(w.rates)); !holdsSamples(frames, samples) {
		return fmt.Errorf("%w: %d samples in %d frames", ErrField, samples, frames)
	}
	if len(w.rates) > 0 {
		w.writeFrames()
	}
	w.writeBlock(endTag, func(dst []byte) ([]byte, error) {
		return binary.LittleEndian.AppendUint64(dst, uint64(samples)), nil
	})
	err := w.err
	if err == nil {
		w.err = ErrClosed
	}
	return err
}

func (w *Writer) writeFrames() {
	place, uniform := w.counts.uniform()
	tag := mixedTag + len(w.rates)
	if uniform {
		tag = place*maxUniformFrames + len(w.rates) - 1
	}
	w.writeBlock(tag, func(dst []byte) (_ []byte, err error) {
		if !uniform {
			dst, err = newRateMap(w.counts).append(dst, w.rates)
		}
		return append(dst, w.frames...), err
	})
	w.written += int64(len(w.rates))
	w.counts, w.rates, w.frames = rateCounts{}, w.rates[:0], w.frames[:0]
}

func (w *Writer) writeBlock(tag int, appendBody func([]byte) ([]byte, error)) {
	if w.err != nil {
		return
	}
	block := w.block[:0]
	if !w.started {
		block, w.started = append(append(block, Magic...), version), true
	}
	start := len(block)
	if block, w.err = appendBody(appendBlockHead(block, tag, w.written)); w.err == nil {
		w.block = binary.LittleEndian.AppendUint32(block, checksum(block[start:]))
		_, w.err = w.w.Write(w.block)
	}
}
