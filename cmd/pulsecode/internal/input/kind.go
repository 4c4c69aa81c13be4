package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// The kinds of coded file, by the names that --format takes.
const (
	KindUnknown  = ""
	KindPulse    = "pulse"
	KindAMR      = "amr"
	KindAMRWB    = "amr-wb"
	KindG729     = "g729"
	KindSerial   = "g729-serial"
	KindRaw      = "g7231" // G.723.1's frames back to back
	KindAsterisk = "asterisk"
	KindWAV      = "wav"
)

// These kinds are only ever told from a file.
const (
	// KindAMRFile needs a header to tell AMR from AMR-WB, since the extension does not.
	KindAMRFile = "amr-file"
	// KindCapture is pcap or pcapng, which the command only names.
	KindCapture = "capture"
)

var (
	g7231Kinds = map[g7231.Container]string{g7231.Raw: KindRaw, g7231.Asterisk: KindAsterisk, g7231.WAV: KindWAV}
	// extensions has the usual one of each kind that pack writes.
	extensions = map[string]string{KindAMR: ".amr", KindAMRWB: ".awb", KindG729: ".g729", KindSerial: ".bit", KindRaw: ".g7231"}
)

// startBytes holds a long payload of Asterisk's, and the start of the next.
const startBytes = 2048

// A Head keeps as much of what is written to it as tells the kind of a file.
type Head []byte

func (h *Head) Write(data []byte) (int, error) {
	*h = append(*h, data[:min(len(data), startBytes-len(*h))]...)
	return len(data), nil
}

// KindOf tells the kind of a file from its content, or else from its name.
func KindOf(r *bufio.Reader, path string) string {
	// Asking for little first lets a live stream start at once.
	if kind := ByMagic(r); kind != KindUnknown {
		return kind
	}
	start, _ := r.Peek(startBytes)
	return kindOf(start, path)
}

// kindOf is KindOf for a file that has no magic number of ours, nor that of a capture.
func kindOf(start []byte, path string) string {
	g729Container, isG729 := g729.Detect(start, path)
	g7231Container, isG7231 := g7231.Detect(start, path)
	extension := filepath.Ext(path)
	// A magic number counts first. Asterisk's files have none, and are only guessed from their content.
	switch {
	case g7231Container == g7231.WAV:
		return KindWAV
	case g729Container == g729.Serial:
		return KindSerial
	case amr.Detect(start, path):
		return KindAMRFile
	case isG729:
		return KindG729
	case isG7231:
		return g7231Kinds[g7231Container]
	case strings.EqualFold(extension, ".pulse"):
		return KindPulse // perhaps with a damaged header
	case strings.EqualFold(extension, extensions[KindSerial]):
		return KindSerial // the same
	case passesForAMR(start):
		return KindAMRFile
	}
	return KindUnknown
}

// passesForAMR reports whether a file is one of those that package amr refuses by name, such as SILK.
func passesForAMR(start []byte) bool {
	_, err := amr.NewReader(bytes.NewReader(start))
	return len(start) > 0 && !errors.Is(err, amr.ErrNoHeader)
}

// KindToWrite returns the kind of stream that a new file's name asks for, if any.
func KindToWrite(path string) string {
	for kind, extension := range extensions {
		if strings.EqualFold(filepath.Ext(path), extension) {
			return kind
		}
	}
	if _, ok := g7231.Detect(nil, path); ok {
		return KindRaw
	}
	return KindUnknown
}

// Extension returns the usual extension of a kind that KindToWrite knows.
func Extension(kind string) string { return extensions[kind] }

// ByMagic tells the kinds that show in their first few bytes.
func ByMagic(r *bufio.Reader) string {
	start, _ := r.Peek(len(bitstream.Magic))
	if string(start) == bitstream.Magic {
		return KindPulse
	}
	if amr.Detect(start, "") {
		return KindAMRFile
	}
	// These are pcap in microseconds and in nanoseconds, and pcapng, in either byte order.
	for _, magic := range []uint32{0xA1B2C3D4, 0xA1B23C4D, 0x0A0D0D0A} {
		if len(start) >= 4 && (binary.BigEndian.Uint32(start) == magic || binary.LittleEndian.Uint32(start) == magic) {
			return KindCapture
		}
	}
	return KindUnknown
}
