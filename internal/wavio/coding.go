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
)

// A coding says how the integers that go-audio reads stand for samples. It reads
// every coding as plain integers of its width, and 64 bits as two of 32.
type coding struct {
	bytes int // of one sample
	// convert sets dst to the samples, on the scale of 16-bit PCM.
	convert func(dst []float32, words []int)
	// low says that the samples are taken to be 24 bits in the low three of 4 bytes.
	low bool
}

func (c coding) wordBytes() int { return min(c.bytes, 4) }

// codingOf asks isHigh where 24 bits lie in 4 bytes, if the header does not say.
func codingOf(f riff.Format, isHigh func() bool) (coding, error) {
	switch f.Tag {
	case riff.TagPCM, riff.TagFloat, riff.TagALaw, riff.TagMuLaw:
	default:
		return coding{}, &FormatError{f.Name() + " in a WAV file"}
	}
	if f.Channels < 1 || f.Channels > maxChannels {
		return coding{}, fmt.Errorf("%w: %d channels, want 1 to %d", riff.ErrHeader, f.Channels, maxChannels)
	}
	if f.Rate < minRate || f.Rate > maxRate {
		return coding{}, fmt.Errorf("%w: a sample rate of %d Hz, want %d to %d", riff.ErrHeader, f.Rate, minRate, maxRate)
	}
	bytes := (f.Bits + 7) / 8
	padded := f.Tag == riff.TagPCM && bytes == 3 && f.BlockAlign == 4*f.Channels
	if !padded && f.BlockAlign != bytes*f.Channels {
		return coding{}, fmt.Errorf("%w: blocks of %d bytes do not hold %d × %d bits", riff.ErrHeader, f.BlockAlign, f.Channels, f.Bits)
	}
	switch {
	case padded && (f.Extensible || isHigh()):
		return coding{bytes: 4, convert: integers(0, 0, 32)}, nil
	case padded:
		return coding{bytes: 4, convert: integers(0, 8, 32), low: true}, nil
	case f.Tag == riff.TagPCM && bytes == 1:
		return coding{bytes: 1, convert: integers(128, 0, 8)}, nil
	case f.Tag == riff.TagPCM && bytes >= 2 && bytes <= 4:
		return coding{bytes: bytes, convert: integers(0, 0, 8*bytes)}, nil
	case f.Tag == riff.TagFloat && f.Bits == 32:
		return coding{bytes: 4, convert: floats32}, nil
	case f.Tag == riff.TagFloat && f.Bits == 64:
		return coding{bytes: 8, convert: floats64}, nil
	case f.Tag == riff.TagALaw && f.Bits == 8:
		return coding{bytes: 1, convert: companded(g711.DecodeAlawFrame)}, nil
	case f.Tag == riff.TagMuLaw && f.Bits == 8:
		return coding{bytes: 1, convert: companded(g711.DecodeUlawFrame)}, nil
	}
	return coding{}, &FormatError{fmt.Sprintf("%d-bit %s", f.Bits, f.Name())}
}

// integers converts words that have so many bits once zero is taken away and they
// are shifted left.
func integers(zero, shift, bits int) func([]float32, []int) {
	scale := float32(math.Ldexp(1, 16-bits))
	return func(dst []float32, words []int) {
		for i, word := range words[:len(dst)] {
			dst[i] = float32(int32(word-zero)<<(shift&31)) * scale
		}
	}
}

func companded(expand func(uint8) int16) func([]float32, []int) {
	return func(dst []float32, words []int) {
		for i := range dst {
			dst[i] = float32(expand(uint8(words[i])))
		}
	}
}

func floats32(dst []float32, words []int) {
	for i := range dst {
		dst[i] = clipFloat(float64(math.Float32frombits(uint32(words[i]))))
	}
}

func floats64(dst []float32, words []int) {
	for i := range dst {
		dst[i] = clipFloat(math.Float64frombits(uint64(uint32(words[2*i])) | uint64(uint32(words[2*i+1]))<<32))
	}
}

func clipFloat(x float64) float32 {
	if math.IsNaN(x) {
		return 0
	}
	return float32(min(max(x, -1), 1) * 32768)
}
