// Package amr reads and writes the frames of AMR and AMR-WB: every field, the lags in
// samples, and the pulses as positions and values. It does not turn frames into audio or
// audio into frames, which takes the standards' trained codebooks.
//
// A [Frame] holds the fields as they are sent, so any frame builds back to the same
// bytes. [Frame.Excitations] and [Frame.SetExcitations] translate the fields to and from lags
// and pulses. A [Reader] and a [Writer] serve the storage files of RFC 4867, and [ParsePayload] and
// [AppendPayload] serve its RTP payloads. These allocate only in constructors, records and errors.
//
// A [Payloader] and a [Depacketizer] plug into pion. Their [Format] comes from the SDP, through
// [ParseFmtp]. The RFC's CRCs, robust sorting and interleaving are not supported.
//
// Packages g729 and g7231 have the same shape. All three use the same error values, except for ErrFormat.
package amr

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

var (
	// ErrLength reports a frame that is cut short, or bytes beyond a frame's end.
	ErrLength = fault.ErrLength
	// ErrInvalid reports a Damaged frame. Its fields are read all the same, and a decoder would conceal it.
	ErrInvalid = fault.ErrInvalid
	// ErrField reports a value that a frame cannot hold.
	ErrField = fault.ErrField
	// ErrNoSpeech reports a call for the excitation of a frame that is not speech.
	ErrNoSpeech = fault.ErrNoSpeech
	// ErrType reports a frame type that is reserved, or that belongs to the other codec.
	ErrType = fault.ErrType
	// ErrFormat reports a file that does not start as a storage file does.
	ErrFormat = errors.New("not an AMR file")
)

// A FrameError says where a frame could not be read, or was invalid. Its field Frame is the
// number of frames before that one, Offset is the number of bytes, and Err is the cause.
type FrameError = fault.FrameError
