package stream

import (
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// A Writer builds a file from records.
type Writer interface {
	Write(*framejson.Record) error
	// Finish writes what is held back, and says what the file has.
	Finish() (Info, error)
}

// Create returns a Writer of a format that Names lists as creatable.
func (f Format) Create(w io.Writer) (Writer, error) { return f.create(w) }

// A plainWriter is the Writer of a file that has no header, and one channel.
type plainWriter struct {
	info  Info
	write func(*framejson.Record) error
}

func (w plainWriter) Write(r *framejson.Record) error {
	if r.Channel != nil && *r.Channel != 0 {
		return fmt.Errorf(`"channel" is %d, and a file of %s has only one`, *r.Channel, w.info.Codec.Name)
	}
	return w.write(r)
}

func (w plainWriter) Finish() (Info, error) { return w.info, nil }

func createG729(container g729.Container) func(io.Writer) (Writer, error) {
	return func(w io.Writer) (Writer, error) {
		writer, err := g729.NewWriter(w, container)
		return plainWriter{Info{Codec: G729, Container: container.String()}, func(r *framejson.Record) error {
			var frame g729.Frame
			if err := frame.SetRecord(r); err != nil {
				return err
			}
			return writer.WriteFrame(&frame)
		}}, err
	}
}

func createG7231(w io.Writer) (Writer, error) {
	return plainWriter{Info{Codec: G7231, Container: g7231.Raw.String()}, func(r *framejson.Record) error {
		var frame g7231.Frame
		if err := frame.SetRecord(r); err != nil {
			return err
		}
		data, err := frame.Append(nil)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}}, nil
}

// An amrWriter learns the header from the records. The first tells the codec, if it can, because
// files of AMR-WB are often named .amr. The channels are known when the turn of channel 0 comes again.
type amrWriter struct {
	out    io.Writer
	header amr.Header
	frames int64
	held   []amr.Frame
	file   *amr.Writer // nil while frames are held
}

func createAMR(codec amr.Codec) func(io.Writer) (Writer, error) {
	return func(w io.Writer) (Writer, error) { return &amrWriter{out: w, header: amr.Header{Codec: codec}}, nil }
}

func (w *amrWriter) Write(r *framejson.Record) error {
	frame, err := w.build(r)
	if err != nil {
		return err
	}
	if err := w.takeTurn(r.Channel); err != nil {
		return err
	}
	w.frames++
	if w.file == nil {
		w.held = append(w.held, frame)
		return nil
	}
	return w.file.WriteFrame(&frame)
}

// build returns the frame of a record, which must be of the file's codec.
func (w *amrWriter) build(r *framejson.Record) (frame amr.Frame, err error) {
	if r.Codec == "" && (r.Type == "sid" || r.Type == "untransmitted") {
		r.Codec = amrCodecs[w.header.Codec].untransmitted.Codec
	}
	if err := frame.SetRecord(r); err != nil {
		return frame, err
	}
	if w.frames == 0 && w.header.Codec == amr.Narrowband {
		w.header.Codec = frame.Type.Codec()
	}
	if codec := frame.Type.Codec(); codec != w.header.Codec {
		return frame, fmt.Errorf("this frame of type %v is %v, and the file is %v, by its first record, its name or --format", frame.Type, codec, w.header.Codec)
	}
	return frame, nil
}

// takeTurn checks the channel of the next frame, and writes the header once the channels are known.
func (w *amrWriter) takeTurn(channel *int) error {
	const mostChannels = 15
	switch {
	case w.frames > 0 && (channel != nil) != (w.header.Channels > 0):
		return errors.New(`either all records have a "channel", or none`)
	case w.file == nil && channel != nil && *channel == w.header.Channels && *channel < mostChannels:
		w.header.Channels++
		return nil
	case channel != nil && int64(*channel) != w.frames%int64(max(w.header.Channels, 1)):
		return fmt.Errorf(`"channel" is %d out of turn; up to %d channels take turns from 0, and a file of one needs no such key`, *channel, mostChannels)
	}
	return w.start()
}

// start writes the header and the frames that were held, unless that is done.
func (w *amrWriter) start() (err error) {
	if w.file != nil {
		return nil
	}
	w.file, err = amr.NewWriter(w.out, w.header)
	for i := 0; i < len(w.held) && err == nil; i++ {
		err = w.file.WriteFrame(&w.held[i])
	}
	return err
}

func (w *amrWriter) Finish() (Info, error) {
	return Info{Codec: amrCodecs[w.header.Codec], Channels: w.header.Channels}, w.start()
}
