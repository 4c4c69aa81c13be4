// Package wavio reads any ordinary WAV file as mono at a chosen rate, and writes such files,
// streaming and in bounded memory.
//
// go-audio/wav decodes the samples and builds the header. It cannot be trusted with
// a file alone: it misreads every coding but plain integers, data sizes that are 0,
// odd or unknown, and samples that a short read splits, and it can allocate without
// bound on LIST chunks. So package riff finds the data, and a guard feeds it in.
package wavio

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/go-audio/audio"
	"github.com/go-audio/wav"

	"github.com/pulsecode/pulsecode/internal/resample"
	"github.com/pulsecode/pulsecode/internal/riff"
)

// Rate is the sample rate where no other is chosen, in Hz.
const Rate = 8000

var (
	// ErrChannel reports a channel that the file does not have.
	ErrChannel = errors.New("no such channel")
	// ErrUnclaimed warns of what may be audio behind the length in the header.
	ErrUnclaimed = errors.New("more follows")
)

// Options says how to read the input.
type Options struct {
	// Channel picks one channel, counting from 1. With 0, all are mixed.
	Channel int
	// Rate is the sample rate to convert to, in Hz, or 0 for 8 kHz.
	Rate int
	// Raw takes the input as 16-bit little-endian mono at that rate, without a header.
	Raw bool
	// Name is the file's. Its extension tells the format of one without a header.
	Name string
	// File, if not nil, has the same bytes as the input; see riff.Open.
	File io.ReaderAt
}

// A Reader gives the speech of a WAV file as mono.
type Reader struct {
	rate      int
	data      *riff.Data
	coding    coding
	guard     guard
	decoder   *wav.Decoder
	mixer     mixer
	resampler *resample.Resampler
	err       error
	warnings  []error

	bytes              []byte
	words              audio.IntBuffer
	samples, resampled []float32
	pcm                []int16
}

// readSamples is about how many samples, of all channels, one read takes.
const readSamples = 1 << 13

// NewReader reads the header of a WAV file.
func NewReader(input io.Reader, options Options) (*Reader, error) {
	r, buffered := &Reader{rate: cmp.Or(options.Rate, Rate)}, bufio.NewReaderSize(input, 1<<16)
	err := r.open(buffered, options)
	if err != nil {
		return nil, err
	}
	f := r.data.Format
	if r.coding, err = codingOf(f, func() survey { return surveyOf(r.data.Header, buffered, options.File) }); err != nil {
		return nil, err
	}
	if options.Channel < 0 || options.Channel > f.Channels {
		return nil, fmt.Errorf("%w: %d; the channels count from 1, and the file has %d", ErrChannel, options.Channel, f.Channels)
	}
	r.guard = guard{data: r.data, block: r.coding.bytes * f.Channels}
	if r.data.BigEndian {
		r.guard.swap = r.coding.bytes
	}
	if f.BlockAlign != r.guard.block && f.BlockAlign > 0 && f.ByteRate == f.Rate*int64(f.BlockAlign) {
		r.warn(fmt.Errorf("the header's blocks of %d bytes do not fit its %d × %d bits; it is read by the bits", f.BlockAlign, f.Channels, f.Bits))
	}
	r.samples = make([]float32, readSamples/f.Channels*f.Channels)
	r.words.Data = make([]int, len(r.samples)*r.coding.bytes/r.coding.wordBytes())
	r.mixer, r.resampler = newMixer(f.Channels, options.Channel), resample.New(int(f.Rate), r.rate)
	r.decoder, err = r.guard.decoder(r.coding.wordBytes())
	return r, err
}

// open finds the data: by the content, or else by the options or the name.
func (r *Reader) open(input *bufio.Reader, options Options) (err error) {
	const magicLen = 16
	start, err := input.Peek(magicLen)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	empty, tagged := len(start) == 0, riff.TagBytes(start) > 0
	r.data, err = riff.Open(input, options.File)
	if err == nil && options.Raw {
		return errors.New("it has a WAV header, so it is not raw PCM")
	} else if !errors.Is(err, riff.ErrNoHeader) {
		return err
	}
	format, named := bareFormats[extensionOf(options.Name)]
	length := sniffLen
	if options.Raw || named {
		length = magicLen
	}
	start, err = input.Peek(length)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	switch other := byMagic(start); {
	case other != nil:
		return other
	case empty && !options.Raw && !named:
		return fmt.Errorf("%w: it is empty", ErrNotWAV)
	case tagged || !options.Raw && !named:
		return byFrames(start, options.Name, tagged)
	case options.Raw:
		raw := rawFormat
		raw.Rate = int64(r.rate)
		if named && format != raw {
			r.warn(fmt.Errorf("--raw takes it for 16-bit PCM at %g kHz, but its name says %s at %d Hz", float64(r.rate)/1000, format.Name(), format.Rate))
		}
		format = raw
	}
	r.data = riff.Bare(input, format)
	return nil
}

