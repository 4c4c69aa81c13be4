package amr

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/internal/source"
)

// A Reader reads the frames of a file. It never seeks, so it can read from a pipe.
type Reader struct {
	file        source.Source
	header      Header
	headerBytes []byte // to recognize a copy of the header

	skipsDamage bool
	seen        [256]bool // the first bytes of the frames so far
}

// NewReader reads the header of a storage file. A file without one is [ErrFormat],
// which names SILK and 3GP, the usual other contents of an .amr file.
func NewReader(r io.Reader) (*Reader, error) { return newReader(r, parseHeader) }

// NewRawReader is [NewReader] for a file that may also be bare frames, which do not tell
// their codec. If the file does have a header, the header's codec counts.
func NewRawReader(r io.Reader, codec Codec) (*Reader, error) {
	return newReader(r, func(start []byte) (Header, int, error) {
		header, length, err := parseHeader(start)
		if errors.Is(err, ErrNoHeader) || len(start) == 0 {
			return Header{Codec: codec}, 0, nil
		}
		return header, length, err
	})
}

func newReader(r io.Reader, parse func(start []byte) (Header, int, error)) (*Reader, error) {
	file, err := source.New(r)
	if err != nil {
		return nil, err
	}
	start, err := file.Peek(longestHeader)
	if err != nil {
		return nil, err
	}
	header, length, err := parse(start)
	if err != nil {
		return nil, err
	}
	reader := &Reader{file: file, header: header, headerBytes: bytes.Clone(start[:length])}
	if length == 0 {
		if reader.headerBytes, err = header.bytes(); err != nil {
			return nil, err
		}
	}
	reader.file.Skip(length)
	return reader, nil
}

// Header returns the file's header.
func (r *Reader) Header() Header { return r.header }

// Offset returns where in the file the last frame started, in bytes.
func (r *Reader) Offset() int64 { return r.file.Start() }

// Channel returns the channel of the last frame, counting from 0. The channels take turns.
func (r *Reader) Channel() int {
	return int(max(r.file.Frames()-1, 0) % int64(max(r.header.Channels, 1)))
}

// ReadFrame sets dst to the next frame, without allocating. At the end of the file it
// returns [io.EOF]. It skips copies of the header, which joined files have.
//
// After a [*FrameError] with [ErrInvalid], dst is set, and reading goes on. One with
// [ErrLength] or [ErrType] hides where the next frame starts, so io.EOF follows.
// [Reader.SkipDamage] changes that. A failure to read is final.
func (r *Reader) ReadFrame(dst *Frame) error {
	if r == nil || r.headerBytes == nil || dst == nil {
		return source.ErrUnopened
	}
	first, err := r.peekHead()
	if err != nil {
		return err
	}
	if r.skipsDamage {
		if err := r.skipToFrame(first); err != nil {
			return err
		}
		r.seen[first] = true
		if first.ft() == lostFT && r.header.Codec == Narrowband {
			*dst = Frame{Type: NBUntransmitted}
			return r.file.TakeFrame(1, errLostType)
		}
	}
	t, err := typeOf(r.header.Codec, first.ft())
	if err != nil {
		return r.file.Stop(fmt.Errorf("%w; its length is unknown, and most often the frames are out of step or of another codec", err))
	}
	data, err := r.file.PeekFrame(t.FrameBytes())
	if err != nil {
		return err
	}
	return r.file.TakeFrame(len(data), dst.Parse(data, r.header.Codec))
}

// peekHead returns the first byte of the next frame, behind any copies of the header.
// No proper frame starts as a header does, because # has padding bits set.
func (r *Reader) peekHead() (head, error) {
	for {
		data, err := r.file.Peek(1)
		if len(data) > 0 && data[0] == magicStart[0] {
			data, err = r.file.Peek(len(r.headerBytes))
		}
		switch {
		case err != nil:
			return 0, err
		case len(data) == 0:
			return 0, r.finish()
		case bytes.Equal(data, r.headerBytes):
			r.file.Skip(len(data))
		case bytes.HasPrefix(data, []byte(magicStart)):
			return 0, r.file.Stop(fmt.Errorf("%w: a header unlike the first starts here, as if a file of another codec or other channels was joined on", ErrType))
		default:
			return head(data[0]), nil
		}
	}
}

// finish returns io.EOF, after an error if some channels lack their last frame.
func (r *Reader) finish() error {
	channels := int64(max(r.header.Channels, 1))
	if next := r.file.Frames() % channels; next != 0 {
		return r.file.Stop(fmt.Errorf("%w: the file is cut short, after %d of its %d channels", ErrLength, next, channels))
	}
	return io.EOF
}
