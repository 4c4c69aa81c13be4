package input

import (
	"bufio"
	"encoding/binary"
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
	// KindCapture is pcap or pcapng, which the command only names.
	KindCapture = "capture"
)

var containers = map[string]g7231.Container{KindRaw: g7231.Raw, KindAsterisk: g7231.Asterisk, KindWAV: g7231.WAV}

// Container returns the container of a kind of G.723.1 file.
func Container(kind string) g7231.Container { return containers[kind] }

// KindOf tells the kind of a file from its content, or else from its name.
func KindOf(r *bufio.Reader, path string) string {
	// Asking for little first lets a .pulse stream start at once.
	if kind := ByMagic(r); kind != KindUnknown {
		return kind
	}
	start, _ := r.Peek(2048) // a long payload of Asterisk's, and the start of the next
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

// ByMagic tells the kinds that show in their first few bytes.
func ByMagic(r *bufio.Reader) string {
	start, _ := r.Peek(len(bitstream.Magic))
	if string(start) == bitstream.Magic {
		return KindPulse
	}
	// These are pcap in microseconds and in nanoseconds, and pcapng, in either byte order.
	for _, magic := range []uint32{0xA1B2C3D4, 0xA1B23C4D, 0x0A0D0D0A} {
		if len(start) >= 4 && (binary.BigEndian.Uint32(start) == magic || binary.LittleEndian.Uint32(start) == magic) {
			return KindCapture
		}
	}
	return KindUnknown
}
