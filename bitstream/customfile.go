package bitstream

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
)

// A file of version 3 has three kinds of block: a run of frames, the description of the layout, and the end.
// The tag of a run is its number of frames minus one. The body of a description is:
//
//	| length of the text | sample rate | grids   | text, such as "stacked n=40 k=5" |
//	| 2 bytes            | 2 bytes     | 2 bytes |                                  |
const (
	descriptionTag = 254
	// maxDescription is the longest text, in bytes.
	maxDescription = 8000
	// A block ends once it holds customBlockBytes bytes of frames, a second of sound, or customBlockFrames frames.
	customBlockBytes, customBlockFrames = 512, maxUniformFrames
)

// describeAt says where the descriptions go: each is written before the first block of frames that would
// start at or after its offset. No frame can be read without a description, so a file has up to three, far
// enough apart to survive the loss of a sector or a page.
var describeAt = [...]int64{0, 512, 8192}

// NewCustomWriter returns a Writer of the frames of a layout. The file has version 3, and names the layout.
func NewCustomWriter(w io.Writer, layout *CustomLayout) *Writer {
	if layout.check() != nil {
		return new(Writer)
	}
	return &Writer{w: w, waiting: kindMap{version: customVersion}, custom: layout}
}

// addCustom adds a frame of version 3. It counts the frame as kind 0, the lowest rate, because a block of
// that kind gets the tag that version 3 needs.
func (w *Writer) addCustom(frame []byte) error {
	size := &w.custom.size
	if err := w.custom.checkLength(frame); err != nil {
		return err
	}
	w.waiting.counts[0]++
	w.kinds, w.frames = append(w.kinds, 0), append(w.frames, frame...)
	if len(w.frames) >= customBlockBytes || len(w.kinds)*size.FrameSamples >= size.SampleRate || len(w.kinds) == customBlockFrames {
		w.writeFrames()
	}
	return w.err
}

func (w *Writer) describe() {
	w.described++
	w.writeBlock(descriptionTag, func(dst []byte) ([]byte, error) { return w.custom.appendDescription(dst), nil })
}

func (l *CustomLayout) appendDescription(dst []byte) []byte {
	for _, number := range []int{len(l.text), l.size.SampleRate, l.size.Grids} {
		dst = binary.LittleEndian.AppendUint16(dst, uint16(number))
	}
	return append(dst, l.text...)
}

// descriptionPrefix is the number of bytes before the text.
const descriptionPrefix = 6

func parseDescription(body []byte) (*CustomLayout, error) {
	sampleRate, grids := binary.LittleEndian.Uint16(body[2:]), binary.LittleEndian.Uint16(body[4:])
	name, shape, _ := strings.Cut(string(body[descriptionPrefix:]), " ")
	code, err := codespec.Parse(name, "", shape).BuildWithin(checkLimits)
	if err != nil {
		return nil, err
	}
	if !code.Signed() {
		return nil, fmt.Errorf("%w: the code %s has no signed pulses", ErrFormat, code.Name)
	}
	layout, err := newCustomLayout(code, int(grids), int(sampleRate))
	if err == nil {
		layout.seed = checksum(customVersion, body) // the file may spell the text differently from layout.text
	}
	return layout, err
}

// parseCustom is the rest of parse, for a block of version 3. The layout is nil until a description has been found.
func (h *head) parseCustom(data []byte, layout *CustomLayout) bool {
	body := 0
	switch {
	case h.tag == descriptionTag:
		text := int(binary.LittleEndian.Uint16(data[blockHeadBytes:]))
		if text > maxDescription {
			return false
		}
		body = descriptionPrefix + text
	case layout == nil:
		return false
	case h.tag == endTag:
		h.seed, h.prefix, body = layout.seed, endBodyBytes, endBodyBytes
	case h.tag >= customBlockFrames || h.tag*layout.size.FrameBytes >= customBlockBytes:
		return false
	default:
		h.seed, body = layout.seed, (h.tag+1)*layout.size.FrameBytes
	}
	h.size = blockHeadBytes + body + checksumBytes
	return true
}

// atDescription reports whether the next bytes are a description. If so, its body is in r.buffer.
// It is only for use before the layout is known.
func (r *Reader) atDescription() bool { return r.peekBlock(new(block), customVersion, 0) }

// startCustom gives r the layout of the description in r.buffer. The blocks before the description may be
// intact, so it goes back to the start of the file. The argument passed holds all bytes skipped so far.
func (r *Reader) startCustom(passed []byte) (*Reader, error) {
	layout, err := parseDescription(r.buffer)
	if err != nil {
		return nil, fmt.Errorf("the description of the code at byte %d: %w", r.offset, err)
	}
	r.rewind(passed)
	if r.named == customVersion {
		r.skip(headerBytes)
	}
	r.custom, r.named = layout, customVersion
	return r, nil
}

// CustomLayout returns the layout of the frames in a file of version 3, and nil for a file of the four tuned rates.
func (r *Reader) CustomLayout() *CustomLayout { return r.custom }

// nextCustom returns the next frame of the block. A frame that does not parse is reported as lost.
func (r *Reader) nextCustom() ([]byte, error) {
	length := r.custom.size.FrameBytes
	frame, offset := r.block.frames[:length:length], r.offset-checksumBytes-int64(len(r.block.frames))
	r.block.kinds, r.block.frames = r.block.kinds[1:], r.block.frames[length:]
	r.next++
	if err := r.custom.Parse(&r.checked, frame); err != nil {
		return nil, &DamageError{Offset: offset, Frame: r.next - 1, Lost: 1, Cause: fmt.Sprintf("an invalid frame (%v)", err), custom: r.custom}
	}
	return frame, nil
}
