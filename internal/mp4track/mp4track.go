// Package mp4track finds where a 3GP or MP4 file keeps the samples of each track. It reads the
// index of an ordinary file, and those of a file in fragments.
package mp4track

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/abema/go-mp4"
)

// An Extent is a stretch of a file.
type Extent struct{ Offset, Length int64 }

// A Track is the samples of one track.
type Track struct {
	// Coding is the type of the track's sample entry, such as "samr" or "avc1".
	Coding string
	// Extents holds the samples in the order of time, if the track is wanted. They may reach
	// past the end of a file that is cut short.
	Extents []Extent

	id          uint32
	defaultSize uint32 // of a sample in a fragment
}

// A Movie is what a file's boxes say.
type Movie struct {
	// Tracks is empty if the file has no index that can be read.
	Tracks []*Track
	// Data holds the contents of the mdat boxes, which have the samples of all tracks.
	Data []Extent
	// Fault says why the boxes could not be read to the end, if they could not.
	Fault error

	file   *io.SectionReader
	wanted []string
}

// Detect reports whether a file starts as a 3GP or MP4 file does. It needs 8 bytes.
func Detect(start []byte) bool { return len(start) >= 8 && string(start[4:8]) == "ftyp" }

// Read reads the boxes of a file. Only tracks with one of the wanted codings get their Extents.
func Read(file *io.SectionReader, wanted ...string) *Movie {
	m := &Movie{file: file, wanted: wanted}
	boxes, err := m.children(Extent{0, file.Size()})
	for _, b := range boxes {
		var fault error
		switch {
		case b.kind == "mdat" && b.Length == 0:
			// A recorder writes the length when it stops. Until then, the data goes on to the end.
			m.Data = append(m.Data, Extent{b.Offset, file.Size() - b.Offset})
		case b.kind == "mdat":
			m.Data = append(m.Data, b.Extent)
		case b.kind == "moov" && m.Tracks == nil:
			m.Tracks, fault = m.readIndex(b)
		case b.kind == "moof":
			fault = m.readFragment(b)
		}
		if fault != nil && m.Fault == nil {
			m.Fault = fmt.Errorf("the %s box at byte %d is damaged: %w", b.kind, b.start, fault)
		}
	}
	if err != nil {
		m.Fault = err
	}
	return m
}

// A box has its body as its Extent. Its header begins at start.
type box struct {
	Extent
	kind  string
	start int64
}

// children returns the boxes in a stretch. With an error it returns those before the place, and the last may be cut short.
func (m *Movie) children(within Extent) (boxes []box, err error) {
	end := within.Offset + within.Length
	for at := within.Offset; at+mp4.SmallHeaderSize <= end; {
		info, err := mp4.ReadBoxInfo(io.NewSectionReader(m.file, at, end-at))
		if err != nil {
			// A recorder that stops early can leave a 64-bit length of 0.
			return append(boxes, m.unsized(at)...), fmt.Errorf("the box at byte %d has no length", at)
		}
		header := int64(info.HeaderSize)
		b := box{Extent{at + header, end - at - header}, string(info.Type[:]), at}
		if info.Size < info.HeaderSize || info.Size > uint64(end-at) {
			return append(boxes, b), fmt.Errorf("the file is cut short or damaged: the %q box at byte %d claims %d bytes, and there are %d", b.kind, at, info.Size, end-at)
		}
		b.Length = int64(info.Size) - header
		boxes = append(boxes, b)
		at = b.Offset + b.Length
	}
	return boxes, nil
}

// unsized returns the box with a long header at an offset, if it is an mdat box.
func (m *Movie) unsized(at int64) []box {
	var header [mp4.LargeHeaderSize]byte
	if _, err := m.file.ReadAt(header[:], at); err != nil || string(header[4:8]) != "mdat" {
		return nil
	}
	return []box{{Extent{Offset: at + mp4.LargeHeaderSize}, "mdat", at}}
}

// find returns the boxes that a path of kinds leads to from a parent.
func (m *Movie) find(parent box, path ...string) (found []box) {
	if len(path) == 0 {
		return []box{parent}
	}
	children, _ := m.children(parent.Extent) // a box that damage hides is missed later
	for _, child := range children {
		if child.kind == path[0] {
			found = append(found, m.find(child, path[1:]...)...)
		}
	}
	return found
}

var errMissing = errors.New("missing")

// readChild reads a parent's first box of dst's kind into dst.
func (m *Movie) readChild(parent box, dst mp4.IBox) error {
	kind := dst.GetType().String()
	found := m.find(parent, kind)
	if len(found) == 0 {
		return fmt.Errorf("its %s box is %w", kind, errMissing)
	}
	return m.readBox(found[0], dst)
}

func (m *Movie) isWanted(t *Track) bool { return slices.Contains(m.wanted, t.Coding) }

// Append appends a stretch to a list of extents, or lengthens the last one if the stretch follows it.
func Append(extents []Extent, offset, length int64) []Extent {
	if last := len(extents) - 1; last >= 0 && extents[last].Offset+extents[last].Length == offset {
		extents[last].Length += length
	} else if length > 0 {
		extents = append(extents, Extent{offset, length})
	}
	return extents
}
