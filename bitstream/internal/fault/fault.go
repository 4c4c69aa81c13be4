// Package fault has the errors that packages amr, g729 and g7231 share. Each of the three
// exports them under its own name, so one check serves a program that reads them all.
package fault

import (
	"errors"
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
)

// The codecs' packages say what each of these errors means for their frames.
var (
	ErrLength   = errors.New("wrong frame length")
	ErrInvalid  = errors.New("invalid frame")
	ErrField    = bitstream.ErrField
	ErrNoSpeech = errors.New("the frame has no excitation")
	ErrType     = errors.New("wrong frame type")
)

// A FrameError says where a frame could not be read, or was invalid.
type FrameError struct {
	// Frame is the number of frames before this one, and Offset is the number of bytes.
	Frame, Offset int64
	// Err is the cause.
	Err error
}

// Error gives the place and the cause.
func (e *FrameError) Error() string {
	return fmt.Sprintf("frame %d at byte %d: %v", e.Frame, e.Offset, e.Err)
}

// Unwrap returns Err.
func (e *FrameError) Unwrap() error { return e.Err }

// CheckMTU returns an error if a payloader's payload is longer than mtu bytes. A payloader does
// not split its frames, because pion gives all packets of one call the same timestamp.
func CheckMTU(payload []byte, mtu uint16) error {
	if len(payload) > int(mtu) {
		return fmt.Errorf("%w: the payload has %d bytes, and the packet has room for %d; pass fewer frames at a time", ErrLength, len(payload), mtu)
	}
	return nil
}
