package bitstream

import (
	"errors"
	"fmt"
)

var (
	// ErrFormat reports input that is not a .pulse file.
	ErrFormat = errors.New("not a .pulse file")
	// ErrVersion reports a .pulse file of a format version that this release does not know,
	// or one of version 3 that was given to [NewReader].
	ErrVersion = errors.New("newer .pulse format version")
	// ErrDamaged matches every [DamageError].
	ErrDamaged = errors.New("damaged .pulse file")
)

// A DamageError reports a part of a file that could not be read. Reading can go on.
type DamageError struct {
	// Offset is where the damage starts, in bytes.
	Offset int64
	// Frame is the number of the frame that was due there.
	Frame int64
	// Lost is the number of frames that are missing. Conceal each of them to keep the timing.
	Lost int64
	// Cause says what is wrong.
	Cause string

	custom *CustomLayout // the layout of a file of version 3, which turns frames into seconds
}

// Error gives the cause, and the place in bytes and in seconds.
func (e *DamageError) Error() string {
	seconds := func(frame int64) float64 {
		if e.custom != nil {
			return float64(frame*frameSamples(e.custom)) / float64(e.custom.size.SampleRate)
		}
		return float64(max(0, frame*FrameSamples-Delay)) / 8000
	}
	if e.Lost == 0 {
		return fmt.Sprintf("%s at byte %d (%.2f s)", e.Cause, e.Offset, seconds(e.Frame))
	}
	return fmt.Sprintf("%s at byte %d: frames %d to %d are lost, from %.2f s to %.2f s",
		e.Cause, e.Offset, e.Frame, e.Frame+e.Lost-1, seconds(e.Frame), seconds(e.Frame+e.Lost))
}

// Unwrap returns [ErrDamaged].
func (e *DamageError) Unwrap() error { return ErrDamaged }
