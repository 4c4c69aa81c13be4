// Package buffers turns any buffer of go-audio into mono samples on which full scale is 1.
package buffers

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/go-audio/audio"
)

// Package mpexc exports these errors.
var (
	ErrShape  = errors.New("invalid shape")
	ErrSignal = errors.New("invalid signal")
)

// largestSample keeps the energies of any block within float32.
const largestSample = 1 << 16

// Mono returns the mean of the channels of a buffer, which must have the sample rate given in Hz.
func Mono(buffer audio.Buffer, rate int) ([]float32, error) {
	format, data, err := scaled(buffer)
	if err != nil {
		return nil, err
	}
	if format == nil {
		return nil, fmt.Errorf("%w: the buffer is nil or has no format", ErrShape)
	}
	channels := format.NumChannels
	if format.SampleRate != rate || rate == 0 || channels < 1 || len(data)%channels != 0 {
		return nil, fmt.Errorf("%w: %d samples in %d channels at %d Hz; want whole frames at %d Hz", ErrShape, len(data), channels, format.SampleRate, rate)
	}
	samples := make([]float32, len(data)/channels)
	for i, value := range data {
		if !(math.Abs(value) <= largestSample) {
			return nil, fmt.Errorf("%w: sample %d of the buffer is %g, and the limit is ±%d; pass integers in an IntBuffer, or divide them by their full scale",
				ErrSignal, i, value, largestSample)
		}
		samples[i/channels] += float32(value / float64(channels))
	}
	return samples, nil
}

// scaled returns the samples of a buffer, or no format if it is nil. go-audio's own
// conversions do not agree on the scale of integers.
func scaled(buffer audio.Buffer) (*audio.Format, []float64, error) {
	switch b := buffer.(type) {
	case nil:
		return nil, nil, nil
	case *audio.IntBuffer:
		if b == nil {
			return nil, nil, nil
		}
		return integers(b.Format, b.Data, cmp.Or(b.SourceBitDepth, 16), b.SourceBitDepth == 8)
	case *audio.PCMBuffer:
		if b == nil {
			return nil, nil, nil
		}
		bits := map[audio.PCMDataFormat]int{audio.DataTypeI8: 8, audio.DataTypeI16: 16, audio.DataTypeI32: 32}[b.DataType]
		// go-audio has the depth in bytes, and its users often in bits.
		if depth := int(b.SourceBitDepth); bits != 0 && depth != 0 {
			if depth <= 8 {
				depth *= 8
			}
			bits = min(bits, depth)
		}
		if bits != 0 {
			return integers(b.Format, b.AsInt(), bits, false)
		}
	}
	if buffer == (*audio.FloatBuffer)(nil) || buffer == (*audio.Float32Buffer)(nil) {
		return nil, nil, nil
	}
	if buffer.PCMFormat() == nil {
		return nil, nil, nil
	}
	return buffer.PCMFormat(), buffer.AsFloatBuffer().Data, nil
}

func integers(format *audio.Format, values []int, bits int, unsigned bool) (*audio.Format, []float64, error) {
	if bits < 8 || bits > 32 {
		return nil, nil, fmt.Errorf("%w: a depth of %d bits, want 8 to 32", ErrShape, bits)
	}
	data := make([]float64, len(values))
	for i, value := range values {
		data[i] = math.Ldexp(float64(value), 1-bits)
		if unsigned {
			data[i]--
		}
	}
	return format, data, nil
}
