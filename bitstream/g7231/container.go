package g7231

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/riff"
)

// ErrFormat reports a file that does not hold G.723.1 in the container asked for.
var ErrFormat = errors.New("not G.723.1")

// A Container is a way to keep frames in a file.
type Container int

const (
	// Raw is frames back to back. It has no magic number.
	Raw Container = iota
	// Asterisk is the .g723 and .g723sf files of that program: before each payload, a
	// 4-byte delay and a 2-byte length, both big-endian.
	Asterisk
	// WAV is a WAV file with the format tag 0x0042, 0x0043, 0x0111 or 0xA100. Its frames
	// may be padded to its block size.
	WAV
)

// String returns "raw", "Asterisk" or "WAV".
func (c Container) String() string {
	if c < Raw || c > WAV {
		return fmt.Sprintf("Container(%d)", int(c))
	}
	return [...]string{"raw", "Asterisk", "WAV"}[c]
}

const (
	asteriskHead = 6
	// asteriskPayload is the longest that Asterisk reads.
	asteriskPayload = 1024
)

// Detect tells the container of a file from its start, of which 512 bytes are
// enough, or else from its name: .g723, .g7231, .g723_1, .rco and .tco are Raw, in any case.
// Any WAV file is WAV; [NewReader] says if it holds something else.
func Detect(start []byte, name string) (container Container, ok bool) {
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case riff.IsWAV(start), riff.TagBytes(start) > 0 && extension == ".wav":
		return WAV, true
	case isAsterisk(start):
		return Asterisk, true
	}
	return Raw, slices.Contains([]string{".g723", ".g7231", ".g723_1", ".rco", ".tco"}, extension)
}

// isAsterisk reports whether the first few payloads are whole frames or, where even the first
// goes on past data, whether it reads better so than as bare frames.
func isAsterisk(data []byte) bool {
	const enough, longestDelay = 3, 1 << 24
	for whole := range enough {
		if len(data) <= asteriskHead {
			return whole > 0
		}
		length := int(binary.BigEndian.Uint16(data[4:]))
		if length == 0 || binary.BigEndian.Uint32(data) >= longestDelay {
			return false
		}
		payload := data[asteriskHead:]
		if length > len(payload) {
			return whole > 0 || length <= asteriskPayload && oddities(payload, 0) < oddities(data, 0)
		}
		at := 0
		for at < length {
			at += typeOf(payload[at]).FrameBytes()
		}
		if at != length {
			return false
		}
		data = payload[length:]
	}
	return true
}

// oddities counts what is rare in frames and common in bytes that are misread as frames: invalid ones,
// and changes of the rate. Each frame takes at least a block.
func oddities(data []byte, block int) (count int) {
	rate := Untransmitted
	for len(data) > 0 && len(data) >= typeOf(data[0]).FrameBytes() {
		var f Frame
		kind := typeOf(data[0])
		if f.Parse(data[:kind.FrameBytes()]) != nil {
			count++
		}
		if kind < SID {
			if rate < SID && kind != rate {
				count++
			}
			rate = kind
		}
		data = data[min(max(kind.FrameBytes(), block), len(data)):]
	}
	return count
}

// isPadded reports whether data, which starts with a frame shorter than a block, has one frame a
// block. PTLib writes that, with zeros or stale bytes, under the same header as frames back to back.
func isPadded(data []byte, block int) bool {
	zeros := len(data) >= block
	for rest := data; len(rest) >= block; rest = rest[block:] {
		pad := rest[min(typeOf(rest[0]).FrameBytes(), block):block]
		zeros = zeros && len(bytes.Trim(pad, "\x00")) == 0
	}
	return zeros || len(data)%block == 0 && oddities(data, block) == 0 && oddities(data, 0) > 1
}

const adpcm = "G.723 ADPCM, an older and unrelated codec"

// isSunADPCM reports whether data starts a Sun audio file of 3-bit or 5-bit G.723.
func isSunADPCM(data []byte) bool {
	return len(data) >= 16 && bytes.HasPrefix(data, []byte(".snd")) && slices.Contains([]uint32{25, 26}, binary.BigEndian.Uint32(data[12:]))
}

// openWAV returns the frames of a WAV file.
func openWAV(r *bufio.Reader) (*riff.Data, error) {
	data, err := riff.Open(r, nil)
	switch {
	case errors.Is(err, riff.ErrHeader):
		err = fmt.Errorf("%w: %w", ErrFormat, err)
	case err != nil:
	case data.Tag == riff.TagG723ADPCM:
		err = fmt.Errorf("%w: the WAV file holds %s", ErrFormat, adpcm)
	case !data.IsG7231():
		err = fmt.Errorf("%w: the WAV file holds %s", ErrFormat, data.Name())
	}
	return data, err
}
