// Package g7231 reads and writes the frames of ITU-T G.723.1: every field, and the
// pulses as positions and signs. It does not turn frames into audio or audio into
// frames, which takes the standard's trained codebooks.
//
// A [Frame] holds the fields as they are sent, so any frame builds back to the same
// bytes. [Frame.Excitations] and [Frame.SetExcitations] translate the fields to and from
// lags, gains and pulses. A [Reader] and a [Writer] serve files, and [ParsePayload] and
// [AppendPayload] serve RTP. These allocate only in constructors, records and errors.
// A [Payloader] and a [Depacketizer] plug into pion.
//
// Packages amr and g729 have the same shape. All three use the same error values, except for ErrFormat.
package g7231

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

var (
	// ErrLength reports a frame that is cut short, or bytes beyond a frame's end.
	ErrLength = fault.ErrLength
	// ErrInvalid reports a frame with a lag or gain code that the standard forbids.
	// Its fields are read all the same, and a decoder would conceal it.
	ErrInvalid = fault.ErrInvalid
	// ErrField reports a value that a frame cannot hold.
	ErrField = fault.ErrField
	// ErrNoSpeech reports a call for the excitation of a SID or Untransmitted frame.
	ErrNoSpeech = fault.ErrNoSpeech
	// ErrType reports a frame type that does not exist.
	ErrType = fault.ErrType
	// ErrFormat reports a file that does not hold G.723.1 in the container asked for.
	ErrFormat = errors.New("not G.723.1")
)

// A FrameError says where a frame could not be read, or was invalid. Its field Frame is the
// number of frames before that one, Offset is the number of bytes, and Err is the cause.
type FrameError = fault.FrameError
