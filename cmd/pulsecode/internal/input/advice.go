package input

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// conversion ends a sentence with an FFmpeg command that turns the input into a WAV file of a new name.
func conversion(path, flags string) string {
	if info, err := os.Stat(path); err != nil || path == console.Stdio || !info.Mode().IsRegular() {
		return " with FFmpeg" // a stream cannot be read again
	}
	name := "converted.wav"
	for i := 2; exists(name); i++ {
		name = fmt.Sprintf("converted-%d.wav", i)
	}
	return fmt.Sprintf(": ffmpeg %s-i %s -c:a pcm_s16le %s", flags, shellWord(path), name)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// CaptureError names a packet capture, with a command that lists the frames in it. Those are
// of the codec in format, which may be one of inspect's or KindUnknown.
func CaptureError(path, format string, octetAligned bool) error {
	format = strings.TrimSuffix(format, "-rtp")
	filter, others := "rtp.p_type>=96", ""
	switch format {
	case KindAMR, KindAMRWB, "g729d", "g729e":
	case KindG729:
		filter = "rtp.p_type==18"
	default:
		format, filter = KindRaw, "rtp.p_type==4"
		others = "\nThat is for G.723.1. With --format g729-rtp, amr-rtp or amr-wb-rtp, inspect gives the command for that codec."
	}
	flags := "--format " + format + "-rtp"
	if octetAligned {
		flags += " --octet-align"
	}
	return fmt.Errorf("it is a packet capture; to see its frames: tshark -r %s -o rtp.heuristic_rtp:TRUE -Y '%s' "+
		"-T fields -e rtp.timestamp -e rtp.payload | pulsecode inspect %s -%s", shellWord(path), filter, flags, others)
}

// StreamError says which standard's frames a file holds, by its start and its name, and points
// to inspect. It returns nil for any other file.
func StreamError(start []byte, path string) error {
	var what string
	switch kindOf(start, path) {
	case KindAMRFile:
		reader, err := amr.NewReader(bytes.NewReader(start))
		switch {
		case errors.Is(err, amr.ErrNoHeader):
			what = "named as AMR or AMR-WB"
		case err != nil: // it says what the file is instead
			return errors.New(strings.TrimPrefix(err.Error(), amr.ErrFormat.Error()+": "))
		default:
			what = reader.Header().Codec.String()
		}
	case KindG729:
		what = "named as G.729"
	case KindSerial:
		what = "serial G.729"
	case KindRaw:
		what = "named as G.723.1"
	case KindAsterisk:
		what = "G.723.1"
	case KindWAV:
		if _, err := g7231.NewReader(bytes.NewReader(start), g7231.WAV); err != nil {
			return nil
		}
		what = "G.723.1 in a WAV file"
	default:
		return nil
	}
	return fmt.Errorf("it is %s, which pulsecode does not turn into audio (pulsecode inspect shows its frames and pulses)", what)
}

// shellWord writes a path so that a shell passes it on, and no program takes it for a flag or an address.
func shellWord(path string) string {
	if path != console.Stdio && !filepath.IsAbs(path) && (strings.HasPrefix(path, "-") || strings.Contains(path, ":")) {
		path = "./" + path
	}
	if !strings.ContainsAny(path, " \t\n'\"\\$`&|;<>()[]{}*?#~!") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
