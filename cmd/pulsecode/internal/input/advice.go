package input

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/streams"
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

// ErrCapture names a packet capture to a command that takes none.
var ErrCapture = errors.New("it is a packet capture (pulsecode inspect lists its calls, and pulsecode extract takes them out)")

// StreamError says which standard's frames a file holds, by its start and its name, and points
// to inspect. It returns nil for any other file.
func StreamError(start []byte, path string) error {
	var what string
	switch streams.Detect(start, path) {
	case streams.FormatAMRFile:
		reader, err := amr.NewReader(bytes.NewReader(start))
		switch {
		case errors.Is(err, amr.ErrNoHeader):
			what = "named as AMR or AMR-WB"
		case err != nil: // it says what the file is instead
			return errors.New(strings.TrimPrefix(err.Error(), amr.ErrFormat.Error()+": "))
		default:
			what = reader.Header().Codec.String()
		}
	case streams.FormatG729:
		what = "named as G.729"
	case streams.FormatSerial:
		what = "serial G.729"
	case streams.FormatG7231:
		what = "named as G.723.1"
	case streams.FormatAsterisk:
		what = "G.723.1"
	case KindWAV:
		codec := streams.WAVCodec(start)
		if codec == nil {
			return nil
		}
		what = codec.Name + " in a WAV file"
	case streams.FormatMovie:
		return errors.New("it is a 3GP or MP4 file (if it holds AMR, pulsecode inspect shows its frames and pulses)")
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
