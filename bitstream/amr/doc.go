// Package amr reads and writes the frames of AMR and AMR-WB: every field, the lags in
// samples, and the pulses as positions and values. It does not turn frames into audio or
// audio into frames, which takes the standards' trained codebooks.
//
// A [Frame] holds the fields as they are sent, so any frame builds back to the same
// bytes. [Frame.Excitations] and [Frame.SetExcitations] translate them to and from lags
// and pulses. [ParsePayload] and [AppendPayload] serve RTP, and a [Reader] and a [Writer]
// the storage files, both as in RFC 4867. Its CRCs, robust sorting and interleaving are not
// supported. Only constructors, records and errors allocate.
//
// Packages g729 and g7231 have the same shape, and all three share their errors of a frame.
package amr

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

var (
	// ErrLength reports a frame that is cut short, or bytes beyond a frame's end.
	ErrLength = g7231.ErrLength
	// ErrInvalid reports a Damaged frame. Its fields are read all the same, and a decoder would conceal it.
	ErrInvalid = g7231.ErrInvalid
	// ErrField reports a value that a frame cannot hold.
	ErrField = g7231.ErrField
	// ErrNoSpeech reports a call for the excitation of a frame that is not speech.
	ErrNoSpeech = g7231.ErrNoSpeech
	// ErrType reports a frame type that is reserved, or that belongs to the other codec.
	ErrType = errors.New("wrong frame type")
	// ErrFormat reports a file that does not start as a storage file does.
	ErrFormat = errors.New("not an AMR file")
)

// A FrameError says where a frame could not be read, or was invalid.
type FrameError = g7231.FrameError
