package bitstream

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
)

// NewReader reads the header of a .pulse file of the four tuned rates. If the header is damaged but frames
// follow, the first ReadPacket reports the damage. For a file of a [CustomLayout], the error is [ErrVersion].
func NewReader(r io.Reader) (*Reader, error) { return open(r, false) }

// NewAnyReader is like [NewReader], but also opens the files of a [CustomLayout]. Call [Reader.CustomLayout] to
// learn which kind of frame the file has. If the file's shape is past the limits of [NewCustomLayout], the error
// is the one that NewCustomLayout gives.
func NewAnyReader(r io.Reader) (*Reader, error) { return open(r, true) }

func open(r io.Reader, takesCustom bool) (*Reader, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", fs.ErrInvalid)
	}
	reader := &Reader{scanner: newScanner(r), samples: -1}
	var passed []byte
	if header := reader.peek(headerBytes); len(header) == headerBytes && bytes.HasPrefix(header, []byte(Magic)) {
		reader.named = int(header[len(Magic)])
	}
	if reader.named == firstVersion || reader.named == pauseVersion {
		passed = append(passed, reader.peek(headerBytes)...)
		reader.skip(headerBytes)
		// One flipped bit turns version 3 into 1 or 2, so look for a description all the same.
		if !takesCustom || !reader.atDescription() {
			return reader, nil
		}
	}
	for reader.offset < headerSearch && len(reader.peek(1)) > 0 {
		switch described := reader.atDescription(); {
		case described && takesCustom:
			return reader.startCustom(passed)
		case described:
			return nil, fmt.Errorf("%w %d, of a custom code; NewAnyReader opens it", ErrVersion, customVersion)
		case reader.atBlock():
			reader.pending, reader.block = reader.wrongHeader(), block{}
			return reader, nil
		}
		passed = append(passed, reader.peek(1)...)
		reader.skip(1)
	}
	switch {
	case reader.err != nil:
		return nil, reader.err
	case reader.named == customVersion && takesCustom:
		return nil, fmt.Errorf("%w that can be read: it has version %d, but its first %d bytes hold no whole description of its code",
			ErrFormat, customVersion, reader.offset)
	case reader.named > pauseVersion:
		return nil, fmt.Errorf("%w %d; this release reads up to version %d", ErrVersion, reader.named, customVersion)
	}
	return nil, ErrFormat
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
