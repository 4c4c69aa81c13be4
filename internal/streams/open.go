package streams

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// Options overrule what a file says or seems to be.
type Options struct {
	// Format is one of Formats, or "". In a capture it only names the codec.
	Format string
	// Packing, unless it is nil, is that of AMR's payloads.
	Packing *amr.Packing
	// Stream, unless it is 0, is the number of the only stream that is wanted.
	Stream int
}

// An Input is a file to open.
type Input struct {
	Reader *bufio.Reader
	// Whole, unless it is nil, has the same bytes at any place.
	Whole *io.SectionReader
	// Name may tell the format.
	Name    string
	Options Options
	// ListOnly says that the frames of a capture will not be read, so its packets need not be stored.
	ListOnly bool

	// Pipe, unless it is nil, is what Reader reads from. Frames of RTP then wait only a moment for late packets.
	Pipe *Pipe
	// Watch, unless it is nil, lets the frames of a capture flow while Open still reads the Pipe. It returns
	// the same Listener that a part's Read will get.
	Watch func(*Part) Listener
}

// A File is the streams of an input. Close it after use.
type File struct {
	Streams []*Stream
	// Packets is the number of a capture's packets, of any kind.
	Packets   int64
	IsCapture bool
	// Warnings and Fault concern the whole file. After a Fault, the streams have what comes before its place.
	Warnings []error
	Fault    error

	close func()
}

// Close removes any temporary file.
func (f *File) Close() {
	if f.close != nil {
		f.close()
	}
}

// A Stream is an RTP stream, a track, or all of a plain file.
type Stream struct {
	// Number counts from 1.
	Number int
	// Call is nil unless the stream is of a capture.
	Call *Call
	// Parts has one entry for each codec with pulses. A call that changes its codec has several.
	Parts []*Part
}

// A Part is the frames of one codec in a stream.
type Part struct {
	Info
	// Read tells a Listener of all frames. It can be called once.
	Read func(Listener) error
}

// Info is what is known of frames before they are read.
type Info struct {
	Codec *Codec
	// Container says in a word or two how the frames are kept.
	Container string
	// Channels is 0 unless the records have the key "channel", and Stream is 0 unless they have "stream".
	Channels, Stream int
	RTP              bool
	// serial says that G.729 may have other rates than 8 kbit/s.
	serial bool
}

// PlainFormat returns the format of the plainest file that can hold the speech.
func (i Info) PlainFormat() string {
	if i.serial {
		return FormatSerial
	}
	return map[*Codec]string{AMR: FormatAMR, AMRWB: FormatAMRWB, G729: FormatG729, G7231: FormatG7231}[i.Codec]
}

// A Listener is told of a part's frames, in their order.
type Listener interface {
	// Frame ends the reading if it returns an error. It must not keep the frame.
	Frame(*Frame) error
	// Warn tells of something odd, such as an invalid frame. Fault tells of something that could not be read.
	Warn(error)
	Fault(error)
}

// ErrUnknown reports a file whose format cannot be told.
var ErrUnknown = errors.New("neither its content nor its name tells what it is; for bare frames give --format amr, amr-wb, g729 or " +
	"--format g7231, and for RTP payloads in hexadecimal one of those with -rtp")

// Open finds the streams of an input. It reads a capture to its end, and of other files only the headers.
func Open(in *Input) (*File, error) {
	var part *Part
	var err error
	switch format := in.Format(); format {
	case "":
		err = ErrUnknown
	case FormatCapture:
		return openCapture(in)
	case FormatMovie:
		return openMovie(in)
	case FormatAMRFile:
		part, err = openAMRFile(in.Reader)
	case FormatAMR, FormatAMRWB:
		part, err = openAMR(in.Reader, lookUp(format).codec)
	case FormatG729:
		part, err = openG729(in.Reader, g729.Raw)
	case FormatSerial:
		part, err = openG729(in.Reader, g729.Serial)
	case FormatG7231:
		part, err = openG7231(in.Reader, g7231.Raw)
	case FormatAsterisk:
		part, err = openG7231(in.Reader, g7231.Asterisk)
	case FormatWAV:
		part, err = openWAV(in.Reader)
	case FormatPayloads:
		part = openSaved(in)
	default:
		part = openLines(in)
	}
	if err != nil {
		return nil, err
	}
	return &File{Streams: []*Stream{{Number: 1, Parts: []*Part{part}}}}, nil
}

// Parts returns the parts of the stream with a number, or with 0 those of all streams.
// It is an error if there is no such stream, or if it has no pulses.
func (f *File) Parts(number int) (parts []*Part, err error) {
	switch {
	case number == 0:
		for _, stream := range f.Streams {
			parts = append(parts, stream.Parts...)
		}
		return parts, nil
	case number > len(f.Streams):
		return nil, fmt.Errorf("it has no stream %d; it has %d in all", number, len(f.Streams))
	case len(f.Streams[number-1].Parts) == 0:
		return nil, fmt.Errorf("stream %d has no pulses: it is %s", number, f.Streams[number-1].Call.Codec())
	}
	return f.Streams[number-1].Parts, nil
}
