package riff

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sort"
)

// Data reads the audio of a WAV file: all its data chunks, and none of its tags.
type Data struct {
	Header
	walker
	size, left int64 // of this chunk; with an Unknown size, left is what is known to be audio
	bare       bool
	ended      bool
	unclaimed  bool
	read       int64        // bytes of audio
	later      []laterChunk // the data chunks after the first
}

// A laterChunk of data has its offset in the file, and the number of audio bytes before it.
type laterChunk struct{ offset, before int64 }

// Bare returns the Data of a file that has no header.
func Bare(r *bufio.Reader, format Format) *Data {
	return &Data{Header: Header{Format: format, Size: Unknown}, walker: walker{r: r, order: binary.LittleEndian}, size: Unknown, bare: true}
}

func (d *Data) start(size int64) { d.size, d.left = size, max(size, 0) }

// Read gives io.EOF at the end of the audio or of the file.
func (d *Data) Read(p []byte) (int, error) {
	for d.left == 0 && !d.ended && d.err == nil {
		if d.size == Unknown {
			d.left = int64(d.audioAhead())
		}
		d.ended = d.left == 0 && !d.nextData()
	}
	switch {
	case d.left == 0 && d.err != nil:
		return 0, d.err
	case d.ended:
		return 0, io.EOF
	}
	if _, err := d.r.Peek(1); err != nil {
		d.note(err)
		if d.err != nil {
			d.left = 0
			return 0, d.err
		}
		return 0, io.EOF
	}
	n, _ := d.r.Read(p[:min(int64(len(p)), d.left)]) // from the buffer
	d.offset += int64(n)
	d.read += int64(n)
	d.left -= int64(n)
	return n, nil
}

// Position returns where in the file the next byte is.
func (d *Data) Position() int64 { return d.offset }

// Locate returns where in the file the audio goes on after its first n bytes, which must have been read.
func (d *Data) Locate(n int64) int64 {
	after := sort.Search(len(d.later), func(i int) bool { return d.later[i].before > n })
	if after == 0 {
		return d.Offset + n
	}
	return d.later[after-1].offset + n - d.later[after-1].before
}

// CheckEnd returns, after io.EOF, an error if the file has less or more than its header claims.
func (d *Data) CheckEnd() error {
	switch {
	case d.left > 0:
		return fmt.Errorf("the file is cut short by %d bytes", d.left)
	case d.unclaimed:
		return errors.New("more follows than the header claims")
	}
	return nil
}

// Missing returns, after io.EOF, how many more bytes the header claims.
func (d *Data) Missing() int64 { return d.left }

// Unclaimed reports, after io.EOF, whether the file goes on from Position with much that is
// not a chunk: audio behind a size that is too small, or another file.
func (d *Data) Unclaimed() bool { return d.unclaimed }

// nextData goes on to a further data chunk, if there is one.
func (d *Data) nextData() bool {
	const much = 512
	for err := d.skipPad(max(d.size, 0)); err == nil; {
		rest := d.look(much)
		long, anotherFile, tagged := len(rest) == much, IsWAV(rest), TagBytes(rest) > 0
		id, size := d.headAt(0)
		// Audio can look like the name of a chunk, but hardly with a size that fits too.
		if anotherFile || id == "" || d.offset+headBytes+size > d.end && !d.endsInChunks() && d.belief(0) < leadsToAnother {
			d.unclaimed = anotherFile || long && !tagged
			return false
		}
		err = d.skip(headBytes)
		if id == "data" {
			d.later = append(d.later, laterChunk{offset: d.offset, before: d.read})
			d.start(d.dataSize(size, d.BlockAlign))
			return true
		}
		if id == "fmt " {
			if format, _ := d.readFormat(size); format != d.Format {
				d.unclaimed = true
				return false
			}
		}
		if err == nil {
			err = d.skipChunk(size)
		}
	}
	return false
}

// trailers are the chunks that programs put behind the data.
var trailers = []string{"LIST", "id3 ", "ID3 ", "cue ", "smpl", "bext", "iXML", "fact", "JUNK"}

// audioAhead returns how many of the next bytes are audio, in data of unknown size. That ends with the
// file, or at a trailer. It waits for more input only at the name of one, so a live stream flows.
func (d *Data) audioAhead() int {
	const nameBytes = 4
	window := d.look(nameBytes)
	window = d.look(max(len(window), d.r.Buffered()))
	if d.bare || len(window) < nameBytes {
		return len(window)
	}
	ahead := len(window) - nameBytes + 1
	for _, name := range append([]string{"TAG", "ID3"}, trailers...) {
		if at := bytes.Index(window[:ahead+len(name)-1], []byte(name)); at >= 0 {
			ahead = at
		}
	}
	if ahead == 0 && !d.atTrailer() {
		return 1
	}
	return ahead
}

// atTrailer reports whether what starts with the name of a trailer is one.
func (d *Data) atTrailer() bool {
	const oldTagBytes = 128
	start := d.look(headBytes + 4)
	if bytes.HasPrefix(start, []byte("TAG")) {
		return len(d.look(oldTagBytes+1)) == oldTagBytes
	}
	if n := TagBytes(start); n > 0 {
		return n < d.r.Size() && len(d.look(n+1)) == n
	}
	// These are told by their content too, so that they may be of any length.
	for _, known := range [][2]string{{"LIST", "INFO"}, {"LIST", "adtl"}, {"id3 ", "ID3"}, {"ID3 ", "ID3"}} {
		if len(start) > headBytes && string(start[:4]) == known[0] && bytes.HasPrefix(start[headBytes:], []byte(known[1])) {
			return true
		}
	}
	return d.endsInChunks()
}

// endsInChunks reports whether the rest of the file fits the buffer, and is whole chunks.
func (w *walker) endsInChunks() bool {
	for at := 0; ; {
		id, size := w.headAt(at)
		if id == "" || size > int64(w.r.Size()-at-headBytes-2) {
			return false
		}
		end := at + headBytes + int(size)
		at = end + int(size%2)
		if length := len(w.look(at + 1)); length <= at {
			return length >= end
		}
	}
}
