package wavio

import (
	"fmt"
	"math"

	"github.com/zaf/g711"

	"github.com/pulsecode/pulsecode/internal/riff"
)

const (
	minRate, maxRate = 4000, 384000
	maxChannels      = 1024
	fullScale        = 1 << 15
)

// A coding says how the integers that go-audio reads stand for samples. It reads
// every coding as plain integers of its width, and 64 bits as two of 32.
type coding struct {
	bytes int // of one sample
	// convert sets dst to the samples, on the scale of 16-bit PCM.
	convert func(dst []float32, words []int)
	// low says that the samples are taken to be 24 bits in the low three of 4 bytes.
	low bool
	// wild says that the samples may be beyond full scale or below a step, or not numbers.
	wild bool
}

func (c coding) wordBytes() int { return min(c.bytes, 4) }

// codingOf goes by the bits of a sample, since recorders get the size of a block wrong. Only
// for 24 bits in blocks of 4 bytes a channel does it ask for a survey of the data.
func codingOf(f riff.Format, look func() survey) (coding, error) {
	switch f.Tag {
	case riff.TagPCM, riff.TagFloat, riff.TagALaw, riff.TagMuLaw:
	default:
		// FFmpeg knows only some of the tags of G.723.1, and not its padded frames.
		return coding{}, &FormatError{Format: f.Name() + " in a WAV file", Convertible: f.IsNamed() && !f.IsG7231()}
	}
	if f.Channels < 1 || f.Channels > maxChannels {
		return coding{}, fmt.Errorf("%w: %d channels, want 1 to %d", riff.ErrHeader, f.Channels, maxChannels)
	}
	if f.Rate < minRate || f.Rate > maxRate {
		return coding{}, fmt.Errorf("%w: a sample rate of %d Hz, want %d to %d", riff.ErrHeader, f.Rate, minRate, maxRate)
	}
	switch bytes, isPCM := (f.Bits+7)/8, f.Tag == riff.TagPCM; {
	case isPCM && bytes == 3 && f.BlockAlign == 4*f.Channels && f.Extensible:
		return integers(4, 0, 0), nil
	case isPCM && bytes == 3 && f.BlockAlign == 4*f.Channels:
		return look().coding(f.ByteRate == 3*f.Rate*int64(f.Channels)), nil
	case f.CoolEdit && f.Bits == 32:
		return floats32(1), nil
	case isPCM && bytes == 1:
		return integers(1, 128, 0), nil
	case isPCM && bytes >= 2 && bytes <= 4:
		return integers(bytes, 0, 0), nil
	case f.Tag == riff.TagFloat && f.Bits == 32:
		return floats32(fullScale), nil
	case f.Tag == riff.TagFloat && f.Bits == 64:
		return coding{bytes: 8, convert: floats64, wild: true}, nil
	case f.Tag == riff.TagALaw:
		return companded(g711.DecodeAlawFrame), nil
	case f.Tag == riff.TagMuLaw:
		return companded(g711.DecodeUlawFrame), nil
	}
	return coding{}, &FormatError{Format: fmt.Sprintf("%d-bit %s", f.Bits, f.Name()), Convertible: f.Bits == 64}
}

// integers is for words that fill their bytes once zero is taken away and they are shifted left.
func integers(bytes, zero, shift int) coding {
	scale := float32(math.Ldexp(1, 16-8*bytes))
	return coding{bytes: bytes, low: shift > 0, wild: bytes > 2, convert: func(dst []float32, words []int) {
		for i, word := range words[:len(dst)] {
			dst[i] = float32(int32(word-zero)<<(shift&31)) * scale
		}
	}}
}

func companded(expand func(uint8) int16) coding {
	return coding{bytes: 1, convert: func(dst []float32, words []int) {
		for i := range dst {
			dst[i] = float32(expand(uint8(words[i])))
		}
	}}
}

func floats32(scale float32) coding {
	return coding{bytes: 4, wild: true, convert: func(dst []float32, words []int) {
		for i := range dst {
			dst[i] = math.Float32frombits(uint32(words[i])) * scale
		}
	}}
}

func floats64(dst []float32, words []int) {
	for i := range dst {
		dst[i] = float32(math.Float64frombits(uint64(uint32(words[2*i]))|uint64(uint32(words[2*i+1]))<<32) * fullScale)
	}
}
