package codec

import (
	"fmt"
	"io"
	"io/fs"

	"github.com/pulsecode/pulsecode/bitstream"
)

// A Writer encodes a recording as a .pulse file. The bytes do not depend on how the
// samples are divided among the calls. It never seeks, so it can write to a pipe.
// A failure is final: Write and Close return it.
type Writer struct {
	file    *bitstream.Writer
	encoder *Encoder // or else
	custom  *CustomEncoder
	pcm     [FrameSamples]int16
	filled  int // samples in pcm
	samples int64
	frame   [MaxFrameBytes]byte
	live    bool
	err     error
}

// NewWriter returns a Writer that writes to w. It resets the encoder, whose
// SetRate may be called between writes. With DTX on, the start of the file waits for the
// first pause; see [bitstream.Writer.ExpectPauses] and [Writer.SetLive].
func NewWriter(w io.Writer, encoder *Encoder) *Writer {
	if w == nil || encoder == nil {
		return new(Writer)
	}
	encoder.Reset()
	return &Writer{file: bitstream.NewWriter(w), encoder: encoder}
}

// NewCustomWriter returns a Writer of a .pulse file of version 3, which names the encoder's layout.
// It resets the encoder. The samples have the layout's sample rate.
func NewCustomWriter(w io.Writer, encoder *CustomEncoder) *Writer {
	if w == nil || encoder == nil || encoder.stream == nil {
		return new(Writer)
	}
	encoder.reset()
	return &Writer{file: bitstream.NewCustomWriter(w, encoder.layout), custom: encoder}
}

// SetLive says that someone is listening while the file is written. With DTX on, w then does not hold
// its output back until the first pause, and the file has format version 2 even if no pause comes.
func (w *Writer) SetLive(live bool) { w.live = live }

func (w *Writer) check() error {
	if w == nil || w.file == nil {
		return fmt.Errorf("%w: the Writer is not from NewWriter with a writer and an encoder", fs.ErrInvalid)
	}
	return w.err
}

// Write adds any number of samples to the recording.
func (w *Writer) Write(pcm []int16) error {
	if err := w.check(); err != nil {
		return err
	}
	w.samples += int64(len(pcm))
	w.err = w.encode(pcm)
	return w.err
}

// Close ends the file. It does not close the underlying writer. Any later call
// returns [bitstream.ErrClosed].
func (w *Writer) Close() error {
	err := w.check()
	if err == nil {
		err = w.finish()
	}
	if w != nil {
		w.err = bitstream.ErrClosed
	}
	return err
}

func (w *Writer) finish() error {
	if w.custom != nil {
		defer w.custom.reset()
		if err := w.custom.stream.Flush(w.file.WritePacket); err != nil {
			return err
		}
		return w.file.Finish(w.samples)
	}
	// The encoder holds back Delay samples. Silence brings those out, and fills the last frame.
	var silence [Delay + FrameSamples]int16
	if w.samples > 0 {
		if err := w.encode(silence[:Delay+(2*FrameSamples-w.filled-Delay)%FrameSamples]); err != nil {
			return err
		}
	}
	return w.file.Finish(w.samples)
}

func (w *Writer) encode(pcm []int16) error {
	if w.custom != nil {
		return w.custom.writePCM(pcm, w.file.WritePacket)
	}
	for len(pcm) > 0 {
		n := copy(w.pcm[w.filled:], pcm)
		pcm = pcm[n:]
		w.filled = (w.filled + n) % FrameSamples
		if w.filled > 0 {
			break
		}
		frame, err := w.encoder.AppendFrame(w.frame[:0], w.pcm[:])
		if err != nil {
			return err
		}
		switch {
		case w.encoder.pauses == nil:
		case w.live:
			w.file.DeclarePauses()
		default:
			w.file.ExpectPauses()
		}
		if err := w.file.WritePacket(frame); err != nil {
			return err
		}
	}
	return nil
}
