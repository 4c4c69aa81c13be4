package amr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// A Header is what a storage file (RFC 4867, section 5) says of itself.
type Header struct {
	Codec Codec
	// Channels is 0 in the usual file of one channel. It is 1 to 15 in a file that has a channel word.
	Channels int
}

const (
	magicStart       = "#!AMR"
	channelWordBytes = 4
	maxChannels      = 15
)

var magics = []struct {
	text        string
	codec       Codec
	hasChannels bool
}{
	{"#!AMR\n", Narrowband, false}, {"#!AMR-WB\n", Wideband, false},
	{"#!AMR_MC1.0\n", Narrowband, true}, {"#!AMR-WB_MC1.0\n", Wideband, true},
}

// longestHeader is that of AMR-WB with several channels.
const longestHeader = len("#!AMR-WB_MC1.0\n") + channelWordBytes

// ErrNoHeader matches [ErrFormat]. It reports a file that may be bare frames; see [NewRawReader].
var ErrNoHeader = fmt.Errorf("%w: it has no header", ErrFormat)

// Detect reports whether a file is for [NewReader]. It goes by the file's start, of which 5 bytes are
// enough, or else by the extension .amr or .awb, in any case. NewReader says if the file holds something else.
func Detect(start []byte, name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return bytes.HasPrefix(start, []byte(magicStart)) || extension == ".amr" || extension == ".awb"
}

// bytes returns the header as a file has it.
func (h Header) bytes() (data []byte, err error) {
	if h.Channels < 0 || h.Channels > maxChannels {
		return nil, fmt.Errorf("%w: %d channels, and a file holds up to %d", ErrField, h.Channels, maxChannels)
	}
	for _, magic := range magics {
		if magic.codec == h.Codec && magic.hasChannels == (h.Channels > 0) {
			data = []byte(magic.text)
		}
	}
	if h.Channels > 0 {
		data = binary.BigEndian.AppendUint32(data, uint32(h.Channels))
	}
	return data, h.Codec.check()
}

// parseHeader returns the header that a file starts with, and its length.
func parseHeader(start []byte) (h Header, length int, err error) {
	for _, magic := range magics {
		rest, found := bytes.CutPrefix(start, []byte(magic.text))
		switch {
		case found && !magic.hasChannels:
			return Header{Codec: magic.codec}, len(magic.text), nil
		case found:
			channels, err := parseChannels(rest)
			if err != nil {
				return h, 0, fmt.Errorf("%w: the channel word at byte %d %w", ErrFormat, len(magic.text), err)
			}
			return Header{magic.codec, channels}, len(magic.text) + channelWordBytes, nil
		}
	}
	return h, 0, explainStart(start)
}

func parseChannels(word []byte) (int, error) {
	switch {
	case len(word) < channelWordBytes:
		return 0, errors.New("is cut short")
	case word[3]&maxChannels != 0:
		return int(word[3] & maxChannels), nil
	case word[0]&maxChannels != 0:
		return 0, fmt.Errorf("gives 0 channels; it would give %d if it were little-endian, as FFmpeg 5.1 wrongly reads it", word[0]&maxChannels)
	}
	return 0, errors.New("gives 0 channels")
}

// explainStart names what a file has in place of a header.
func explainStart(start []byte) error {
	var cause string
	switch text := string(start); {
	case text == "":
		cause = "it is empty"
	case strings.HasPrefix(strings.TrimPrefix(text, "\x02"), "#!SILK"):
		cause = "it holds SILK, another codec, which chat programs save as .amr"
	case strings.HasPrefix(text[min(4, len(text)):], "ftyp"):
		cause = "it is a 3GP or MP4 file, from which any AMR must first be taken out, as by pulsecode extract"
	case strings.HasPrefix(text, magicStart), strings.HasPrefix(magicStart, text):
		cause = fmt.Sprintf("the header at byte 0 is damaged or cut short: %q", text)
	default:
		return ErrNoHeader
	}
	return fmt.Errorf("%w: %s", ErrFormat, cause)
}
