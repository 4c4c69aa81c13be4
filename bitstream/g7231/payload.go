package g7231

import (
	"errors"
	"fmt"
)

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
			errs = append(errs, &FrameError{Frame: int64(number), Offset: int64(offset), Err: err})
		}
		if !errors.Is(err, ErrLength) {
			dst = append(dst, f)
		}
		offset = end
	}
	return dst, errors.Join(errs...)
}

// AppendPayload appends to dst the RTP payload of any number of frames, of any types.
// After an error, it returns dst as it was.
func AppendPayload(dst []byte, frames []Frame) ([]byte, error) {
	payload := dst
	for i := range frames {
		var err error
		if payload, err = frames[i].Append(payload); err != nil {
			return dst, fmt.Errorf("frame %d: %w", i, err)
		}
	}
	return payload, nil
}
