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
	// A block with a pause ends once it has pauseBlockBytes bytes of frames, or pauseBlockFrames frames.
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
	mapBytes int // the length of the map waiting, when it was last computed
	block    []byte
	// backlog holds the frames while the version is undecided, each after a byte with its kind. Otherwise it is nil.
	backlog []byte

	custom    *CustomLayout // nil except in version 3
	bytes     int64         // written so far
	described int           // how often the file has described custom
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w, waiting: kindMap{version: firstVersion}} }

// ExpectPauses tells w that descriptors may come. Call it before the first frame.
//
// A file gets version 2 only if it has a pause, and the version is in the header. So w holds its
// output back until the first pause, or for at most 64 KiB. A pause that comes after that, or without
// this call, is stored too. But a release that knows only version 1 then takes the rest of the file
// for damage, instead of refusing the file as too new.
func (w *Writer) ExpectPauses() {
	if !w.started && len(w.kinds) == 0 && w.backlog == nil && w.waiting.version == firstVersion {
		w.backlog = []byte{}
	}
}

// DeclarePauses gives the file version 2 from here on, whether or not a pause comes. Use it for a
// live stream, whose output must not be held back as it is after [Writer.ExpectPauses].
func (w *Writer) DeclarePauses() {
	if w.custom == nil {
		w.waiting.version = pauseVersion
		w.release()
	}
}

// WritePacket adds the bytes of one frame: speech of any rate, or a [Descriptor]. After
// a descriptor, an empty packet stands for one frame of the pause. A Writer from [NewCustomWriter]
// takes only the frames of its layout.
func (w *Writer) WritePacket(frame []byte) error {
	if err := w.check(); err != nil {
		return err
	}
	var kind int
	var err error
	switch {
	case w.custom != nil:
		return w.addCustom(frame)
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
		return w.err
	}
	w.backlog = append(append(w.backlog, byte(kind)), frame...)
	if len(w.backlog) > maxBacklog {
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

// release moves the frames of the backlog into blocks of the current version.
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

// isFull reports whether the waiting frames should be written as a block. Blocks are kept short, because damage
// loses a whole block. Without a pause, a block ends as soon as its overhead is at most 2% of its frames' bytes.
func (w *Writer) isFull() bool {
	if w.waiting.counts[descriptorKind]+w.waiting.counts[emptyKind] > 0 {
		return len(w.frames) >= pauseBlockBytes || len(w.kinds) >= pauseBlockFrames
	}
	isCheap := func() bool { return 50*(blockHeadBytes+w.mapBytes+checksumBytes) <= len(w.frames) }
	// The length of a map is costly to compute, and only grows. So it is computed again only when
	// the block would be cheap enough with the length that was last computed.
	if _, uniform := w.waiting.uniform(); !uniform && isCheap() {
		w.mapBytes = w.waiting.bytes()
	}
	return isCheap() || len(w.kinds) == maxMixedFrames
}

// Finish writes the frames that wait and ends the file. It does not close the
// underlying writer.
//
// The length of the recording is samples. The decoder drops the first [Delay] samples
// and those past the end, which must lie in the last frame: n samples take
// ceil((n+Delay)/FrameSamples) frames. An empty recording may have no frames.
// For a [CustomLayout], the delay is 0 and FrameSamples is that of its [Dimensions].
func (w *Writer) Finish(samples int64) error {
	if err := w.check(); err != nil {
		return err
	}
	w.release()
	if w.err != nil {
		return w.err
	}
	if frames := w.written + int64(len(w.kinds)); !holdsSamples(w.custom, frames, samples) {
		return fmt.Errorf("%w: %d samples in %d frames", ErrField, samples, frames)
	}
	if len(w.kinds) > 0 {
		w.writeFrames()
	}
	for w.custom != nil && w.described < 2 {
		w.describe()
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
	for w.custom != nil && w.described < len(describeAt) && w.bytes >= describeAt[w.described] {
		w.describe()
	}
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
	block, w.err = appendBody(appendBlockHead(block, tag, w.written))
	if w.err != nil {
		return
	}
	seed := uint32(w.waiting.version)
	if w.custom != nil && tag != descriptionTag {
		seed = w.custom.seed
	}
	w.block = binary.LittleEndian.AppendUint32(block, checksum(seed, block[start:]))
	n, err := w.w.Write(w.block)
	if err == nil && n < len(w.block) {
		err = io.ErrShortWrite
	}
	w.bytes, w.err = w.bytes+int64(n), err
}
