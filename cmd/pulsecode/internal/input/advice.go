package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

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

// CaptureError names a packet capture, with a command that lists its G.723.1.
func CaptureError(path string) error {
	return fmt.Errorf("it is a packet capture; to see the G.723.1 in it: tshark -r %s -o rtp.heuristic_rtp:TRUE -Y 'rtp.p_type==4' "+
		"-T fields -e rtp.payload | xxd -r -p | pulsecode inspect --format g7231 -", shellWord(path))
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