// Rate returns the sample rate of what r gives, in Hz.
func (r *Reader) Rate() int { return r.rate }

// Next returns the next samples, which are valid until the next call, or io.EOF. An error is final.
func (r *Reader) Next() ([]int16, error) {
	if r.err != nil {
		return nil, r.err
	}
	if r.data.Rate == int64(r.rate) && r.guard.block == 2 && r.coding.bytes == 2 {
		return r.nextAsItIs()
	}
	words, err := r.decoder.PCMBuffer(&r.words)
	switch {
	case err != nil:
		r.err = err
		return nil, r.err
	case words == 0:
		r.resampled, r.err = r.resampler.Flush(r.resampled[:0]), io.EOF
		r.checkLength()
	case r.coding.low && slices.ContainsFunc(r.words.Data[:words], func(word int) bool { return !isSignByte(byte(word >> 24)) }):
		r.err = fmt.Errorf("%w: the 24 bits are not in the low three bytes, as they were before byte %d", riff.ErrHeader, r.data.Position())
		return nil, r.err
	default:
		samples := r.samples[:words*r.coding.wordBytes()/r.coding.bytes]
		r.coding.convert(samples, r.words.Data)
		r.resampled = r.resampler.Append(r.resampled[:0], r.mixer.mono(samples, r.coding.wild))
	}
	r.pcm = r.pcm[:0]
	for _, sample := range r.resampled {
		r.pcm = append(r.pcm, Round(sample))
	}
	return r.pcm, nil
}

// nextAsItIs is Next for 16-bit mono at the chosen rate, which needs no conversion. It saves a tenth of the time of encoding.
func (r *Reader) nextAsItIs() ([]int16, error) {
	r.bytes = slices.Grow(r.bytes[:0], 2*readSamples)[:2*readSamples]
	n, err := r.guard.Read(r.bytes)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		r.err = err
		return nil, r.err
	case n == 0:
		r.err = io.EOF
		r.checkLength()
	}
	r.pcm = slices.Grow(r.pcm[:0], n/2)[:n/2]
	for i := range r.pcm {
		r.pcm[i] = int16(binary.LittleEndian.Uint16(r.bytes[2*i:]))
	}
	return r.pcm, nil
}

// Round returns the 16-bit sample nearest to x.
func Round(x float32) int16 {
	const offset = 1 << 16 // makes the conversion round down
	if x > math.MaxInt16 {
		return math.MaxInt16
	}
	if x < math.MinInt16 {
		return math.MinInt16
	}
	return int16(int32(float64(x)+offset+0.5) - offset)
}

// Warnings says where the samples so far may not be what the file was meant to hold.
func (r *Reader) Warnings() []error { return slices.Concat(r.warnings, r.mixer.warnings()) }

func (r *Reader) warn(warning error) { r.warnings = append(r.warnings, warning) }

// checkLength warns if the input is shorter or longer than it should be.
func (r *Reader) checkLength() {
	seconds := func(bytes int64) float64 { return float64(bytes/int64(r.guard.block)) / float64(r.data.Rate) }
	switch read, at := r.guard.bytesRead, r.data.Position(); {
	case r.data.Missing() > 0:
		r.warn(fmt.Errorf("the file is cut short at byte %d: it has %.2f s of the %.2f s that its header claims", at, seconds(read), seconds(read+r.data.Missing())))
	case r.data.Unclaimed():
		r.warn(fmt.Errorf("only the %.2f s that the header claims are read, but %w at byte %d", seconds(read), ErrUnclaimed, at))
	// One byte over may be the padding of data whose length was not known.
	case len(r.guard.carry) > 1 || len(r.guard.carry) == 1 && r.data.Offset == 0:
		r.warn(fmt.Errorf("the file is cut short within a sample, at byte %d", r.data.Offset+read))
	}
}
