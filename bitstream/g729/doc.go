// Package g729 reads and writes the frames of ITU-T G.729 at 8 kbit/s, and of its Annexes B
// (silence), D (6.4 kbit/s) and E (11.8 kbit/s): every field, the lags in samples, and the
// pulses as positions and values. It does not turn frames into audio or audio into frames,
// which takes the standard's trained codebooks.
//
// A [Frame] holds the fields as they are sent, so any frame builds back to the same
// bytes. [Frame.Excitations] and [Frame.SetExcitations] translate them to and from lags
// and pulses. [ParsePayload] and [AppendPayload] serve RTP, and a [Reader] and a [Writer]
// raw files and the ITU's serial files. Only constructors, records and errors allocate.
//
// Packages amr and g7231 have the same shape, and all three share their errors of a frame.
package g729

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

var (
	// ErrLength reports a frame that is cut short, or a length that no frame or payload has.
	ErrLength = g7231.ErrLength
	// ErrInvalid reports a frame with BadParity or BadMode. Its fields are read all the same.
	ErrInvalid = g7231.ErrInvalid
	// ErrField reports a value that a frame cannot hold.
	ErrField = g7231.ErrField
	// ErrNoSpeech reports a call for the excitation of a frame that is not speech.
	ErrNoSpeech = g7231.ErrNoSpeech
	// ErrType reports a frame type that does not exist, or that a file or payload cannot hold.
	ErrType = errors.New("wrong frame type")
	// ErrFormat reports a file that does not hold G.729 in the container asked for.
	ErrFormat = errors.New("not G.729 in this container")
)

// A FrameError says where a frame could not be read, or was invalid.
type FrameError = g7231.FrameError
