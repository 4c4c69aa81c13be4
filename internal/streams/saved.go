package streams

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/pulsecode/pulsecode/bitstream/amr"
)

// Wireshark saves the payloads of a stream back to back. For G.729 and G.723.1 that is a raw file. For AMR,
// each payload's table of contents tells where the next one starts. Pauses and losses leave no trace.

// savedReading returns the reading in which a file's start is AMR's payloads, or nil if there is none.
func savedReading(start []byte, options *Options) *reading {
	if len(start) > 0 && isGoodHead(start[0]) {
		return nil // it is more likely bare frames
	}
	if afterMark := start[min(3, len(start)):]; !slices.ContainsFunc(afterMark, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return nil // it is text, perhaps with a byte-order mark
	}
	for _, r := range options.readings() {
		if r.codec.IsAMR() && !r.stored && r.fitsSaved(start) {
			return r
		}
	}
	return nil
}

// fitsSaved reports whether start is a series of payloads, most of whose frames are valid.
func (r *reading) fitsSaved(start []byte) bool {
	const enough = 4
	frames, invalid, speech := 0, 0, 0
	rest := start
	for {
		length, err := amr.PayloadBytes(rest, r.codec.amr(), r.packing)
		if errors.Is(err, amr.ErrType) {
			return false
		}
		if err != nil || length > len(rest) {
			return speech > 0 && 4*invalid <= frames && (frames >= enough || len(rest) == 0)
		}
		for _, frame := range r.parse(rest[:length]).frames {
			frames++
			if !frame.Valid {
				invalid++
			} else if frame.isSpeech() {
				speech++
			}
		}
		rest = rest[length:]
	}
}

func openSaved(in *Input) *Part {
	start, _ := in.Reader.Peek(StartBytes) // Format has read it
	file := &savedFile{r: in.Reader, reading: savedReading(start, &in.Options)}
	return plainPart(Info{Codec: file.reading.codec, Container: fmt.Sprint("saved payloads, ", file.reading.packing)}, file.next)
}

// A savedFile reads frames from saved payloads. Each frame has the offset of its payload.
type savedFile struct {
	r              *bufio.Reader
	reading        *reading
	waiting        []Frame // the rest of the last payload
	frames, offset int64
	ended          bool
}

func (s *savedFile) next() (Frame, error) {
	if len(s.waiting) == 0 {
		if err := s.readPayload(); err != nil {
			return Frame{}, err
		}
	}
	frame := s.waiting[0]
	s.waiting = s.waiting[1:]
	s.frames++
	if !frame.Valid {
		return frame, &amr.FrameError{Frame: s.frames - 1, Offset: frame.Offset, Err: amr.ErrInvalid}
	}
	return frame, nil
}

func (s *savedFile) readPayload() error {
	if s.ended {
		return io.EOF
	}
	data, err := s.r.Peek(StartBytes)
	if len(data) == 0 || err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	length, err := amr.PayloadBytes(data, s.reading.codec.amr(), s.reading.packing)
	if err != nil || length > len(data) {
		s.ended = true
		return &amr.FrameError{Frame: s.frames, Offset: s.offset, Err: errors.New("no whole payload starts here, so the rest of the file is left out")}
	}
	s.waiting = s.reading.parse(data[:length]).frames
	for i := range s.waiting {
		s.waiting[i].Offset = s.offset
	}
	s.offset += int64(length)
	_, err = s.r.Discard(length)
	return err
}
