// Package stream reads and writes real streams of AMR, AMR-WB, G.729 and G.723.1 as
// records, so that inspect and pack need not know one codec from another.
package stream

import (
	"io"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
)

// A Codec is what the command knows of a standard beyond its records.
type Codec struct {
	Name string
	// Seconds is the length of a frame, and ticks that in RTP's timestamps.
	Seconds float64
	ticks   int64
	// untransmitted is the record of a frame that was not sent.
	untransmitted framejson.Record
}

// The codecs.
var (
	AMR   = &Codec{"AMR", 0.02, 160, untransmitted("amr")}
	AMRWB = &Codec{"AMR-WB", 0.02, 320, untransmitted("amr-wb")}
	G729  = &Codec{"G.729", 0.01, 80, untransmitted("")}
	G7231 = &Codec{"G.723.1", 0.03, 240, untransmitted("")}

	amrCodecs = map[amr.Codec]*Codec{amr.Narrowband: AMR, amr.Wideband: AMRWB}
)

func untransmitted(codec string) framejson.Record {
	return framejson.Record{Codec: codec, Type: "untransmitted", Valid: true}
}

// A Format is a way to keep the frames of a codec.
type Format struct {
	// Name is what --format calls it.
	Name string
	// A format is either a kind of file, which pack may be able to create, or a list of RTP payloads.
	open     func(io.Reader) (*file, error)
	create   func(io.Writer) (Writer, error)
	payloads func(octetAligned bool) payloadKind
}

var formats = []Format{
	{Name: input.KindAMR, open: openRawAMR(amr.Narrowband), create: createAMR(amr.Narrowband)},
	{Name: input.KindAMRWB, open: openRawAMR(amr.Wideband), create: createAMR(amr.Wideband)},
	{Name: input.KindG729, open: openG729(g729.Raw), create: createG729(g729.Raw)},
	{Name: input.KindSerial, open: openG729(g729.Serial), create: createG729(g729.Serial)},
	{Name: input.KindRaw, open: openG7231(g7231.Raw), create: createG7231},
	{Name: input.KindAsterisk, open: openG7231(g7231.Asterisk)},
	{Name: input.KindWAV, open: openG7231(g7231.WAV)},
	{Name: "amr-rtp", payloads: amrPayloads(amr.Narrowband)},
	{Name: "amr-wb-rtp", payloads: amrPayloads(amr.Wideband)},
	{Name: "g729-rtp", payloads: g729Payloads(g729.Rate8000)},
	{Name: "g729d-rtp", payloads: g729Payloads(g729.Rate6400)},
	{Name: "g729e-rtp", payloads: g729Payloads(g729.Rate11800)},
	{Name: "g7231-rtp", payloads: g7231Payloads},
}

// Lookup returns the format of one of the Names, or of a kind of stream that input.KindOf has told.
// It returns the zero Format for any other.
func Lookup(name string) Format {
	if name == input.KindAMRFile {
		return Format{Name: name, open: openAMR}
	}
	if i := slices.IndexFunc(formats, func(f Format) bool { return f.Name == name }); i >= 0 {
		return formats[i]
	}
	return Format{}
}

// Names returns those of all formats, and of the ones that can be created.
func Names() (all, creatable []string) {
	for _, f := range formats {
		all = append(all, f.Name)
		if f.create != nil {
			creatable = append(creatable, f.Name)
		}
	}
	return all, creatable
}

// IsRTP reports whether the format is text with a payload on each line.
func (f Format) IsRTP() bool { return f.payloads != nil }

// Info is what is known of a stream before its frames.
type Info struct {
	Codec *Codec
	// Container says in a word or two how the frames are kept.
	Container string
	// Channels is 0 unless the records have the key for it.
	Channels int
	RTP      bool
}

// A Listener is told of a stream, in the stream's order.
type Listener interface {
	Start(Info)
	// Frame ends the reading if it returns an error.
	Frame(*framejson.Record) error
	// Warn tells of something odd, such as an invalid frame, and Fault of something that could not be read.
	Warn(error)
	Fault(error)
}

// Read reads a whole stream. Only AMR's payloads can be octetAligned.
func (f Format) Read(r io.Reader, octetAligned bool, l Listener) error {
	if f.IsRTP() {
		return readPayloads(r, f.payloads(octetAligned), l)
	}
	file, err := f.open(r)
	if err != nil {
		return err
	}
	return file.read(l)
}
