package wavio

import (
	"bytes"
	"errors"
)

// ErrNotWAV reports input that is not a WAV file, nor any format that has a name here.
var ErrNotWAV = errors.New("not a WAV file")

// A FormatError reports audio in a format that must be converted first.
type FormatError struct {
	Format string
}

func (e *FormatError) Error() string { return "cannot read " + e.Format }

// sniffLen holds three GSM frames.
const sniffLen = 3 * gsmFrame

const gsmFrame = 33

// byMagic returns the error for a file that starts with the magic number of another format.
func byMagic(start []byte) error {
	for _, known := range []struct {
		at          int
		magic, name string
	}{
		{0, "ID3\x02", "MP3"}, {0, "ID3\x03", "MP3"}, {0, "ID3\x04", "MP3"}, {0, "OggS", "Ogg"}, {0, "fLaC", "FLAC"},
		{0, "FORM", "AIFF"}, {0, ".snd", "Sun AU"},
		{4, "ftyp", "MP4 or M4A"}, {0, "#!AMR", "AMR"}, {0, "caff", "CAF"}, {0, "riff", "Wave64"},
		{0, "\x1aE\xdf\xa3", "Matroska or WebM"}, {0, "NIST_1A", "NIST SPHERE"},
	} {
		if len(start) > known.at && bytes.HasPrefix(start[known.at:], []byte(known.magic)) {
			return &FormatError{known.name}
		}
	}
	return nil
}

// byFrames names a format that has no magic number by how its frames start, if it can.
func byFrames(start []byte) error {
	switch {
	case len(start) > 2 && start[0] == 0xFF && start[1]&0xF6 == 0xF0:
		return &FormatError{"AAC"}
	case len(start) > 2 && start[0] == 0xFF && start[1]&0xE6 == 0xE2 && start[2] < 0xF0:
		return &FormatError{"MP3"}
	case len(start) >= sniffLen && start[0]>>4 == 0xD && start[gsmFrame]>>4 == 0xD && start[2*gsmFrame]>>4 == 0xD:
		return &FormatError{"GSM 6.10"}
	}
	return ErrNotWAV
}
