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

// A file is the Reader of any codec, with the last frame that it read.
type file struct {
	Info
	readFrame func() error
	record    func() framejson.Record
	offset    func() int64
}

// read goes by the errors that the three codecs' packages share.
func (f *file) read(l Listener) error {
	l.Start(f.Info)
	for number := int64(0); ; {
		switch err := f.readFrame(); {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, g7231.ErrInvalid):
			l.Warn(err)
		case errors.As(err, new(*g7231.FrameError)):
			l.Fault(err)
			continue
		case err != nil:
			return err
		}
		record := f.record()
		record.Frame, record.Offset = number, f.offset()
		if f.Channels > 0 {
			channel := int(number % int64(f.Channels))
			record.Channel = &channel
		}
		if err := l.Frame(&record); err != nil {
			return err
		}
		number++
	}
}

func openAMR(r io.Reader) (*file, error) {
	reader, err := amr.NewReader(r)
	if errors.Is(err, amr.ErrNoHeader) {
		err = fmt.Errorf("%w at byte 0; if it is bare frames, name their codec with --format amr or --format amr-wb", err)
	}
	return amrFile(reader, err)
}

func openRawAMR(codec amr.Codec) func(io.Reader) (*file, error) {
	return func(r io.Reader) (*file, error) { return amrFile(amr.NewRawReader(r, codec)) }
}

func amrFile(reader *amr.Reader, err error) (*file, error) {
	if err != nil {
		return nil, err
	}
	frame, header := new(amr.Frame), reader.Header()
	info := Info{Codec: amrCodecs[header.Codec], Channels: header.Channels}
	return &file{info, func() error { return reader.ReadFrame(frame) }, frame.Record, reader.Offset}, nil
}

func openG729(container g729.Container) func(io.Reader) (*file, error) {
	return func(r io.Reader) (*file, error) {
		reader, err := g729.NewReader(r, container)
		if err != nil {
			return nil, err
		}
		frame, info := new(g729.Frame), Info{Codec: G729, Container: container.String()}
		return &file{info, func() error { return reader.ReadFrame(frame) }, frame.Record, reader.Offset}, nil
	}
}

func openG7231(container g7231.Container) func(io.Reader) (*file, error) {
	return func(r io.Reader) (*file, error) {
		reader, err := g7231.NewReader(r, container)
		if err != nil {
			return nil, err
		}
		frame, info := new(g7231.Frame), Info{Codec: G7231, Container: container.String()}
		return &file{info, func() error { return reader.ReadFrame(frame) }, frame.Record, reader.Offset}, nil
	}
}
