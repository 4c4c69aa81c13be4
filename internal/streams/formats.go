package streams

import (
	"bufio"
	"bytes"
	"errors"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/capture"
	"github.com/pulsecode/pulsecode/internal/mp4track"
)

// The formats of files, by the names that --format takes.
const (
	FormatAMR      = "amr"
	FormatAMRWB    = "amr-wb"
	FormatG729     = "g729"
	FormatSerial   = "g729-serial"
	FormatG7231    = "g7231"
	FormatAsterisk = "asterisk"
	FormatWAV      = "wav"
	FormatCapture  = "pcap" // for reading, pcapng and rtpdump too
)

// These formats are only ever told from a file.
const (
	// FormatAMRFile needs a header to tell AMR from AMR-WB, since the extension does not.
	FormatAMRFile = "amr-file"
	FormatMovie   = "3gp"
	// FormatPayloads is AMR's RTP payloads back to back.
	FormatPayloads = "payloads"
)

// A format is a way to keep frames that --format can name.
type format struct {
	name string
	// codec and, for G.729, rate say how the name makes the payloads of RTP be read.
	codec *Codec
	rate  g729.Type
	// extension is set if files of the format can be written.
	extension string
}

var formats = []format{
	{name: FormatAMR, codec: AMR, extension: ".amr"},
	{name: FormatAMRWB, codec: AMRWB, extension: ".awb"},
	{name: FormatG729, codec: G729, extension: ".g729"},
	{name: FormatSerial, codec: G729, extension: ".bit"},
	{name: FormatG7231, codec: G7231, extension: ".g7231"},
	{name: FormatAsterisk, codec: G7231},
	{name: FormatWAV},
	{name: "amr-rtp", codec: AMR},
	{name: "amr-wb-rtp", codec: AMRWB},
	{name: "g729-rtp", codec: G729},
	{name: "g729d-rtp", codec: G729, rate: g729.Rate6400},
	{name: "g729e-rtp", codec: G729, rate: g729.Rate11800},
	{name: "g7231-rtp", codec: G7231},
	{name: FormatCapture, extension: ".pcap"},
}

// lookUp returns the zero format for a name that has none.
func lookUp(name string) format {
	for _, f := range formats {
		if f.name == name {
			return f
		}
	}
	return format{}
}

// Formats returns the names of all formats that can be read, and of those that can be written too.
func Formats() (all, writable []string) {
	for _, f := range formats {
		all = append(all, f.name)
		if f.extension != "" {
			writable = append(writable, f.name)
		}
	}
	return all, writable
}

// IsText reports whether a format has an RTP payload in hexadecimal on each line.
func IsText(format string) bool { return strings.HasSuffix(format, "-rtp") }

// Extension returns the usual extension of a format that can be written.
func Extension(format string) string { return lookUp(format).extension }

// FormatToWrite returns the format that a new file's name asks for, or "".
func FormatToWrite(path string) string {
	for _, f := range formats {
		if f.extension != "" && strings.EqualFold(filepath.Ext(path), f.extension) {
			return f.name
		}
	}
	if _, ok := g7231.Detect(nil, path); ok {
		return FormatG7231
	}
	return ""
}

// StartBytes is how much of a file Detect wants: a long payload of Asterisk's, and the start of the next.
const StartBytes = 2048

// ByMagic returns the format of a file whose first few bytes tell it, or "". Asking for so little
// lets a live stream start at once.
func ByMagic(r *bufio.Reader) string {
	start, _ := r.Peek(capture.MagicBytes) // a failure to read comes again later
	if bytes.HasPrefix(start, []byte("\x1f\x8b")) {
		start, _ = r.Peek(StartBytes) // gzip hides the magic number
	}
	return byMagic(start)
}

func byMagic(start []byte) string {
	switch {
	case capture.Detect(start):
		return FormatCapture
	case mp4track.Detect(start):
		return FormatMovie
	case amr.Detect(start, ""):
		return FormatAMRFile
	}
	return ""
}

// Detect returns the format of a file by its start, or else by its name. It returns "" if neither tells.
func Detect(start []byte, name string) string {
	g729Container, isG729 := g729.Detect(start, name)
	g7231Container, isG7231 := g7231.Detect(start, name)
	// A magic number counts first. Asterisk's files have none, and are only guessed from their content.
	switch magic := byMagic(start); {
	case magic != "":
		return magic
	case g7231Container == g7231.WAV:
		return FormatWAV
	case g729Container == g729.Serial:
		return FormatSerial
	case amr.Detect(start, name):
		return FormatAMRFile
	case isG729:
		return FormatG729
	case g7231Container == g7231.Asterisk:
		return FormatAsterisk
	case isG7231:
		return FormatG7231
	case strings.EqualFold(filepath.Ext(name), Extension(FormatSerial)):
		return FormatSerial // perhaps with a damaged start
	case passesForAMR(start):
		return FormatAMRFile
	}
	return ""
}

// passesForAMR reports whether a file is one of those that package amr refuses by name, such as SILK.
func passesForAMR(start []byte) bool {
	_, err := amr.NewReader(bytes.NewReader(start))
	return len(start) > 0 && !errors.Is(err, amr.ErrNoHeader)
}

// Format returns the format in which Open reads the input, or "" if nothing tells it.
func (in *Input) Format() string {
	magic, named := ByMagic(in.Reader), in.Options.Format
	mayBePayloads := lookUp(named).codec.IsAMR() && (!IsText(named) || in.Whole != nil)
	switch {
	case magic == FormatCapture || magic == FormatMovie || magic != "" && named == "":
		return magic
	case named != "" && (magic != "" || !mayBePayloads):
		return named
	case named != "" && in.startsAsBareAMR():
		return named
	}
	start, _ := in.Reader.Peek(StartBytes)
	if named == "" {
		named = Detect(start, in.Name)
	}
	switch {
	case named != "" && named != FormatAMRFile && !mayBePayloads:
		return named
	case savedReading(start, &in.Options) != nil:
		return FormatPayloads
	case named == "" && isRawG729(start):
		return FormatG729
	}
	return named
}

// startsAsBareAMR reports whether the first byte is that of a good frame. No usual payload starts so.
func (in *Input) startsAsBareAMR() bool {
	first, _ := in.Reader.Peek(1)
	return len(first) == 0 || isGoodHead(first[0])
}

// isRawG729 reports whether a file starts with many different frames that all pass their parity.
func isRawG729(start []byte) bool {
	const enoughLags = 24
	frames, err := g729.ParsePayload(nil, start[:len(start)-len(start)%g729.Rate8000.FrameBytes()], g729.Rate8000)
	lags := map[int]bool{}
	for i := range frames {
		lags[frames[i].Subframes[0].LagCode] = true
	}
	return err == nil && len(lags) >= enoughLags
}
