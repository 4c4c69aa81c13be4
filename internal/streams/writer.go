package streams

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// An Output says what file to write.
type Output struct {
	// Format is one of those that Formats lists as writable.
	Format string
	// Playable lets stand-ins take the place of the frames that a raw G.729 file cannot hold, so that it keeps its length.
	Playable bool
	// FillPauses does the same for the frames of a pause in AMR, which FFmpeg's own decoders skip.
	FillPauses bool

	// The other fields are for a capture. PacketTime is 0 for one frame in each packet, and PayloadType is nil for the usual type.
	Packing     amr.Packing
	PacketTime  time.Duration
	PayloadType *uint8
}

// A sink writes the frames of one codec in one format.
type sink interface {
	write(*Frame) error
	// finish writes what is held back. It returns what the user should know of the file.
	finish() (info Info, warnings []string, err error)
}

// A Writer builds a file from frames or from records.
type Writer struct {
	out    io.Writer
	output Output
	// codec and sink are nil until a frame has shown the codec. Records that do not show it are held.
	codec *Codec
	sink  sink
	held  []framejson.Record
	// stream is that of the first record that names one.
	stream int
}

// NewWriter returns a Writer, which writes nothing before the first frame.
func NewWriter(out io.Writer, output Output) *Writer { return &Writer{out: out, output: output} }

// WriteFrame writes a frame that was read.
func (w *Writer) WriteFrame(f *Frame) error {
	if err := w.start(f.codec); err != nil {
		return err
	}
	if f.codec != w.codec {
		return fmt.Errorf("this frame of type %s is %s, and the file is %s, by its first record, its name or --format", f.Type, f.codec.Name, w.codec.Name)
	}
	if f.Channel != nil && *f.Channel != 0 && (!w.codec.IsAMR() || w.output.Format == FormatCapture) {
		return fmt.Errorf(`"channel" is %d, and this file of %s has only one`, *f.Channel, w.codec.Name)
	}
	return w.sink.write(f)
}

// WriteRecord writes the frame of a record.
func (w *Writer) WriteRecord(r *framejson.Record) error {
	if w.stream != 0 && r.Stream != 0 && r.Stream != w.stream {
		return fmt.Errorf(`"stream" changes from %d to %d, and a file holds one; choose it with inspect --stream, or remove the key to join them`, w.stream, r.Stream)
	}
	w.stream = cmp.Or(w.stream, r.Stream)
	codec := cmp.Or(w.codec, w.codecFor(r))
	if codec == nil {
		// The record is untransmitted or lost, in G.729 or G.723.1. Check it now, while its line is known.
		_, err := G729.frameOf(r)
		if err != nil {
			_, err = G7231.frameOf(r)
		}
		w.held = append(w.held, *r)
		return err
	}
	if err := w.start(codec); err != nil {
		return err
	}
	frame, err := w.codec.frameOf(r)
	if err != nil {
		return err
	}
	return w.WriteFrame(&frame)
}

// codecFor returns the codec of a file whose first record is r, or nil if that does not tell. An .amr
// file may hold AMR-WB, because such files are often named so.
func (w *Writer) codecFor(r *framejson.Record) *Codec {
	named, shown := lookUp(w.output.Format).codec, codecOf(r)
	if named == AMR && (shown == AMRWB || r.Type == Lost && r.Codec == "") {
		return AMRWB
	}
	return cmp.Or(named, shown)
}

// codecOf returns the codec that a record shows, or nil.
func codecOf(r *framejson.Record) *Codec {
	switch {
	case r.Codec == AMRWB.key:
		return AMRWB
	case r.Codec != "" || r.SIDUpdate != nil:
		return AMR
	case r.Type == Untransmitted || r.Type == Lost:
		return nil
	case r.Type == "6.3" || r.Type == "5.3" || r.Type == SID && r.LSP != nil && len(*r.LSP) == 1:
		return G7231
	}
	for t := range amr.WBSID {
		if t.FrameBytes() > 0 && t != amr.NBSID && t.String() == r.Type {
			return amrCodecs[t.Codec()]
		}
	}
	return G729
}

// start opens the sink for a codec and writes the records that were held, unless that is done.
func (w *Writer) start(codec *Codec) (err error) {
	if w.sink != nil {
		return nil
	}
	switch {
	case w.output.Format == FormatCapture:
		w.sink, err = newPacketSink(w.out, codec, &w.output)
	case codec.IsAMR():
		w.sink = &amrSink{out: w.out, header: amr.Header{Codec: codec.amr()}, playable: w.output.Playable, fillPauses: w.output.FillPauses}
	case codec == G729:
		w.sink, err = newG729Sink(w.out, &w.output)
	default:
		w.sink, err = newG7231Sink(w.out)
	}
	w.codec = codec
	for i := 0; i < len(w.held) && err == nil; i++ {
		err = w.WriteRecord(&w.held[i])
	}
	return err
}

// Finish writes what is held back. It returns what the file has, and what the user should know of it.
func (w *Writer) Finish() (info Info, warnings []string, err error) {
	codec := cmp.Or(w.codec, lookUp(w.output.Format).codec)
	if codec == nil {
		return info, nil, errors.New("no record tells the codec, so there is nothing to send")
	}
	if err := w.start(codec); err != nil {
		return info, nil, err
	}
	return w.sink.finish()
}

// Rebuild builds a frame again from its record. It returns the frame's bytes from before and after that.
func (i Info) Rebuild(f *Frame) (original, rebuilt []byte, err error) {
	record := f.Record(false)
	built, err := i.Codec.frameOf(&record)
	return i.bytesOf(f), i.bytesOf(&built), err
}

func (i Info) bytesOf(f *Frame) []byte {
	fields, isG729 := f.coded.(*g729.Frame)
	if !isG729 || !i.serial || i.RTP {
		return f.bytes()
	}
	var file bytes.Buffer
	writer, _ := g729.NewWriter(&file, g729.Serial) // the container exists
	_ = writer.WriteFrame(fields)                   // a frame that is refused has no bytes
	return file.Bytes()
}
