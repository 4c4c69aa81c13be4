// Package wavfile reads any ordinary WAV file into go-audio buffers, as mono at the sample rate that you ask for.
//
// It is the reader of the pulsecode command. It takes integers of 8 to 32 bits, floats, A-law and µ-law, with
// any number of channels, at 4 to 384 kHz. Used alone, go-audio/wav would
// read floats, A-law and µ-law as noise, and report no error.
package wavfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// ErrNotWAV reports input that is not a WAV file.
var ErrNotWAV = wavio.ErrNotWAV

// A Reader gives the sound of a WAV file as 16-bit mono. It mixes the channels, and resamples without a
// shift in time. It never seeks, and its memory does not grow with the file.
type Reader struct{ file *wavio.Reader }

// NewReader reads the header of a WAV file. The sample rate is that of the output, from 4000 to 48000 Hz.
func NewReader(r io.Reader, sampleRate int) (*Reader, error) {
	if r == nil || sampleRate < 4000 || sampleRate > 48000 {
		return nil, fmt.Errorf("%w: want a reader and a sample rate of 4000 to 48000 Hz, and the rate is %d", fs.ErrInvalid, sampleRate)
	}
	file, err := wavio.NewReader(r, wavio.Options{Rate: sampleRate})
	if err != nil {
		return nil, err
	}
	return &Reader{file}, nil
}

// Read returns the next samples in a new buffer, or [io.EOF] at the end. A buffer is never empty.
func (r *Reader) Read() (*audio.IntBuffer, error) {
	buffer := r.newBuffer()
	for len(buffer.Data) == 0 {
		if err := r.appendNext(buffer); err != nil {
			return nil, err
		}
	}
	return buffer, nil
}

// ReadAll returns all the samples that are left.
func (r *Reader) ReadAll() (*audio.IntBuffer, error) {
	buffer := r.newBuffer()
	for {
		err := r.appendNext(buffer)
		if errors.Is(err, io.EOF) {
			return buffer, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

// Warnings lists the reasons why the samples may not be what the file was meant to hold: it is cut short, its
// floats clip, or its channels cancel in the mix. Call it after reading to the end.
func (r *Reader) Warnings() []error {
	if r.file == nil {
		return nil
	}
	return r.file.Warnings()
}

func (r *Reader) newBuffer() *audio.IntBuffer {
	return &audio.IntBuffer{Format: &audio.Format{NumChannels: 1}, SourceBitDepth: 16}
}

func (r *Reader) appendNext(buffer *audio.IntBuffer) error {
	if r.file == nil {
		return fmt.Errorf("%w: the Reader is not from NewReader", fs.ErrInvalid)
	}
	buffer.Format.SampleRate = r.file.Rate()
	pcm, err := r.file.Next()
	for _, sample := range pcm {
		buffer.Data = append(buffer.Data, int(sample))
	}
	return err
}
