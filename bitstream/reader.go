package bitstream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

var (
	// ErrFormat reports input that is not a .pulse file.
	ErrFormat = errors.New("not a .pulse file")
	// ErrVersion reports a .pulse file of a format version that this release does not know.
	ErrVersion = errors.New("newer .pulse format version")
	// ErrDamaged matches every [DamageError].
	ErrDamaged = errors.New("damaged .pulse file")
)

// A DamageError reports a part of a file that could not be read. Reading can go on.
type DamageError struct {
	// Offset is where the damage starts, in bytes.
	Offset int64
	// Frame is the number of the frame that was due there.
	Frame int64
	// Lost is the number of frames that are missing. Conceal as many to keep the timing.
	Lost int64
	// Cause says what is wrong.
	Cause string
}

// Error gives the cause, and the place in bytes and in seconds.
func (e *DamageError) Error() string {
	seconds := func(frame int64) float64 { return float64(max(0, frame*FrameSamples-Delay)) / 8000 }
	if e.Lost == 0 {
		return fmt.Sprintf("%s at byte %d (%.2f s)", e.Cause, e.Offset, seconds(e.Frame))
	}
	return fmt.Sprintf("%s at byte %d: frames %d to %d are lost, from %.2f s to %.2f s",
		e.Cause, e.Offset, e.Frame, e.Frame+e.Lost-1, seconds(e.Frame), seconds(e.Frame+e.Lost))
}

// Unwrap returns [ErrDamaged].
func (e *DamageError) Unwrap() error { return ErrDamaged }

const (
	// headerSearch is how far a Reader looks for a block, in bytes, when the header is wrong.
	headerSearch = 1 << 14
	// A file gives at most gapAllowance frames, which is ten minutes, plus framesPerByte for each byte
	// read. A gap that would pass this is left out. Valid blocks never do: the densest is 127 frames
	// of a pause in 13 bytes.
	gapAllowance, framesPerByte = 30000, 10
)

// A Reader reads the frames of a .pulse file. It never seeks, so it can read from
// a pipe, and then stays about one block behind the writer.
//
// Pauses take so little room that a megabyte can hold over 50 hours. Count the frames of a file
// that you do not trust, with those that are lost.
type Reader struct {
	scanner
	named   int   // the version in the header, and then that of the last block
	next    int64 // the number of the next frame
	refused int64 // frames in the gaps that were past belief
	samples int64 // −1 until the end
	pending *DamageError
	block   block
}

// NewReader reads the header of a .pulse file. If that is damaged but frames
// follow, the first ReadPacket reports it.
func NewReader(r io.Reader) (*Reader, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", fs.ErrInvalid)
	}
	reader := &Reader{scanner: newScanner(r), samples: -1}
	header := bytes.Clone(reader.peek(headerBytes))
	if len(header) == headerBytes && bytes.HasPrefix(header, []byte(Magic)) {
		reader.named = int(header[len(Magic)])
	}
	if reader.named == firstVersion || reader.named == pauseVersion {
		reader.skip(headerBytes)
		return reader, nil
	}

	refusal := ErrFormat
	if reader.named > pauseVersion {
		refusal = fmt.Errorf("%w %d; this release reads up to version %d", ErrVersion, reader.named, pauseVersion)
	}
	for reader.offset < headerSearch && len(reader.peek(1)) > 0 {
		if reader.atBlock() {
			reader.pending, reader.block = reader.wrongHeader(), block{}
			return reader, nil
		}
		reader.skip(1)
	}
	if reader.err != nil {
		return nil, reader.err
	}
	return nil, refusal
}

// wrongHeader reports a header that does not fit the block that has been found.
func (r *Reader) wrongHeader() *DamageError {
	damage := &DamageError{Cause: "a damaged header"}
	if r.named > r.block.version {
		damage.Cause += fmt.Sprintf(" (it names the newer format version %d, but the blocks are of version %d)", r.named, r.block.version)
	}
	r.named = r.block.version
	return damage
}

// ReadPacket returns the bytes of the next frame, which are valid until the next call.
// In a pause they are a [Descriptor], or none.
// At the end of the file it returns [io.EOF].
//
// A [*DamageError] is not final: the next call goes on behind the damage. A file
// that is cut short gives one, and then io.EOF. A failure to read is final.
func (r *Reader) ReadPacket() ([]byte, error) {
	for {
		switch {
		case r == nil || r.r == nil:
			return nil, fmt.Errorf("%w: the Reader is not from NewReader", fs.ErrInvalid)
		case r.pending != nil:
			damage := r.pending
			r.pending = nil
			return nil, damage
		case len(r.block.kinds) > 0:
			length := kindBytes(r.block.kinds[0])
			frame := r.block.frames[:length:length]
			r.block.kinds, r.block.frames = r.block.kinds[1:], r.block.frames[length:]
			r.next++
			return frame, nil
		case r.err != nil:
			return nil, r.err
		case r.block.end:
			r.readEnd()
		default:
			r.readBlock()
		}
	}
}

// Samples returns the length of the recording. It is known once ReadPacket has
// returned io.EOF, unless the end of the file is lost.
func (r *Reader) Samples() (samples int64, known bool) { return max(r.samples, 0), r.samples >= 0 }

// readBlock finds the next block that is whole and in order.
func (r *Reader) readBlock() {
	damage := DamageError{Offset: r.offset, Frame: r.next, Cause: "damage"}
	for len(r.peek(1)) > 0 {
		if !r.atBlock() {
			r.skip(1)
			continue
		}
		if r.named > r.block.version && r.next == 0 && r.offset == int64(headerBytes) {
			r.pending, r.block = r.wrongHeader(), block{}
			return
		}
		start := r.offset
		r.named = r.block.version
		r.skip(r.block.size)
		gap := (r.block.position - r.next) & positionMask
		if gap > positionMask/2 || r.block.end && !holdsSamples(r.next+gap, r.block.samples) {
			continue // a block from further back, or from another file
		}
		r.next += gap
		if gap > 0 && r.next-r.refused > gapAllowance+framesPerByte*r.offset {
			r.refused += gap
			damage.Cause = fmt.Sprintf("an absurd gap of %d frames, which is left out,", gap)
		} else {
			damage.Lost = gap
		}
		if gap > 0 || start > damage.Offset {
			r.pending = &damage
		}
		return
	}
	r.block = block{}
	if r.err == nil {
		damage.Cause = "the file is cut short or damaged to its end"
		r.pending, r.err = &damage, io.EOF
	}
}

func (r *Reader) readEnd() {
	r.samples = max(0, r.block.samples-r.refused*FrameSamples)
	if len(r.peek(1)) > 0 {
		r.pending = &DamageError{Offset: r.offset, Frame: r.next, Cause: "unread data after the end of the recording"}
	}
	if r.err == nil {
		r.err = io.EOF
	}
}

// atBlock sets r.block, if the next bytes are a valid block. That is most likely of the last one's version.
func (r *Reader) atBlock() bool {
	likely, other := firstVersion, pauseVersion
	if r.named == pauseVersion {
		likely, other = other, likely
	}
	return r.peekBlock(&r.block, likely, r.next) || r.peekBlock(&r.block, other, r.next)
}
