package bitstream

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// ErrClosed reports a write to a Writer that is closed.
var ErrClosed = errors.New("the .pulse file is closed")

const (
	// A block with a pause ends at so many bytes of frames, or so many frames.
	pauseBlockBytes, pauseBlockFrames = 400, 64
	// maxBacklog is how many bytes a Writer that expects pauses holds back: 77 s at 6400 bit/s.
	maxBacklog = 1 << 16
)

// A Writer writes frames as a .pulse file. It never seeks, so it can write to a
// pipe. It holds frames back until they fill a block: about half a second's worth
// at a steady rate. After a failure to write, every call returns that error.
type Writer struct {
	w        io.Writer
	err      error
	started  bool
	written  int64 // frames in earlier blocks
	waiting  kindMap
	kinds    []int // of each frame that waits
	frames   []byte
	mapBytes int // of waiting, when it was last worked out
	block    []byte
	// backlog holds the frames while the version is open, each after its kind. It is nil otherwise.
	backlog []byte
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w, waiting: kindMap{version: firstVersion}} }

// ExpectPauses says, before the first frame, that descriptors may come. Only a file with
// pauses has version 2, so w then holds back the start until it knows, up to 64 KiB.
// A pause that comes unexpected or later is stored too, but an older reader takes the rest
// of that file for damage, instead of refusing it as newer.
func (w *Writer) ExpectPauses() {
	if !w.started && len(w.kinds) == 0 && w.backlog == nil && w.waiting.version == firstVersion {
		w.backlog = []byte{}
	}
}

// DeclarePauses is for a live stream, which cannot wait as after [Writer.ExpectPauses]: it gives the
// file version 2 from here on, whether or not a pause comes.
func (w *Writer) DeclarePauses() {
	w.waiting.version = pauseVersion
	w.release()
}

// WritePacket adds the bytes of one frame: speech of any rate, or a [Descriptor]. Once
// there has been a descriptor, no bytes are a frame of a pause.
func (w *Writer) WritePacket(frame []byte) error {
	if err := w.check(); err != nil {
		return err
	}
	var kind int
	var err error
	switch {
	case len(frame) == DescriptorBytes:
		kind = descriptorKind
		w.DeclarePauses()
	case len(frame) == 0 && w.waiting.version == pauseVersion:
		kind = emptyKind
	default:
		if kind, err = rateOfLength(len(frame)); err != nil {
			return err
		}
	}
	if w.backlog == nil {
		w.add(kind, frame)
	} else if w.backlog = append(append(w.backlog, byte(kind)), frame...); len(w.backlog) > maxBacklog {
		w.release()
	}
	return w.err
}

func (w *Writer) check() error {
	if w == nil || w.w == nil {
		return fmt.Errorf("%w: the Writer has nothing to write to", fs.ErrInvalid)
	}
	return w.err
}

// release adds the backlog, in the version as it now stands.
func (w *Writer) release() {
	for rest := w.backlog; len(rest) > 0; rest = rest[1+kindBytes(int(rest[0])):] {
		w.add(int(rest[0]), rest[1:][:kindBytes(int(rest[0]))])
	}
	w.backlog = nil
}

func (w *Writer) add(kind int, frame []byte) {
	w.waiting.counts[kind]++
	w.kinds, w.frames = append(w.kinds, kind), append(w.frames, frame...)
	if w.isFull() {
		w.writeFrames()
	}
}

// isFull keeps the blocks short, because damage takes one whole. Without a pause, a block
// ends as soon as it costs no more than 2% of its frames.
func (w *Writer) isFull() bool {
	if w.waiting.counts[descriptorKind]+w.waiting.counts[emptyKind] > 0 {
		return len(w.frames) >= pauseBlockBytes || len(w.kinds) >= pauseBlockFrames
	}
	isCheap := func() bool { return 50*(blockHeadBytes+w.mapBytes+checksumBytes) <= len(w.frames) }
	// A map only grows, and its length is costly to work out. So that is done only when the
	// block is long enough for the last one.
	if _, uniform := w.waiting.uniform(); !uniform && isCheap() {
		w.mapBytes = w.waiting.bytes()
	}
	return isCheap() || len(w.kinds) == maxMixedFrames
}

// Finish writes the frames that wait and ends the file. It does not close the
// underlying writer.
//
// The recording has so many samples. The decoder drops the first [Delay] samples
// and those past the end, which must lie in the last frame: n samples take
// ceil((n+Delay)/FrameSamples) frames. An empty recording may have no frames.
func (w *Writer) Finish(samples int64) error {
	if err := w.check(); err != nil {
		return err
	}
	if w.release(); w.err != nil {
		return w.err
	}
	if frames := w.written + int64(len(w.kinds)); !holdsSamples(frames, samples) {
		return fmt.Errorf("%w: %d samples in %d frames", ErrField, samples, frames)
	}
	if len(w.kinds) > 0 {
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
	place, uniform := w.waiting.uniform()
	tag := mixedTag + len(w.kinds)
	if uniform {
		tag = place*maxUniformFrames + len(w.kinds) - 1
	}
	w.writeBlock(tag, func(dst []byte) (_ []byte, err error) {
		if !uniform {
			dst, err = w.waiting.append(dst, w.kinds)
		}
		return append(dst, w.frames...), err
	})
	w.written += int64(len(w.kinds))
	w.waiting.counts, w.mapBytes = [kindCount]int{}, 0
	w.kinds, w.frames = w.kinds[:0], w.frames[:0]
}

func (w *Writer) writeBlock(tag int, appendBody func([]byte) ([]byte, error)) {
	if w.err != nil {
		return
	}
	block := w.block[:0]
	if !w.started {
		block, w.started = append(append(block, Magic...), byte(w.waiting.version)), true
	}
	start := len(block)
	if block, w.err = appendBody(appendBlockHead(block, tag, w.written)); w.err == nil {
		w.block = binary.LittleEndian.AppendUint32(block, checksum(w.waiting.version, block[start:]))
		var n int
		if n, w.err = w.w.Write(w.block); w.err == nil && n < len(w.block) {
			w.err = io.ErrShortWrite
		}
	}
}
