package g7231

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/internal/source"
	"github.com/pulsecode/pulsecode/internal/riff"
)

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

func (c Container) check() error {
	if c < Raw || c > WAV {
		return fmt.Errorf("%w: there is no container %d", ErrFormat, int(c))
	}
	return nil
}

// String returns "raw", "Asterisk" or "WAV".
func (c Container) String() string {
	if c.check() != nil {
		return fmt.Sprintf("Container(%d)", int(c))
	}
	return [...]string{"raw", "Asterisk", "WAV"}[c]
}

const (
	asteriskHead = 6
	// asteriskPayload is the length of the longest payload that Asterisk reads.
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

// isAsterisk reports whether data starts with a few of Asterisk's payloads, each of whole frames. If
// even the first payload is longer than data, the reading with fewer oddities wins.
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

// oddities reads data as frames, and counts the invalid frames and the changes of rate. Both are rare in
// real frames, and common in bytes that are misread. Each frame is taken to be padded to block bytes.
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

// isPadded reports whether each frame of data is padded to block bytes. The first frame must be shorter
// than that. PTLib pads with zeros or with stale bytes, and the file's header does not show it.
func isPadded(data []byte, block int) bool {
	zeros := len(data) >= block
	for rest := data; len(rest) >= block; rest = rest[block:] {
		pad := rest[min(typeOf(rest[0]).FrameBytes(), block):block]
		zeros = zeros && len(bytes.Trim(pad, "\x00")) == 0
	}
	return zeros || len(data)%block == 0 && oddities(data, block) == 0 && oddities(data, 0) > 1
}

const adpcm = "G.723 ADPCM, an older and unrelated codec"

// sunHeadBytes is the part of a Sun audio file's header that ends with the coding.
const sunHeadBytes = 16

// isSunADPCM reports whether data starts a Sun audio file of 3-bit or 5-bit G.723.
func isSunADPCM(data []byte) bool {
	return len(data) >= sunHeadBytes && bytes.HasPrefix(data, []byte(".snd")) && slices.Contains([]uint32{25, 26}, binary.BigEndian.Uint32(data[12:]))
}

// enterWAV reads the header of a WAV file, and checks that the file holds G.723.1.
func enterWAV(file *source.Source) (*riff.Data, error) {
	data, err := file.EnterWAV()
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
