// Package riff finds the format and the data of a WAV file, in its RIFF, RIFX and
// RF64 forms, without trusting its sizes and without seeking.
package riff

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

var (
	// ErrHeader reports a WAV header that is cut short or makes no sense.
	ErrHeader = errors.New("bad WAV header")
	// ErrNoHeader is the ErrHeader of another kind of file. Only its ID3 tags have been read.
	ErrNoHeader = fmt.Errorf("%w: it does not start with RIFF and WAVE", ErrHeader)
)

// Unknown is the size of data that runs to the end of the input.
const Unknown = -1

// A Header describes the data of a WAV file.
type Header struct {
	Format
	BigEndian bool
	// Offset is where the data starts, and Size how many bytes its first chunk claims, or Unknown.
	Offset, Size int64
}

const magicBytes = 12

// IsWAV reports whether a file starts as a WAV file does, after any ID3 tags that end within start.
func IsWAV(start []byte) bool {
	for n := TagBytes(start); n > 0 && n <= len(start); n = TagBytes(start) {
		start = start[n:]
	}
	return len(start) >= magicBytes && string(start[8:12]) == "WAVE" &&
		slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(start[:4]))
}

// TagBytes returns the length of the ID3v2 tag that data starts with, or 0.
func TagBytes(data []byte) (size int) {
	const headBytes, hasFooter = 10, 0x10
	if len(data) < headBytes || string(data[:3]) != "ID3" || data[3] < 2 || data[3] > 4 {
		return 0
	}
	for _, septet := range data[6:headBytes] {
		size = size<<7 | int(septet&0x7F)
	}
	if data[3] == 4 && data[5]&hasFooter != 0 {
		size += headBytes
	}
	return headBytes + size
}

// Open reads r up to the data. The file, if not nil, has the same bytes; it lets the format come last.
func Open(r *bufio.Reader, file io.ReaderAt) (*Data, error) {
	d := &Data{walker: walker{r: r, order: binary.LittleEndian, wideSize: Unknown}}
	err := d.readMagic()
	for hasFormat := false; err == nil; {
		var id string
		var size int64
		if id, size, err = d.next(); err != nil {
			break
		}
		switch {
		case id == "fmt " && !hasFormat:
			d.Format, err = d.readFormat(size)
			hasFormat = true
			if err == nil && d.Offset != 0 {
				d.r, d.offset = bufio.NewReader(io.NewSectionReader(file, d.Offset, math.MaxInt64-d.Offset)), d.Offset
				return d, nil
			}
		case id == "ds64":
			err = d.readWideSize(size)
		case id == "data":
			size = d.dataSize(size, d.BlockAlign)
			if d.Offset == 0 {
				d.Offset, d.Size = d.offset, size
				d.start(size)
			}
			if hasFormat && d.err == nil {
				return d, nil
			}
			if file == nil || size == Unknown {
				err = d.refuse("the data comes before the format, which only a complete file on disk may have")
			}
		}
		if err == nil {
			err = d.skipChunk(size)
		}
	}
	return nil, err
}

// readMagic passes ID3 tags and the first 12 bytes.
func (d *Data) readMagic() error {
	for n := TagBytes(d.look(magicBytes)); n > 0; n = TagBytes(d.look(magicBytes)) {
		if d.skip(int64(n)) != nil {
			break
		}
	}
	start := d.look(magicBytes)
	switch {
	case d.err != nil:
		return d.err
	case !IsWAV(start):
		return ErrNoHeader
	}
	d.BigEndian = start[3] == 'X'
	if d.BigEndian {
		d.order = binary.BigEndian
	}
	d.end = d.offset + headBytes + int64(d.order.Uint32(start[4:]))
	return d.skip(magicBytes)
}

func (w *walker) readWideSize(size int64) error {
	const maxData = 1 << 48
	body := w.look(16)
	if len(body) < 16 || size < 16 {
		return w.refuse("the ds64 chunk is too short")
	}
	w.end = headBytes + int64(min(w.order.Uint64(body), maxData))
	switch wide := w.order.Uint64(body[8:]); {
	case wide >= math.MaxInt64:
	case wide > maxData:
		return w.refuse(fmt.Sprintf("the ds64 chunk claims an absurd %d bytes of data", wide))
	default:
		w.wideSize = int64(wide)
	}
	return nil
}

// dataSize interprets the size in the data chunk. A program that writes into a pipe cannot
// know it, and puts 0 or a number just below 2 or 4 GiB, perhaps rounded down to whole blocks.
func (w *walker) dataSize(size int64, blockAlign int) int64 {
	justBelow := func(limit int64) bool { return size <= limit && size >= limit-1<<16-int64(blockAlign) }
	if size == math.MaxUint32 {
		size = w.wideSize
	} else if justBelow(1<<31) || justBelow(1<<32) {
		return Unknown
	}
	if size != 0 {
		return size
	}
	// The recording is really empty if another chunk follows, within the RIFF size.
	if id, length := w.headAt(0); id != "" && (isCommon(id) || w.offset+headBytes+length <= w.end) {
		return 0
	}
	return Unknown
}
