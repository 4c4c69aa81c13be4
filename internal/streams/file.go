package streams

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/riff"
)

// plainPart returns the part that a codec's Reader reads. The function next returns the Reader's
// next frame with its Offset, and the Reader's error. The three packages share those errors.
func plainPart(info Info, next func() (Frame, error)) *Part {
	return &Part{info, func(l Listener) error {
		for number := int64(0); ; {
			frame, err := next()
			switch {
			case errors.Is(err, io.EOF):
				return nil
			case errors.Is(err, amr.ErrInvalid):
				l.Warn(err)
			case errors.As(err, new(*amr.FrameError)):
				l.Fault(err)
				continue
			case err != nil:
				return err
			}
			frame.Frame = number
			if err := l.Frame(&frame); err != nil {
				return err
			}
			number++
		}
	}}
}

func openAMRFile(r io.Reader) (*Part, error) {
	reader, err := amr.NewReader(r)
	if errors.Is(err, amr.ErrNoHeader) {
		err = fmt.Errorf("%w at byte 0; if it is bare frames, name their codec with --format amr or --format amr-wb", err)
	}
	if err != nil {
		return nil, err
	}
	return amrPart(reader), nil
}

// openAMR opens frames of a codec that may lack a header.
func openAMR(r io.Reader, codec *Codec) (*Part, error) {
	reader, err := amr.NewRawReader(r, codec.amr())
	if err != nil {
		return nil, err
	}
	return amrPart(reader), nil
}

func amrPart(reader *amr.Reader) *Part {
	reader.SkipDamage()
	info, fields := Info{Codec: amrCodecs[reader.Header().Codec], Channels: reader.Header().Channels}, new(amr.Frame)
	return plainPart(info, func() (Frame, error) {
		err := reader.ReadFrame(fields)
		frame := amrFrame(fields)
		if errors.Is(err, amr.ErrInvalid) && errors.Is(err, amr.ErrType) {
			frame = info.Codec.lostFrame()
		}
		frame.Offset = reader.Offset()
		if channel := reader.Channel(); info.Channels > 0 {
			frame.Channel = &channel
		}
		return frame, err
	})
}

func openG729(r io.Reader, container g729.Container) (*Part, error) {
	reader, err := g729.NewReader(r, container)
	fields := new(g729.Frame)
	return plainPart(Info{Codec: G729, Container: container.String(), serial: container == g729.Serial}, func() (Frame, error) {
		err := reader.ReadFrame(fields)
		frame := g729Frame(fields)
		frame.Offset = reader.Offset()
		return frame, err
	}), err
}

func openG7231(r io.Reader, container g7231.Container) (*Part, error) {
	reader, err := g7231.NewReader(r, container)
	fields := new(g7231.Frame)
	return plainPart(Info{Codec: G7231, Container: container.String()}, func() (Frame, error) {
		err := reader.ReadFrame(fields)
		frame := g7231Frame(fields)
		frame.Offset = reader.Offset()
		return frame, err
	}), err
}

// WAVCodec returns the codec of a WAV file that starts with these bytes, or nil if it is none of the four.
func WAVCodec(start []byte) *Codec {
	wav, err := riff.Open(bufio.NewReader(bytes.NewReader(start)), nil)
	switch {
	case err != nil:
		return nil
	case wav.IsG7231():
		return G7231
	}
	return map[string]*Codec{riff.NameAMR: AMR, riff.NameAMRWB: AMRWB, riff.NameG729: G729}[wav.Name()]
}

func openWAV(r *bufio.Reader) (part *Part, err error) {
	start, _ := r.Peek(StartBytes) // a failure to read comes again below
	if WAVCodec(start) == nil {
		start, _ = r.Peek(r.Size()) // the header may have long tags
	}
	codec := WAVCodec(start)
	if codec == nil || codec == G7231 {
		part, err = openG7231(r, g7231.WAV) // it names any other coding
		if errors.Is(err, g7231.ErrFormat) {
			err = fmt.Errorf("not AMR or G.729, and %w", err)
		}
		return part, err
	}
	wav, err := riff.Open(r, nil)
	if err != nil {
		return nil, err
	}
	if codec == G729 {
		part, err = openG729(wav, g729.Raw)
	} else {
		part, err = openAMR(wav, codec)
	}
	if err != nil {
		return nil, err
	}
	return enclosed(part, "WAV", wav.Locate, wav.CheckEnd), nil
}

// enclosed returns a part whose bytes lie in a container. The function locate turns an offset among those
// bytes into one in the file, and checkEnd says afterwards whether the container had them all.
func enclosed(inner *Part, container string, locate func(int64) int64, checkEnd func() error) *Part {
	outer := &Part{Info: inner.Info}
	outer.Container = container
	outer.Read = func(l Listener) error {
		if err := inner.Read(relocator{l, locate, outer.Stream}); err != nil {
			return err
		}
		if err := checkEnd(); err != nil {
			l.Fault(err)
		}
		return nil
	}
	return outer
}

// A relocator corrects the places of frames and errors on their way to a Listener.
type relocator struct {
	listener Listener
	locate   func(int64) int64
	stream   int
}

func (r relocator) Frame(f *Frame) error {
	f.Offset, f.Stream = r.locate(f.Offset), r.stream
	return r.listener.Frame(f)
}

func (r relocator) Warn(err error)  { r.listener.Warn(r.correct(err)) }
func (r relocator) Fault(err error) { r.listener.Fault(r.correct(err)) }

func (r relocator) correct(err error) error {
	var placed *amr.FrameError
	if errors.As(err, &placed) {
		placed.Offset = r.locate(placed.Offset)
	}
	return err
}
