// Package riff finds the format and the data of a WAV file, in its RIFF, RIFX and
// RF64 forms, without trusting its sizes and without seeking.
package riff

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// ErrHeader reports a WAV header that is cut short or makes no sense.
var ErrHeader = errors.New("bad WAV header")

// Unknown is the size of data that runs to the end of the input.
const Unknown = -1

// A Header describes the data of a WAV file.
type Header struct {
	Format
	BigEndian bool
	// Offset is where the data starts, and Size how many bytes it claims, or Unknown.
	Offset, Size int64
}

// SniffLen is how many bytes IsWAV needs.
const SniffLen = 12

// IsWAV reports whether a file starts as a WAV file does.
func IsWAV(start []byte) bool {
	return len(start) >= SniffLen && string(start[8:12]) == "WAVE" &&
		slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(start[:4]))
}

const (
	// No chunk but the data is credibly larger than maxChunk, nor the data than maxData.
	maxChunk = 1 << 30
	maxData  = 1 << 48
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
}

// Open reads r up to the data, and returns the header and a reader of the data
// alone. The file, if not nil, has the same bytes; it lets the format come last.
func Open(r *bufio.Reader, file io.ReaderAt) (Header, io.Reader, error) {
	start, err := r.Peek(SniffLen)
	if !IsWAV(start) {
		return Header{}, nil, errors.Join(fmt.Errorf("%w: it does not start with RIFF and WAVE", ErrHeader), notEOF(err))
	}
	h := Header{BigEndian: start[3] == 'X'}
	w := walker{r: r, order: binary.LittleEndian, wideSize: Unknown}
	if h.BigEndian {
		w.order = binary.BigEndian
	}
	w.end = 8 + int64(w.order.Uint32(start[4:]))
	err = w.skip(SniffLen)

	for hasFormat := false; err == nil; {
		var id string
		var size int64
		if id, size, err = w.next(); err != nil {
			break
		}
		switch id {
		case "fmt ":
			h.Format, err = w.readFormat(size)
			if hasFormat = true; err == nil && h.Offset != 0 {
				return h, io.NewSectionReader(file, h.Offset, h.Size), nil
			}
		case "ds64":
			err = w.readWideSize(size)
		case "data":
			h.Offset, h.Size = w.offset, w.dataSize(size, h.BlockAlign)
			switch {
			case hasFormat && h.Size == Unknown:
				return h, r, nil
			case hasFormat:
				return h, io.LimitReader(r, h.Size), nil
			case file == nil || h.Size == Unknown:
				return h, nil, w.refuse("the data comes before the format, which only a complete file on disk may have")
			}
			size = h.Size
		}
		if err == nil {
			err = w.skipChunk(size)
		}
	}
	return h, nil, err
}

// Unclaimed reports whether r, which has been read to the end of the data, goes on
// with much that is not a chunk: audio behind a size that is too small, or another file.
func Unclaimed(r *bufio.Reader, h Header) bool {
	const much = 512
	next, _ := r.Peek(much)
	if len(next) < much || bytes.HasPrefix(next, []byte("ID3")) {
		return false
	}
	padded := next[h.Size%2:]
	return IsWAV(next) || !isCommonName(next[:4]) && !isName(padded[:4])
}

func notEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (w *walker) refuse(cause string) error {
	return fmt.Errorf("%w at byte %d: %s", ErrHeader, w.offset, cause)
}

// failure explains why the input ended early.
func (w *walker) failure(err error) error {
	if notEOF(err) != nil {
		return fmt.Errorf("at byte %d: %w", w.offset, err)
	}
	return w.refuse("the file ends before it has both a format and data")
}

func (w *walker) skip(n int64) error {
	skipped, err := io.CopyN(io.Discard, w.r, n)
	if w.offset += skipped; err != nil {
		return w.failure(err)
	}
	return nil
}

func (w *walker) peek(n int) ([]byte, error) {
	data, err := w.r.Peek(n)
	if err != nil {
		return nil, w.failure(err)
	}
	return data, nil
}

// next reads a chunk's name and size.
func (w *walker) next() (id string, size int64, err error) {
	head, err := w.peek(8)
	if err != nil {
		return "", 0, err
	}
	id, size = string(head[:4]), int64(w.order.Uint32(head[4:]))
	if id != "data" && size > maxChunk || id == "fmt " && size > maxFormat {
		return "", 0, w.refuse(fmt.Sprintf("the chunk %q claims an absurd %d bytes", id, size))
	}
	return id, size, w.skip(8)
}

// skipChunk passes a chunk, and the byte that pads an odd one unless its writer left that out.
func (w *walker) skipChunk(size int64) error {
	if err := w.skip(size); err != nil || size%2 == 0 {
		return err
	}
	if next, _ := w.r.Peek(4); isName(next) && next[0] != ' ' {
		if after, _ := w.r.Peek(5); !isCommonName(after[1:]) {
			return nil
		}
	}
	return w.skip(1)
}

func isName(id []byte) bool {
	return len(id) == 4 && !slices.ContainsFunc(id, func(c byte) bool { return c < ' ' || c > '~' })
}

func isCommonName(id []byte) bool {
	return slices.Contains([]string{"fmt ", "data", "fact", "LIST", "JUNK", "bext", "cue ", "id3 ", "ID3 "}, string(id))
}

func (w *walker) readWideSize(size int64) error {
	body, err := w.peek(16)
	if err != nil || size < 16 {
		return errors.Join(err, w.refuse("the ds64 chunk is too short"))
	}
	switch wide := w.order.Uint64(body[8:]); {
	case wide == 0 || wide == 1<<64-1:
	case wide > maxData:
		return w.refuse(fmt.Sprintf("the ds64 chunk claims an absurd %d bytes of data", wide))
	default:
		w.wideSize = int64(wide)
	}
	return nil
}

// dataSize interprets the size in the data chunk. A program that writes into a
// pipe cannot know it, and puts 0 or a number just below 2 or 4 GiB.
func (w *walker) dataSize(size int64, blockAlign int) int64 {
	const soxSize = 0x7FFFF000 // sox rounds it down to whole blocks
	switch {
	case size == 0xFFFFFFFF:
		return w.wideSize
	case size <= soxSize && size > soxSize-int64(max(blockAlign, 1)), size == 1<<31-1, size == 1<<31, size >= 0xFFFFFF00:
		return Unknown
	case size == 0:
		// The recording is really empty if another chunk follows, within the RIFF size.
		if next, _ := w.r.Peek(8); len(next) == 8 && isName(next[:4]) {
			length := int64(w.order.Uint32(next[4:]))
			if length <= maxChunk && (isCommonName(next[:4]) || w.offset+8+length <= w.end) {
				return 0
			}
		}
		return Unknown
	}
	return size
}
