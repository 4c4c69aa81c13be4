// Package g729 reads and writes the frames of ITU-T G.729 at 8 kbit/s, and of its Annexes B
// (silence), D (6.4 kbit/s) and E (11.8 kbit/s): every field, the lags in samples, and the
// pulses as positions and values. It does not turn frames into audio or audio into frames,
// which takes the standard's trained codebooks.
//
// A [Frame] holds the fields as they are sent, so any frame builds back to the same
// bytes. [Frame.Excitations] and [Frame.SetExcitations] translate the fields to and from lags
// and pulses. A [Reader] and a [Writer] serve raw files and the ITU's serial files, and [ParsePayload]
// and [AppendPayload] serve RTP. These allocate only in constructors, records and errors.
// A [Payloader] and a [Depacketizer] plug into pion.
//
// Packages amr and g7231 have the same shape. All three use the same error values, except for ErrFormat.
package g729

import (
	"errors"

	"github.com/pulsecode/pulsecode/bitstream/internal/fault"
)

var (
	// ErrLength reports a frame that is cut short, or a length that no frame or payload has.
	ErrLength = fault.ErrLength
	// ErrInvalid reports a frame with BadParity or BadMode. Its fields are read all the same.
	ErrInvalid = fault.ErrInvalid
	// ErrField reports a value that a frame cannot hold.
	ErrField = fault.ErrField
	// ErrNoSpeech reports a call for the excitation of a frame that is not speech.
	ErrNoSpeech = fault.ErrNoSpeech
	// ErrType reports a frame type that does not exist, or that a file or payload cannot hold.
	ErrType = fault.ErrType
	// ErrFormat reports a file that does not hold G.729 in the container asked for.
	ErrFormat = errors.New("not G.729 in this container")
)

// A FrameError says where a frame could not be read, or was invalid. Its field Frame is the
// number of frames before that one, Offset is the number of bytes, and Err is the cause.
type FrameError = fault.FrameError
