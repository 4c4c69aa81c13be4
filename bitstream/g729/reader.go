package g729

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/internal/source"
)

// A Reader reads the frames of a file. It never seeks, so it can read from a pipe.
type Reader struct {
	file   source.Source
	opened bool
	serial bool
	step   stepWatch
}

// NewReader returns a Reader of a file in a container. A serial file that is opened as Raw is [ErrFormat].
func NewReader(r io.Reader, container Container) (*Reader, error) {
	file, err := source.New(r)
	if err := errors.Join(err, container.check()); err != nil {
		return nil, err
	}
	start, err := file.Peek(serialHeadBytes)
	if err != nil {
		return nil, err
	}
	if container == Raw && isSerial(start) {
		return nil, fmt.Errorf("%w: the file is serial, not raw", ErrFormat)
	}
	return &Reader{file: file, opened: true, serial: container == Serial}, nil
}

// Offset returns where in the file the last frame started, in bytes.
func (r *Reader) Offset() int64 { return r.file.Start() }

// ReadFrame sets dst to the next frame, without allocating. At the end of the file it
// returns [io.EOF].
//
// After a [*FrameError] with [ErrInvalid], dst is set, and reading goes on. One with
// [ErrLength] or [ErrFormat] hides where the next frame starts, so io.EOF follows.
// A failure to read is final.
func (r *Reader) ReadFrame(dst *Frame) error {
	if r == nil || !r.opened || dst == nil {
		return source.ErrUnopened
	}
	switch next, err := r.file.Peek(1); {
	case err != nil:
		return err
	case len(next) == 0:
		return io.EOF
	case r.serial:
		return r.readSerial(dst)
	}
	return r.readRaw(dst)
}

func (r *Reader) readRaw(dst *Frame) error {
	data, err := r.file.PeekFrame(Rate8000.FrameBytes())
	if errors.Is(err, ErrLength) && len(data)%SID.FrameBytes() == 0 {
		return fmt.Errorf("%w; or it was saved from RTP with SIDs of 2 bytes, which a raw file cannot show", err)
	}
	if err != nil {
		return err
	}
	fault := dst.Parse(data)
	// A frame of zeros fails the parity too, but stands for a missing frame, and is not out of step.
	if fault != nil && len(bytes.Trim(data, "\x00")) > 0 {
		fault = r.step.explain(fault, r.file.Frames())
	}
	return r.file.TakeFrame(len(data), fault)
}

func (r *Reader) readSerial(dst *Frame) error {
	head, err := r.file.Peek(serialHeadBytes)
	if err != nil {
		return err
	}
	if len(head) < serialHeadBytes {
		return r.file.Stop(fmt.Errorf("%w: the file is cut short within the frame's first two words", ErrLength))
	}
	_, length, err := parseSerialHead(head)
	if err != nil {
		return r.file.Stop(err)
	}
	data, err := r.file.PeekFrame(length)
	if err != nil {
		return err
	}
	fault := dst.parseSerial(data)
	if errors.Is(fault, ErrFormat) {
		return r.file.Stop(fault)
	}
	return r.file.TakeFrame(length, fault)
}

// A stepWatch notices when a raw file is no longer read at the starts of its frames. From
// there on, half of them fail the parity by chance, while real damage is rarer.
type stepWatch struct {
	first, last int64 // the frames that open and close a stretch of failures
	failures    int
}

const (
	// closeFrames is the most frames from one failure to the next in a stretch. By chance,
	// one gap in 65,000 is longer.
	closeFrames = 16
	// A stretch is reported once, when it reaches suspectFailures.
	suspectFailures = 4
)

// explain counts a frame that has failed the parity. It returns the fault, and adds the likely
// cause when the stretch becomes suspect.
func (w *stepWatch) explain(fault error, frame int64) error {
	if w.failures == 0 || frame-w.last > closeFrames {
		*w = stepWatch{first: frame}
	}
	w.last = frame
	w.failures++
	if w.failures != suspectFailures {
		return fault
	}
	return fmt.Errorf("%w, as in %d of the last %d frames: the file may be out of step since byte %d or a little earlier, "+
		"as one saved from RTP is after its first SID, or it may not be G.729",
		fault, w.failures, frame-w.first+1, w.first*int64(Rate8000.FrameBytes()))
}
