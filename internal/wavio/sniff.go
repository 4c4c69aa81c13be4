package wavio

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/internal/riff"
)

// ErrNotWAV reports input that is not a WAV file, nor any format that has a name here.
var ErrNotWAV = errors.New("not a WAV file")

// A FormatError reports audio in a format that must be converted first.
type FormatError struct {
	Format string
	// Convertible says that FFmpeg reads it. If it must be told the format, Demuxer is its name for that.
	Convertible bool
	Demuxer     string
}

func (e *FormatError) Error() string { return "cannot read " + e.Format }

// sniffLen holds the longest MP3 frame and the start of the next.
const sniffLen = 2048

func mono(tag, bits int, rate int64) riff.Format {
	return riff.Format{Tag: tag, Channels: 1, Rate: rate, BlockAlign: bits / 8, Bits: bits}
}

var (
	rawFormat   = mono(riff.TagPCM, 16, Rate)
	aLaw, muLaw = mono(riff.TagALaw, 8, Rate), mono(riff.TagMuLaw, 8, Rate)
	// bareFormats are those that Asterisk and SoX keep without a header, by their extensions.
	bareFormats = map[string]riff.Format{
		".alaw": aLaw, ".al": aLaw, ".alw": aLaw, ".ulaw": muLaw, ".ul": muLaw, ".ulw": muLaw, ".mu": muLaw,
		".sln": rawFormat, ".slin": rawFormat, ".sln12": mono(riff.TagPCM, 16, 12000), ".sln16": mono(riff.TagPCM, 16, 16000),
		".sln24": mono(riff.TagPCM, 16, 24000), ".sln32": mono(riff.TagPCM, 16, 32000), ".sln44": mono(riff.TagPCM, 16, 44100),
		".sln48": mono(riff.TagPCM, 16, 48000), ".sln96": mono(riff.TagPCM, 16, 96000), ".sln192": mono(riff.TagPCM, 16, 192000),
	}
	bareCodecs = map[string]string{".gsm": "GSM 6.10", ".g722": "G.722", ".g729": "G.729"}
)

// Extensions returns those of the files that a Reader takes, in lower case.
func Extensions() []string {
	all := []string{".wav", ".wave", ".rf64", ".raw", ".pcm"}
	for extension := range bareFormats {
		all = append(all, extension)
	}
	return all
}

func extensionOf(name string) string { return strings.ToLower(filepath.Ext(name)) }

// byMagic returns the error for a file that starts with the magic number of another format.
func byMagic(start []byte) error {
	for _, known := range []struct {
		at          int
		magic, name string
	}{
		{0, "OggS", "Ogg"}, {0, "fLaC", "FLAC"}, {8, "AIFF", "AIFF"}, {8, "AIFC", "AIFF"}, {0, ".snd", "Sun AU"},
		{4, "ftyp", "MP4 or M4A"}, {0, "#!AMR", "AMR"}, {0, "caff", "CAF"}, {0, "riff", "Wave64"},
		{0, "\x1aE\xdf\xa3", "Matroska or WebM"}, {0, "NIST_1A", "NIST SPHERE"},
	} {
		if len(start) > known.at && bytes.HasPrefix(start[known.at:], []byte(known.magic)) {
			return &FormatError{Format: known.name, Convertible: true}
		}
	}
	return nil
}

// byFrames names a format that has no magic number by its extension or by how its frames start, if it can.
func byFrames(start []byte, name string, tagged bool) error {
	// Quiet G.711 and PCM can start as a frame does, so the next frame must be in its place.
	again := func(length int) bool {
		return length > 7 && (len(start) < length+4 || bytes.HasPrefix(start[length:], start[:2])) && !isFlat(start)
	}
	hasSync := len(start) >= 4 && start[0] == 0xFF
	switch extension := extensionOf(name); {
	case bareCodecs[extension] != "":
		return &FormatError{bareCodecs[extension], true, extension[1:]}
	case hasSync && len(start) > 5 && start[1]&0xF6 == 0xF0 && again(int(start[3]&3)<<11|int(start[4])<<3|int(start[5]>>5)):
		return &FormatError{"AAC", true, "aac"}
	case tagged || hasSync && start[1]&0xE6 == 0xE2 && again(mp3Bytes(start)):
		return &FormatError{"MP3", true, "mp3"}
	case isGSM(start):
		return &FormatError{"GSM 6.10", true, "gsm"}
	}
	return ErrNotWAV
}

// mp3Bytes returns the length of the Layer III frame with that header, or 0.
func mp3Bytes(head []byte) int {
	const mpeg1 = 3
	version, kilobits := head[1]>>3&3, [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	samples, rate := 576, [4]int{44100, 48000, 32000}[head[2]>>2&3]/[4]int{4, 1 << 20, 2, 1}[version]
	if version == mpeg1 {
		samples, kilobits = 1152, [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	}
	if rate == 0 {
		return 0
	}
	return samples*125*kilobits[head[2]>>4]/rate + int(head[2]>>1&1)
}

// isGSM reports whether each of at least three frames starts with the signature.
func isGSM(start []byte) bool {
	const frameBytes, signature = 33, 0xD
	for at := 0; at < len(start); at += frameBytes {
		if start[at]>>4 != signature {
			return false
		}
	}
	return len(start) >= 3*frameBytes && !isFlat(start)
}

// isFlat reports whether most bytes share the G.711 segment of the first, as in a pause.
func isFlat(start []byte) bool {
	alike := 0
	for _, b := range start {
		if (b^start[0])&0x70 == 0 {
			alike++
		}
	}
	return 2*alike > len(start)+2
}
