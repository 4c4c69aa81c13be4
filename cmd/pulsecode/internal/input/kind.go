package input

import (
	"bufio"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

// The kinds of coded file, by the names that --format takes.
const (
	KindUnknown  = ""
	KindPulse    = "pulse"
	KindRaw      = "g7231"
	KindAsterisk = "asterisk"
	KindWAV      = "wav"
)

var containers = map[string]g7231.Container{KindRaw: g7231.Raw, KindAsterisk: g7231.Asterisk, KindWAV: g7231.WAV}

// Container returns the container of a kind of G.723.1 file.
func Container(kind string) g7231.Container { return containers[kind] }

// KindOf tells the kind of a file from its content, or else from its name.
func KindOf(r *bufio.Reader, path string) string {
	// Asking for little first lets a .pulse stream start at once.
	if start, _ := r.Peek(len(bitstream.Magic)); string(start) == bitstream.Magic {
		return KindPulse
	}
	start, _ := r.Peek(512)
	if detected, ok := g7231.Detect(start, path); ok {
		for kind, container := range containers {
			if container == detected {
				return kind
			}
		}
	}
	if strings.EqualFold(filepath.Ext(path), ".pulse") {
		return KindPulse // perhaps with a damaged header
	}
	return KindUnknown
}
