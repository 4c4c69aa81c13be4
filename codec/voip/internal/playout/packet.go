package playout

import (
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
)

// maxFrameBytes is the length of the longest frame.
const maxFrameBytes = 30

// A Frame is speech, a descriptor, or empty. It is kept by value, so that holding on to one does not allocate.
type Frame struct {
	Length uint8
	data   [maxFrameBytes]byte
}

// FrameOf copies the bytes of a frame.
func FrameOf(data []byte) (f Frame) {
	f.Length = uint8(copy(f.data[:], data))
	return f
}

// Bytes returns the frame's bytes.
func (f *Frame) Bytes() []byte { return f.data[:f.Length] }

// IsSpeech reports whether the frame is neither a descriptor nor empty.
func (f *Frame) IsSpeech() bool { return isSpeech(int(f.Length)) }

func isSpeech(length int) bool { return length > bitstream.DescriptorBytes }

// A Packet is an RTP packet, taken apart.
type Packet struct {
	SSRC, Timestamp uint32
	Sequence        uint16
	// Checksum, of the payload, tells a copy from another packet with the same numbers.
	Checksum uint32
	// Frames follow each other in time. The first Repeats of them were sent before, and the
	// Timestamp is that of the next.
	Frames  [][]byte
	Repeats int
}

func (p *Packet) newFrames() int64   { return int64(len(p.Frames) - p.Repeats) }
func (p *Packet) endsInSpeech() bool { return isSpeech(len(p.Frames[len(p.Frames)-1])) }

func (p *Packet) hasSpeech() bool {
	return slices.ContainsFunc(p.Frames[p.Repeats:], func(data []byte) bool { return isSpeech(len(data)) })
}

// A Kind says what a turn holds.
type Kind int

// The first three kinds have a frame, and the others have none.
const (
	Decoded   Kind = iota // it came in its own packet
	Recovered             // it came only as a repeat
	Discarded             // it has waited too long, and is not to be heard
	Concealed             // it was sent, but has not come
	Paused                // none was sent
	Inserted              // the stream stands still, so that the wait grows
)

// A Turn is the next 20 ms of a call.
type Turn struct {
	Kind  Kind
	Frame Frame
	// SSRC is the frame's source, and Missed counts the places between the last frame and this one.
	SSRC   uint32
	Missed int64
}
