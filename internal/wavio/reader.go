// Package wavio reads any ordinary WAV file as 8 kHz mono, and writes such files,
// streaming and in bounded memory.
//
// go-audio/wav decodes the samples and builds the header. It cannot be trusted with
// a file alone: it misreads every coding but plain integers, data sizes that are 0,
// odd or unknown, and samples that a short read splits, and it can allocate without
// bound on LIST chunks. So package riff finds the data, and a guard feeds it in.
package wavio

import (
	"bufio"
	"bytes"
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

// Rate is the sample rate of what a Reader gives and a Writer takes, in Hz.
const Rate = 8000

// ErrChannel reports a channel that the file does not have.
var ErrChannel = errors.New("no such channel")

// Options says how to read the input.
type Options struct {
	// Channel picks one channel, counting from 1. With 0, all are mixed.
	Channel int
	// Raw takes the input as 16-bit little-endian 8 kHz mono without a header.
	Raw bool
	// File, if not nil, has the same bytes as the input; see riff.Open.
	File io.ReaderAt
}

// A Reader gives the speech of a WAV file as 8 kHz mono.
type Reader struct {
	header    riff.Header
	coding    coding
	channel   int
	guard     guard
	decoder   *wav.Decoder
	resampler *resample.Resampler
	ended     bool
	input     *bufio.Reader

	words              audio.IntBuffer
	samples, resampled []float32
	pcm                []int16
}

// readSamples is about how many samples, of all channels, one read takes.
const readSamples = 1 << 13

// NewReader reads the header of a WAV file.
func NewReader(input io.Reader, options Options) (*Reader, error) {
	r := &Reader{channel: options.Channel}
	buffered := bufio.NewReaderSize(input, 1<<16)
	r.input = buffered
	start, err := buffered.Peek(sniffLen)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch isWAV := riff.IsWAV(start); {
	case options.Raw && isWAV:
		return nil, errors.New("it has a WAV header, so it is not raw PCM")
	case !isWAV && byMagic(start) != nil:
		return nil, byMagic(start)
	case options.Raw:
		r.header = riff.Header{Format: riff.Format{Tag: riff.TagPCM, Channels: 1, Rate: Rate, BlockAlign: 2, Bits: 16}, Size: riff.Unknown}
		r.guard.data = buffered
	case len(start) == 0:
		return nil, fmt.Errorf("%w: it is empty", ErrNotWAV)
	case !isWAV:
		return nil, byFrames(start)
	default:
		if r.header, r.guard.data, err = riff.Open(buffered, options.File); err != nil {
			return nil, err
		}
	}
	if r.coding, err = codingOf(r.header.Format, func() bool { return r.startsHigh(options.File) }); err != nil {
		return nil, err
	}
	channels := r.header.Channels
	if r.channel < 0 || r.channel > channels {
		return nil, fmt.Errorf("%w: %d; the channels count from 1, and the file has %d", ErrChannel, r.channel, channels)
	}
	if r.guard.block = r.header.BlockAlign; r.header.BigEndian {
		r.guard.swap = r.coding.bytes
	}
	r.samples = make([]float32, readSamples/channels*channels)
	r.words.Data = make([]int, len(r.samples)*r.coding.bytes/r.coding.wordBytes())
	r.resampler = resample.New(int(r.header.Rate))
	r.decoder, err = r.guard.decoder(r.coding.wordBytes())
	return r, err
}

// Next returns the next samples, which are valid until the next call, or io.EOF.
func (r *Reader) Next() ([]int16, error) {
	if r.ended {
		return nil, io.EOF
	}
	words, err := r.decoder.PCMBuffer(&r.words)
	if err != nil {
		return nil, fmt.Errorf("at byte %d: %w", r.header.Offset+r.guard.bytesRead, err)
	}
	if r.ended = words == 0; r.ended {
		r.resampled = r.resampler.Flush(r.resampled[:0])
	} else {
		samples := r.samples[:words*r.coding.wordBytes()/r.coding.bytes]
		if r.coding.low && slices.ContainsFunc(r.words.Data[:words], func(word int) bool { return !isSignByte(byte(word >> 24)) }) {
			return nil, fmt.Errorf("%w: the 24 bits are not in the low three bytes, as they were before byte %d", riff.ErrHeader, r.header.Offset+r.guard.bytesRead)
		}
		r.coding.convert(samples, r.words.Data)
		r.resampled = r.resampler.Append(r.resampled[:0], r.mix(samples))
	}
	r.pcm = r.pcm[:0]
	for _, sample := range r.resampled {
		r.pcm = append(r.pcm, Round(sample))
	}
	return r.pcm, nil
}

// startsHigh reports whether 24 bits in 4 bytes are in the high three. That shows in the
// first sample of some size: in the first 16 MiB of a file, or the first 64 KiB of a stream.
func (r *Reader) startsHigh(file io.ReaderAt) bool {
	var data io.Reader = io.NewSectionReader(file, r.header.Offset, 1<<24)
	if file == nil {
		start, _ := r.input.Peek(r.input.Size())
		data = bytes.NewReader(start)
	}
	if r.header.Size != riff.Unknown {
		data = io.LimitReader(data, r.header.Size)
	}
	top := 3
	if r.header.BigEndian {
		top = 0
	}
	for piece := make([]byte, 1<<14); ; {
		n, err := io.ReadFull(data, piece)
		for at := top; at < n; at += 4 {
			if !isSignByte(piece[at]) {
				return true
			}
		}
		if err != nil {
			return false // the real read reports a failure
		}
	}
}

func isSignByte(b byte) bool { return b == 0 || b == 0xFF }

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

// mix turns interleaved samples into mono, in place.
func (r *Reader) mix(samples []float32) []float32 {
	channels := r.header.Channels
	mono := samples[:len(samples)/channels]
	for i := 0; channels > 1 && i < len(mono); i++ {
		block := samples[i*channels:][:channels]
		if r.channel > 0 {
			block = block[r.channel-1 : r.channel]
		}
		var sum float64
		for _, sample := range block {
			sum += float64(sample)
		}
		mono[i] = float32(sum / float64(len(block)))
	}
	return mono
}

// Warning says, after io.EOF, how the input is shorter or longer than it should be.
// It is empty if it is neither.
func (r *Reader) Warning() string {
	seconds := func(bytes int64) float64 { return float64(bytes/int64(r.header.BlockAlign)) / float64(r.header.Rate) }
	read := r.guard.bytesRead
	switch {
	case read < r.header.Size:
		return fmt.Sprintf("the file is cut short at byte %d: it has %.2f s of the %.2f s that its header claims",
			r.header.Offset+read, seconds(read), seconds(r.header.Size))
	// One byte over may be the padding of data whose length was not known.
	case len(r.guard.carry) > 1 || len(r.guard.carry) == 1 && r.header.Offset == 0:
		return fmt.Sprintf("the file is cut short within a sample, at byte %d", r.header.Offset+read)
	case read == r.header.Size && riff.Unclaimed(r.input, r.header):
		return fmt.Sprintf("only the %.2f s that the header claims are read, but more follows at byte %d; if it is audio, mend the file with sox --ignore-length",
			seconds(read), r.header.Offset+read)
	}
	return ""
}
