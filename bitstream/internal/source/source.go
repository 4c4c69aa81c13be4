// Package source is a file as the Readers of amr and g729 see it: bytes to look at and
// then to take, and the count of frames and bytes that their errors give.
package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

// ErrUnopened reports a call of ReadFrame that cannot work.
var ErrUnopened = fmt.Errorf("%w: ReadFrame needs a Frame, and a Reader from NewReader", fs.ErrInvalid)

// A Source never seeks, and never waits for more bytes than it is asked for.
type Source struct {
	r      *bufio.Reader
	err    error // what every later Peek returns
	frames int64
	start  int64 // of the last frame
	offset int64
}

// New returns the Source of r.
func New(r io.Reader) (Source, error) {
	if r == nil {
		return Source{}, fmt.Errorf("%w: the reader is nil", fs.ErrInvalid)
	}
	return Source{r: bufio.NewReaderSize(r, 1<<16)}, nil
}

// Peek returns the next n bytes, or fewer at the end of the file. A failure to read is final.
func (s *Source) Peek(n int) ([]byte, error) {
	if s.err != nil {
		return nil, s.err
	}
	data, err := s.r.Peek(n)
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = fmt.Errorf("at byte %d: %w", s.offset+int64(len(data)), err)
	}
	return data, s.err
}

// PeekFrame returns the n bytes of the next frame. If there are fewer, it stops.
func (s *Source) PeekFrame(n int) ([]byte, error) {
	data, err := s.Peek(n)
	if err == nil && len(data) < n {
		err = s.Stop(fmt.Errorf("%w: the file is cut short, and has %d of the frame's %d bytes", g7231.ErrLength, len(data), n))
	}
	return data, err
}

// Skip passes over n bytes that Peek has returned.
func (s *Source) Skip(n int) {
	_, _ = s.r.Discard(n) // they are in the buffer
	s.offset += int64(n)
}

// TakeFrame passes over a frame of n bytes. It returns the frame's fault, if it has one, with the place.
func (s *Source) TakeFrame(n int, fault error) error {
	if fault != nil {
		fault = &g7231.FrameError{Frame: s.frames, Offset: s.offset, Err: fault}
	}
	s.start = s.offset
	s.frames++
	s.Skip(n)
	return fault
}

// Stop ends the file at a fault that hides where the next frame starts. It returns the
// fault with its place, and Peek returns io.EOF from then on.
func (s *Source) Stop(fault error) error {
	s.err = io.EOF
	return &g7231.FrameError{Frame: s.frames, Offset: s.offset, Err: fault}
}

// Frames returns how many frames are taken.
func (s *Source) Frames() int64 { return s.frames }

// Start returns where the last of them started.
func (s *Source) Start() int64 { return s.start }
