// Package source is a file as the Readers of amr, g729 and g7231 see it. A Reader first looks at
// the next bytes and then takes them. The Source counts the frames and bytes for its errors.
package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
	"github.com/pulsecode/pulsecode/internal/riff"
)

// ErrUnopened reports a call of ReadFrame that cannot work.
var ErrUnopened = fmt.Errorf("%w: ReadFrame needs a Frame, and a Reader from NewReader", fs.ErrInvalid)

const bufferBytes = 1 << 16

// A Source never seeks, and never waits for more bytes than it is asked for.
type Source struct {
	r      *bufio.Reader
	wav    *riff.Data // set if the bytes are the audio of a WAV file
	err    error      // what every later Peek returns
	frames int64
	start  int64 // the offset of the last frame
	taken  int64 // bytes
}

// New returns the Source of r.
func New(r io.Reader) (Source, error) {
	if r == nil {
		return Source{}, fmt.Errorf("%w: the reader is nil", fs.ErrInvalid)
	}
	return Source{r: bufio.NewReaderSize(r, bufferBytes)}, nil
}

// EnterWAV reads the header of a WAV file. From then on, the Source has only the file's audio.
// Offsets still count from the start of the file.
func (s *Source) EnterWAV() (*riff.Data, error) {
	wav, err := riff.Open(s.r, nil)
	if err == nil {
		s.r, s.wav = bufio.NewReaderSize(wav, bufferBytes), wav
	}
	return wav, err
}

// Peek returns the next n bytes, or fewer at the end of the file. A failure to read is final.
func (s *Source) Peek(n int) ([]byte, error) {
	if s.err != nil {
		return nil, s.err
	}
	data, err := s.r.Peek(n)
	switch {
	case err == nil || errors.Is(err, io.EOF):
	case s.wav != nil:
		s.err = err // it has its place already
	default:
		s.err = fmt.Errorf("at byte %d: %w", s.taken+int64(len(data)), err)
	}
	return data, s.err
}

// Retry lets the next Peek try again after a failure to read.
func (s *Source) Retry() {
	if !errors.Is(s.err, io.EOF) {
		s.err = nil
	}
}

// Buffered returns how many bytes Peek can return without waiting.
func (s *Source) Buffered() int { return s.r.Buffered() }

// PeekFrame returns the next frame, which has n bytes. If the file has fewer, it stops.
func (s *Source) PeekFrame(n int) ([]byte, error) {
	data, err := s.Peek(n)
	if err == nil && len(data) < n {
		err = s.Stop(fmt.Errorf("%w: the file is cut short, and has %d of the frame's %d bytes", fault.ErrLength, len(data), n))
	}
	return data, err
}

// Skip passes over n bytes that Peek has returned.
func (s *Source) Skip(n int) {
	_, _ = s.r.Discard(n) // they are in the buffer
	s.taken += int64(n)
}

// TakeFrame passes over a frame of n bytes. If the frame has a flaw, it returns that with its place.
func (s *Source) TakeFrame(n int, flaw error) error {
	if flaw != nil {
		flaw = s.Place(flaw)
	}
	s.start = s.Offset()
	s.frames++
	s.Skip(n)
	return flaw
}

// Place returns a FrameError for a cause that lies at the next byte.
func (s *Source) Place(cause error) *fault.FrameError {
	return &fault.FrameError{Frame: s.frames, Offset: s.Offset(), Err: cause}
}

// Stop ends the file at a fault that hides where the next frame starts. It returns the
// cause with its place, and Peek returns io.EOF from then on.
func (s *Source) Stop(cause error) error {
	s.err = io.EOF
	return s.Place(cause)
}

// Frames returns how many frames were taken.
func (s *Source) Frames() int64 { return s.frames }

// Start returns where in the file the last frame started.
func (s *Source) Start() int64 { return s.start }

// Offset returns where in the file the next byte is.
func (s *Source) Offset() int64 {
	if s.wav != nil {
		return s.wav.Locate(s.taken)
	}
	return s.taken
}
