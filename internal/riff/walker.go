package riff

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	// headBytes holds a chunk's name and size.
	headBytes = 8
	// No chunk but the data is credibly larger than maxChunk.
	maxChunk = 1 << 30
	// maxFormat is the most that a format chunk's own length field can describe.
	maxFormat = 18 + 1<<16
)

// A walker goes from chunk to chunk.
type walker struct {
	r        *bufio.Reader
	order    binary.ByteOrder
	offset   int64
	end      int64 // as the RIFF size has it
	wideSize int64 // of the data, from a ds64 chunk
	err      error // a failure to read, which is final
}

func (w *walker) note(err error) {
	if w.err == nil && err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		w.err = fmt.Errorf("at byte %d: %w", w.offset, err)
	}
}

// refuse returns the error for a cause in the file, unless a failure to read is the real one.
func (w *walker) refuse(cause string) error {
	if w.err != nil {
		return w.err
	}
	return fmt.Errorf("%w at byte %d: %s", ErrHeader, w.offset, cause)
}

const cutShort = "the file ends before it has both a format and data"

// look returns the next n bytes, or as many as the input and the buffer have.
func (w *walker) look(n int) []byte {
	data, err := w.r.Peek(min(n, w.r.Size()))
	w.note(err)
	return data
}

func (w *walker) skip(n int64) error {
	skipped, err := io.CopyN(io.Discard, w.r, n)
	w.offset += skipped
	w.note(err)
	if err != nil || w.err != nil {
		return w.refuse(cutShort)
	}
	return nil
}

// next reads a chunk's name and size.
func (w *walker) next() (id string, size int64, err error) {
	head := w.look(headBytes)
	if len(head) < headBytes {
		return "", 0, w.refuse(cutShort)
	}
	id, size = string(head[:4]), int64(w.order.Uint32(head[4:]))
	if id != "data" && size > maxChunk || id == "fmt " && size > maxFormat {
		return "", 0, w.refuse(fmt.Sprintf("the chunk %q claims an absurd %d bytes", id, size))
	}
	return id, size, w.skip(headBytes)
}

// headAt returns the name and size of the chunk that starts at the offset at among the unread bytes, or no name if none can be there.
func (w *walker) headAt(at int) (id string, size int64) {
	head := w.look(at + headBytes)
	if len(head) < at+headBytes || slices.ContainsFunc(head[at:at+4], func(c byte) bool { return c < ' ' || c > '~' }) {
		return "", 0
	}
	id, size = string(head[at:at+4]), int64(w.order.Uint32(head[at+4:]))
	if size > maxChunk && id != "data" {
		return "", 0
	}
	return id, size
}

func isCommon(id string) bool {
	return id == "fmt " || id == "data" || slices.Contains(trailers, id)
}

// skipChunk passes a chunk's body and its padding.
func (w *walker) skipChunk(size int64) error {
	if err := w.skip(size); err != nil {
		return err
	}
	return w.skipPad(size)
}

// skipPad passes the byte after a chunk of odd size. Some writers leave it out, and some put a letter there.
func (w *walker) skipPad(size int64) error {
	if size%2 == 0 || w.belief(0) > w.belief(1) {
		return nil
	}
	return w.skip(1)
}

// The grades of evidence for a chunk.
const (
	none = iota
	leadsNowhere
	tooLongToFollow
	leadsToAnother
	wellKnown
)

// belief grades the evidence that a chunk starts at the offset at among the unread bytes.
func (w *walker) belief(at int) int {
	id, size := w.headAt(at)
	switch {
	case id == "":
		return none
	case isCommon(id):
		return wellKnown
	case size > int64(w.r.Size()-at-2*headBytes-1):
		return tooLongToFollow
	}
	for pad := range 1 + int(size%2) {
		if following, _ := w.headAt(at + headBytes + int(size) + pad); following != "" {
			return leadsToAnother
		}
	}
	return leadsNowhere
}
