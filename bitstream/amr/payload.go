package amr

import (
	"errors"
	"fmt"
)

// A payload is a mode request, a table of contents with an entry for each frame, and then the
// frames' bits. The two packings differ only in whether each of these is filled up to whole bytes.

// A Packing is the layout of an RTP payload. Only the session's description tells which is in use.
type Packing int

const (
	// BandwidthEfficient is the default.
	BandwidthEfficient Packing = iota
	// OctetAligned is asked for by octet-align=1.
	OctetAligned
)

func (p Packing) check() error {
	if p != BandwidthEfficient && p != OctetAligned {
		return fmt.Errorf("%w: there is no packing %d", ErrField, int(p))
	}
	return nil
}

// String returns "bandwidth-efficient" or "octet-aligned".
func (p Packing) String() string {
	if p.check() != nil {
		return fmt.Sprintf("Packing(%d)", int(p))
	}
	return [...]string{"bandwidth-efficient", "octet-aligned"}[p]
}

// room returns bits, rounded up to whole bytes if the packing is octet-aligned.
func (p Packing) room(bits int) int {
	if p == OctetAligned {
		return (bits + 7) &^ 7
	}
	return bits
}

// NoRequest is the mode request of a sender that has no wish. Any other request is the mode that
// the sender wishes to receive, counting from 0 for the codec's lowest rate.
const NoRequest = 15

func isSpeechMode(codec Codec, request int) bool {
	mode := Type(typesPerCodec*int(codec) + request).mode()
	return request >= 0 && request < typesPerCodec && mode != nil && mode.isSpeech()
}

const (
	requestBits = 4
	entryBits   = 6
	// followed is set in each entry but the last.
	followed head = 1 << 7
	// maxFrameBytes is the length of a frame at 23.85 kbit/s.
	maxFrameBytes = 61
)

// ParsePayload appends to dst the frames of an RTP payload (RFC 4867, section 4), and returns
// its mode request. A request for no speech mode counts as [NoRequest]. Several channels take turns.
// It allocates only to grow dst, and for errors.
//
// A payload that has a reserved type, or not the length that its table calls for, is refused whole,
// with [ErrType] or [ErrLength]. Otherwise the error joins a [*FrameError] for each invalid
// frame, which is appended too.
func ParsePayload(dst []Frame, payload []byte, codec Codec, packing Packing) (frames []Frame, request int, err error) {
	count, err := countFrames(payload, codec, packing)
	if err != nil {
		return dst, NoRequest, err
	}
	request = int(bitsAt(payload, 0, requestBits) >> 4)
	if !isSpeechMode(codec, request) {
		request = NoRequest
	}
	var errs []error
	at := packing.entryAt(count)
	for i := range count {
		entry := head(bitsAt(payload, packing.entryAt(i), entryBits))
		t, _ := typeOf(codec, entry.ft()) // countFrames has checked it
		bits := t.mode().bits

		stored := append(make([]byte, 0, maxFrameBytes), byte(entry&^followed))
		for done := 0; done < bits; done += 8 {
			stored = append(stored, bitsAt(payload, at+done, bits-done))
		}
		dst = append(dst, Frame{})
		if err := dst[len(dst)-1].Parse(stored, codec); err != nil {
			errs = append(errs, &FrameError{Frame: int64(i), Offset: int64(at / 8), Err: err})
		}
		at += packing.room(bits)
	}
	return dst, request, errors.Join(errs...)
}

// entryAt returns the bit at which entry i of the table starts.
func (p Packing) entryAt(i int) int { return p.room(requestBits) + i*p.room(entryBits) }

// PayloadBytes returns the length of the payload that data starts with, as its table of contents calls
// for it. That takes apart payloads that were saved back to back. Data must hold the whole table.
func PayloadBytes(data []byte, codec Codec, packing Packing) (int, error) {
	_, length, err := readTable(data, codec, packing)
	return length, err
}

// countFrames reads the table of contents, and checks the payload's length against it.
func countFrames(payload []byte, codec Codec, packing Packing) (int, error) {
	count, length, err := readTable(payload, codec, packing)
	if err == nil && length != len(payload) {
		err = fmt.Errorf("%w: the payload has %d bytes, and its table of contents calls for %d", ErrLength, len(payload), length)
	}
	return count, err
}

// readTable returns the number of frames in a table of contents, and the length of their payload in bytes.
func readTable(payload []byte, codec Codec, packing Packing) (count, length int, err error) {
	if err := packing.check(); err != nil {
		return 0, 0, err
	}
	frameBits := 0
	for more := true; more; count++ {
		if packing.entryAt(count+1) > 8*len(payload) {
			return 0, 0, fmt.Errorf("%w: the payload ends at byte %d, within its table of contents", ErrLength, len(payload))
		}
		entry := head(bitsAt(payload, packing.entryAt(count), entryBits))
		t, err := typeOf(codec, entry.ft())
		if err != nil {
			return 0, 0, &FrameError{Frame: int64(count), Offset: int64(packing.entryAt(count) / 8), Err: err}
		}
		frameBits += packing.room(t.mode().bits)
		more = entry&followed != 0
	}
	return count, (packing.entryAt(count) + frameBits + 7) / 8, nil
}

// AppendPayload appends to dst the RTP payload of one or more frames of one codec, with a mode
// request or [NoRequest]. After an error, it returns dst as it was.
func AppendPayload(dst []byte, frames []Frame, request int, packing Packing) ([]byte, error) {
	if err := packing.check(); err != nil {
		return dst, err
	}
	if len(frames) == 0 {
		return dst, fmt.Errorf("%w: a payload needs a frame, if only an untransmitted one", ErrLength)
	}
	codec := frames[0].Type.Codec()
	if request != NoRequest && !isSpeechMode(codec, request) {
		return dst, fmt.Errorf("%w: the request %d is neither a speech mode of %v nor NoRequest", ErrField, request, codec)
	}
	w := bitAppender{data: dst}
	w.append(byte(request<<4), packing.room(requestBits))
	for i := range frames {
		entry := newHead(frames[i].Type, frames[i].Damaged, 0)
		if i < len(frames)-1 {
			entry |= followed
		}
		w.append(byte(entry), packing.room(entryBits))
	}
	for i := range frames {
		unpadded := frames[i]
		unpadded.Padding = 0
		stored, err := unpadded.appendIn(make([]byte, 0, maxFrameBytes), codec)
		if err != nil {
			return dst, fmt.Errorf("frame %d: %w", i, err)
		}
		bits := packing.room(unpadded.Type.mode().bits)
		for j, b := range stored[1:] {
			w.append(b, min(bits-8*j, 8))
		}
	}
	return w.data, nil
}

// bitsAt returns count bits of data, but at most eight, starting at bit at. They fill the result from its top.
func bitsAt(data []byte, at, count int) byte {
	window := uint(data[at/8]) << 8
	if at/8+1 < len(data) {
		window |= uint(data[at/8+1])
	}
	return byte(window<<(at%8)>>8) &^ (0xFF >> count)
}

// A bitAppender fills bytes from their highest bit.
type bitAppender struct {
	data []byte
	free int // unused bits in the last byte
}

// append appends the highest count bits of b, whose other bits are zeros.
func (w *bitAppender) append(b byte, count int) {
	if w.free > 0 {
		w.data[len(w.data)-1] |= b >> (8 - w.free)
	}
	if count > w.free {
		w.data = append(w.data, b<<w.free)
		w.free += 8
	}
	w.free -= count
}
