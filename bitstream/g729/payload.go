package g729

import (
	"errors"
	"fmt"
)

// ParsePayload appends to dst the frames of an RTP payload (RFC 3551): any number of speech
// frames at the session's rate, and then at most one SID. The rate of payload type 18 is
// [Rate8000]. It allocates only to grow dst, and for errors.
//
// A payload of any other length is refused whole, with [ErrLength]. Otherwise the error joins
// a [*FrameError] for each invalid frame, which is appended too.
func ParsePayload(dst []Frame, payload []byte, rate Type) ([]Frame, error) {
	if !rate.isSpeech() {
		return dst, fmt.Errorf("%w: %v is not a rate of speech", ErrType, rate)
	}
	length := rate.FrameBytes()
	if rest := len(payload) % length; rest != 0 && rest != SID.FrameBytes() {
		return dst, fmt.Errorf("%w: the payload has %d bytes, which is not frames of %d and at most one SID of 2", ErrLength, len(payload), length)
	}
	var errs []error
	for offset := 0; offset < len(payload); offset += length {
		dst = append(dst, Frame{})
		if err := dst[len(dst)-1].Parse(payload[offset:min(offset+length, len(payload))]); err != nil {
			errs = append(errs, &FrameError{Frame: int64(offset / length), Offset: int64(offset), Err: err})
		}
	}
	return dst, errors.Join(errs...)
}

// AppendPayload appends to dst the RTP payload of speech frames at one rate, and then at most
// one SID. Any other frame is [ErrType]: RTP shows one that is lost or untransmitted by a gap in
// the timestamps. After an error, it returns dst as it was.
func AppendPayload(dst []byte, frames []Frame) ([]byte, error) {
	payload := dst
	for i := range frames {
		t := frames[i].Type
		fits := t.isSpeech() && t == frames[0].Type || t == SID && i == len(frames)-1
		if !fits {
			return dst, fmt.Errorf("frame %d: %w: %v, where a payload has speech at one rate and then at most one SID", i, ErrType, t)
		}
		var err error
		if payload, err = frames[i].Append(payload); err != nil {
			return dst, fmt.Errorf("frame %d: %w", i, err)
		}
	}
	return payload, nil
}
