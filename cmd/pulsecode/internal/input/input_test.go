package input

import (
	"bufio"
	"io/fs"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/streams"
)

func TestContentOutweighsTheName(t *testing.T) {
	for _, c := range [][3]string{
		{"\x89PULSE\n\x01", "a.g723", KindPulse}, {"\xd4\xc3\xb2\xa1", "a.pulse", KindCapture}, {"\xa1\xb2\x3c\x4d", "a", KindCapture},
		{"RIFF\x00\x00\x00\x00WAVE", "a.g723", KindWAV}, {"\x00\x00\x00\x1e\x00\x01\x03", "a.g723", streams.FormatAsterisk},
		{"bare", "a.G723_1", streams.FormatG7231}, {"torn", "a.pulse", KindPulse}, {"text", "a.txt", KindUnknown},
	} {
		if kind := KindOf(bufio.NewReader(strings.NewReader(c[0])), c[1]); kind != c[2] {
			t.Errorf("%q in %s is %q, want %q", c[0], c[1], kind, c[2])
		}
	}
}

func TestAPathStaysOneFileName(t *testing.T) {
	for path, want := range map[string]string{"a.mp3": "a.mp3", "-": "-", "-a": "./-a", "http:a": "./http:a", "it's $5": `'it'\''s $5'`} {
		if word := shellWord(path); word != want {
			t.Errorf("%s becomes %s, want %s", path, word, want)
		}
	}
}

// On Windows, Go calls a file in OneDrive irregular. To take it for a stream would be to write over it in place.
func TestOnlyDevicesPipesAndSocketsAreStreams(t *testing.T) {
	for mode, want := range map[fs.FileMode]bool{
		0o666: false, fs.ModeIrregular | 0o666: false, fs.ModeDir: false,
		fs.ModeDevice: true, fs.ModeDevice | fs.ModeCharDevice: true, fs.ModeNamedPipe: true, fs.ModeSocket: true,
	} {
		if IsStream(mode) != want {
			t.Errorf("%v: want %v", mode, want)
		}
	}
}
