package g7231

import (
	"errors"
	"fmt"
)

// A FrameError says where a frame could not be read, or was invalid.
type FrameError struct {
	// Frame counts the frames before it, and Offset the bytes.
	Frame, Offset int64
	// Err matches [ErrInvalid] or [ErrLength].
	Err error
}

// Error gives the place and the cause.
func (e *FrameError) Error() string {
	return fmt.Sprintf("frame %d at byte %d: %v", e.Frame, e.Offset, e.Err)
}

// Unwrap returns Err.
func (e *FrameError) Unwrap() error { return e.Err }

// ParsePayload appends to dst the frames of an RTP payload (RFC 3551): any number,
// of any types, back to back. It allocates only to grow dst, and for errors.
//
// The error joins a [*FrameError] for each invalid frame, which is appended too, and
// one for a last frame that is cut short, which is not.
func ParsePayload(dst []Frame, payload []byte) ([]Frame, error) {
	var errs []error
	for number, offset := 0, 0; offset < len(payload); number++ {
		var f Frame
		end := min(offset+typeOf(payload[offset]).FrameBytes(), len(payload))
		err := f.Parse(payload[offset:end])
		if err != nil {
			errs = append(errs, &FrameError{int64(number), int64(offset), err})
		}
		if !errors.Is(err, ErrLength) {
			dst = append(dst, f)
		}
		offset = end
	}
	return dst, errors.Join(errs...)
}
