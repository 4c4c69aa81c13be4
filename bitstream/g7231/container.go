package g7231

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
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
	// WAV is a WAV file with the format tag 0x0042 or 0xA100.
	WAV
)

// String returns "raw", "Asterisk" or "WAV".
func (c Container) String() string {
	if c < Raw || c > WAV {
		return fmt.Sprintf("Container(%d)", int(c))
	}
	return [...]string{"raw", "Asterisk", "WAV"}[c]
}

const asteriskHead = 6

// Detect tells the container of a file from its start, of which 512 bytes are
// enough, or else from its name: .g723, .g7231, .rco and .tco are Raw, in any case.
// Any WAV file is WAV; [NewReader] says if it holds something else.
func Detect(start []byte, name string) (container Container, ok bool) {
	switch {
	case riff.IsWAV(start):
		return WAV, true
	case isAsterisk(start):
		return Asterisk, true
	}
	return Raw, slices.Contains([]string{".g723", ".g7231", ".rco", ".tco"}, strings.ToLower(filepath.Ext(name)))
}

// isAsterisk reports whether the first few payloads are whole frames.
func isAsterisk(data []byte) bool {
	const enough, longestDelay = 3, 1 << 24
	for whole := range enough {
		if len(data) <= asteriskHead {
			return whole > 0
		}
		end := asteriskHead + int(binary.BigEndian.Uint16(data[4:]))
		if end == asteriskHead || binary.BigEndian.Uint32(data) >= longestDelay {
			return false
		}
		at := asteriskHead
		for at < min(end, len(data)) {
			at += typeOf(data[at]).FrameBytes()
		}
		if end > len(data) {
			return whole > 0
		}
		if at != end {
			return false
		}
		data = data[end:]
	}
	return true
}

const adpcm = "G.723 ADPCM, an older and unrelated codec"

// isSunADPCM reports whether data starts a Sun audio file of 3-bit or 5-bit G.723.
func isSunADPCM(data []byte) bool {
	return len(data) >= 16 && bytes.HasPrefix(data, []byte(".snd")) && slices.Contains([]uint32{25, 26}, binary.BigEndian.Uint32(data[12:]))
}

// openWAV returns the header and the frames of a WAV file.
func openWAV(r *bufio.Reader) (riff.Header, io.Reader, error) {
	header, data, err := riff.Open(r, nil)
	switch {
	case errors.Is(err, riff.ErrHeader):
		err = fmt.Errorf("%w: %w", ErrFormat, err)
	case err != nil:
	case header.Tag == riff.TagG723ADPCM:
		err = fmt.Errorf("%w: the WAV file holds %s", ErrFormat, adpcm)
	case header.Tag != riff.TagG7231 && header.Tag != riff.TagG7231Other:
		err = fmt.Errorf("%w: the WAV file holds %s", ErrFormat, header.Name())
	}
	return header, data, err
}
