package bitstream

import (
	"fmt"
	"io"
	"io/fs"
)

const (
	// headerSearch is how far a Reader looks for a block, in bytes, when the header is wrong.
	headerSearch = 1 << 14
	// A file gives at most gapAllowance frames, which is ten minutes, plus framesPerByte frames for each
	// byte read. A gap that would exceed this limit is left out. Valid blocks never exceed it: the densest
	// holds 127 frames of a pause in 13 bytes.
	gapAllowance, framesPerByte = 30000, 10
)

// A Reader reads the frames of a .pulse file. It never seeks, so it can read from
// a pipe, and then stays about one block behind the writer.
//
// Pauses take very little room: a megabyte can hold over 50 hours. If you do not trust a file,
// count its frames as you read, including the lost ones, and stop at a limit of your own.
type Reader struct {
	scanner
	named   int   // the version in the header, and then that of the last block
	next    int64 // the number of the next frame
	refused int64 // frames in the gaps that were left out as too long
	samples int64 // −1 until the end
	pending *DamageError
	block   block
	checked CustomFrame // room to check a frame of version 3 in
}

// ReadPacket returns the bytes of the next frame, which are valid until the next call.
// In a pause, a frame is a [Descriptor] or is empty.
// At the end of the file it returns [io.EOF].
//
// A [*DamageError] is not final: the next call goes on after the damage. A file that is cut
// short gives a DamageError, and then io.EOF. An error of the underlying reader is final.
func (r *Reader) ReadPacket() ([]byte, error) {
	for {
		switch {
		case r == nil || r.r == nil:
			return nil, fmt.Errorf("%w: the Reader is not from NewReader", fs.ErrInvalid)
		case r.pending != nil:
			damage := r.pending
			damage.custom, r.pending = r.custom, nil
			return nil, damage
		case len(r.block.kinds) > 0 && r.custom != nil:
			return r.nextCustom()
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
		if gap > positionMask/2 || r.block.end && !holdsSamples(r.custom, r.next+gap, r.block.samples) {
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
	r.samples = max(0, r.block.samples-r.refused*frameSamples(r.custom))
	if len(r.peek(1)) > 0 {
		r.pending = &DamageError{Offset: r.offset, Frame: r.next, Cause: "unread data after the end of the recording"}
	}
	if r.err == nil {
		r.err = io.EOF
	}
}

// atBlock sets r.block, if the next bytes are a valid block. It tries the last block's version first.
func (r *Reader) atBlock() bool {
	if r.custom != nil {
		return r.peekBlock(&r.block, customVersion, r.next)
	}
	likely, other := firstVersion, pauseVersion
	if r.named == pauseVersion {
		likely, other = other, likely
	}
	return r.peekBlock(&r.block, likely, r.next) || r.peekBlock(&r.block, other, r.next)
}
