package streams

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math/bits"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/internal/mp4track"
)

// A recorder writes the index of a 3GP file last. Without it, the frames must be found by their content,
// perhaps in short runs between the frames of a video. A recorder keeps to one mode. So the first step
// finds the mode that most often has three frames in a row, and the second collects that mode's runs.

const (
	// surveyBytes is how much data the first step looks at.
	surveyBytes = 8 << 20
	// A run counts once runBits of its bits are as they must be: those of each frame's first byte, and
	// the zeros that fill its last. By chance, that happens once in 16 MB at the most.
	runBits = 24
)

// A find is the frames in a file that has no index.
type find struct {
	codec   *Codec
	extents []mp4track.Extent
	// skipped is the number of bytes between and behind the frames.
	skipped int64
}

// A frameShape is what is known of a good frame from its first byte. It is zero for any other byte.
type frameShape struct {
	bytes    int
	fillBits int
	isSpeech bool
}

func shapesOf(codec *Codec) (shapes [256]frameShape) {
	for head := range shapes {
		t, ok := typeOfHead(codec, byte(head))
		if !ok || !isGoodHead(byte(head)) {
			continue
		}
		// Parse a frame whose bits are all ones. Those that fill it up come out as its padding.
		var fields amr.Frame
		_ = fields.Parse(append([]byte{byte(head)}, bytes.Repeat([]byte{0xFF}, t.FrameBytes()-1)...), codec.amr()) // any bits will do
		frame := amrFrame(&fields)
		shapes[head] = frameShape{t.FrameBytes(), bits.OnesCount(uint(fields.Padding)), frame.isSpeech()}
	}
	return shapes
}

// starts reports whether data starts with a whole frame of the shape, filled up with zeros.
func (s frameShape) starts(data []byte) bool {
	return s.bytes > 0 && len(data) >= s.bytes && data[s.bytes-1]&(1<<s.fillBits-1) == 0
}

func salvage(file *io.SectionReader, data []mp4track.Extent) (found find, err error) {
	if len(data) == 0 {
		return found, nil
	}
	start := make([]byte, min(data[0].Length, surveyBytes))
	if _, err := file.ReadAt(start, data[0].Offset); err != nil && !errors.Is(err, io.EOF) {
		return found, err
	}
	var head byte
	found.codec, head = commonestMode(start)
	for i := 0; i < len(data) && found.codec != nil && err == nil; i++ {
		err = found.collect(io.NewSectionReader(file, data[i].Offset, data[i].Length), data[i].Offset, head)
	}
	return found, err
}

// commonestMode returns the codec and the first byte of the speech frames that most often come three in a row.
func commonestMode(data []byte) (codec *Codec, head byte) {
	most := 0
	for _, c := range amrCodecs {
		shapes := shapesOf(c)
		var counts [256]int
		for at, first := range data {
			shape, frames := shapes[first], 0
			// The test of the second byte keeps out the stretches of one byte that video has.
			for rest := data[at:]; frames < 3 && shape.isSpeech && shape.starts(rest) && rest[0] == first && rest[1] != first; rest = rest[shape.bytes:] {
				frames++
			}
			if frames < 3 {
				continue
			}
			counts[first]++
			if counts[first] > most {
				codec, head, most = c, first, counts[first]
			}
		}
	}
	return codec, head
}

// collect adds the runs of frames in the data of an mdat box, which starts at offset. A run starts with
// head, or at the start of the data. It goes on through frames of any type.
func (f *find) collect(data io.Reader, offset int64, head byte) error {
	const lookAhead = 1024
	r, shapes := bufio.NewReaderSize(data, 1<<16), shapesOf(f.codec)
	inRun := false
	for at := offset; ; {
		window, err := r.Peek(lookAhead)
		if len(window) == 0 || err != nil && !errors.Is(err, io.EOF) {
			return unlessEOF(err)
		}
		shape := shapes[window[0]]
		inRun = shape.starts(window) && (inRun || (window[0] == head || at == offset) && isRun(window, &shapes, head, at == offset))
		length := 1
		if inRun {
			length = shape.bytes
			f.extents = mp4track.Append(f.extents, at, int64(length))
		} else {
			if next := bytes.IndexByte(window[1:], head); next >= 0 {
				length += next
			} else {
				length = len(window)
			}
			f.skipped += int64(length)
		}
		at += int64(length)
		_, _ = r.Discard(length) // it is in the buffer
	}
}

// isRun reports whether data starts with enough frames. Unless anyMode is set, only those with head count.
func isRun(data []byte, shapes *[256]frameShape, head byte, anyMode bool) bool {
	for known := 0; len(data) > 0 && shapes[data[0]].starts(data); data = data[shapes[data[0]].bytes:] {
		if data[0] == head || anyMode {
			known += 8 + shapes[data[0]].fillBits
		}
		if known >= runBits {
			return true
		}
	}
	return false
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
