package bitstream

import (
	"fmt"
	"io/fs"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// The limits of a CustomLayout. The first two are those of the pulse search.
const (
	maxSubframeSamples, maxUnits = 1024, 4096
	maxAmplitude                 = 1<<15 - 1
	minSampleRate, maxSampleRate = 8000, 48000
)

const (
	// A frame has just enough subframes to last at least frameMillis milliseconds.
	frameMillis = 24
	// From wideRate on, in Hz, the spectrum and the lag get more bits.
	wideRate = 12000
)

// A CustomLayout describes the frames of a codec that is built around a pulse code of your choice. Everything
// in it follows from the code, the number of grids and the sample rate, by the rules in docs/custom.md.
// It is immutable.
type CustomLayout struct {
	code     codespec.Code
	pulses   ranker
	spectrum *pulsepos.Code // of the LSFs' points
	size     Dimensions
	lags     []int  // in thirds of a sample
	text     string // names the code in a file
	seed     uint32 // of the checksums in that file
}

// A ranker is a codebook or a standard's format.
type ranker interface {
	RankBig(dst *big.Int, vector []int) error
	UnrankBig(dst []int, index *big.Int) error
}

// Dimensions are the lengths and the widths that a [CustomLayout] has.
type Dimensions struct {
	// SampleRate is in Hz.
	SampleRate int
	// A subframe has Slots·Grids samples. Slot s of grid g is its sample s·Grids + g.
	Slots, Grids, SubframeSamples int
	// A frame has Subframes subframes.
	Subframes, FrameSamples, FrameBytes int
	// The spectrum is Order line spectral frequencies, which are chosen among LSFPoints points.
	Order, LSFPoints int
	// A frame starts with the spectrum, which takes LSFBits bits.
	LSFBits int
	// The subframes follow. These are the widths of their fields, in the order in which they are sent.
	LagBits, PitchGainBits, PulseGainBits, GridBits, IndexBits int
}

// BitRate returns the bit rate of the frames, in bit/s.
func (d Dimensions) BitRate() float64 {
	return float64(8*d.FrameBytes) * float64(d.SampleRate) / float64(d.FrameSamples)
}

// NewCustomLayout returns the layout that sends one vector of book in each subframe. A subframe has
// book.Len()·grids samples, and the encoder picks one of the grids for its pulses. G.723.1's
// shape is NewPulses(30, 6, 1) on 2 grids. The sample rate is 8000 to 48000 Hz.
//
// It returns [pulsepos.ErrLimit] for over 1024 samples or 4096 unit pulses in a subframe, for an amplitude
// above 32767, and for a code that takes over 8000 characters to name.
func NewCustomLayout(book *pulsepos.Codebook, grids, sampleRate int) (*CustomLayout, error) {
	if book == nil || book.Len() == 0 {
		return nil, fmt.Errorf("%w: the codebook is nil or has no slot", pulsepos.ErrShape)
	}
	return newCustomLayout(codespec.OfBook(book), grids, sampleRate)
}

// NewFormatLayout is [NewCustomLayout] for the pulses of a standard's format. The rest of the frame is
// ours, so no decoder of that standard plays it.
func NewFormatLayout(format *standard.Format, grids, sampleRate int) (*CustomLayout, error) {
	if format == nil || format.Len() == 0 {
		return nil, fmt.Errorf("%w: the format is not from Lookup", pulsepos.ErrShape)
	}
	return newCustomLayout(codespec.Code{Name: format.Name(), Format: format}, grids, sampleRate)
}

// checkLimits refuses a shape that is too large for a codec. It can do so before the shape's code is built.
func checkLimits(s codespec.Shape) error {
	units, amplitude := s.Units(), s.LargestAmplitude()
	switch {
	case s.N > maxSubframeSamples:
		return fmt.Errorf("%w: %d slots, and a codec takes at most %d", pulsepos.ErrLimit, s.N, maxSubframeSamples)
	case units > maxUnits:
		return fmt.Errorf("%w: %d pulses, and a codec takes at most %d", pulsepos.ErrLimit, units, maxUnits)
	case amplitude > maxAmplitude:
		return fmt.Errorf("%w: an amplitude of %d, and a codec takes at most %d", pulsepos.ErrLimit, amplitude, maxAmplitude)
	}
	return nil
}

func newCustomLayout(code codespec.Code, grids, sampleRate int) (*CustomLayout, error) {
	l := &CustomLayout{code: code, pulses: code.Book, text: strings.TrimSpace(code.Name + " " + code.ShapeText())}
	if code.Format != nil {
		l.pulses = code.Format
	}
	switch err := checkLimits(code.Shape); {
	case err != nil:
		return nil, err
	case code.Len() < 1 || grids < 1:
		return nil, fmt.Errorf("%w: %d slots on %d grids, want at least one of each", pulsepos.ErrShape, code.Len(), grids)
	case grids > maxSubframeSamples/code.Len():
		return nil, fmt.Errorf("%w: %d slots on %d grids, and a subframe has at most %d samples", pulsepos.ErrLimit, code.Len(), grids, maxSubframeSamples)
	case sampleRate < minSampleRate || sampleRate > maxSampleRate:
		return nil, fmt.Errorf("%w: a sample rate of %d Hz, want %d to %d", pulsepos.ErrShape, sampleRate, minSampleRate, maxSampleRate)
	case len(l.text) > maxDescription:
		return nil, fmt.Errorf("%w: the code takes %d characters to name, and a file has room for %d", pulsepos.ErrLimit, len(l.text), maxDescription)
	}
	l.size = dimensionsOf(code.Len(), code.Bits(), grids, sampleRate)
	l.spectrum, _ = pulsepos.NewCombination(l.size.LSFPoints, l.size.Order, pulsepos.Colex) // a valid shape
	l.seed = checksum(customVersion, l.appendDescription(nil))

	// The lags start at 2.5 ms. Each is longer than the last by a fixed share, and by at least a third of a sample.
	share := 1 << (l.size.LagBits - 1)
	for lag := 3 * sampleRate / 400; len(l.lags) < 2*share; lag += max((lag+share/2)/share, 1) {
		l.lags = append(l.lags, lag)
	}
	return l, nil
}

func dimensionsOf(slots, indexBits, grids, sampleRate int) Dimensions {
	d := Dimensions{
		SampleRate: sampleRate, Slots: slots, Grids: grids, SubframeSamples: slots * grids,
		Order: 12, LSFBits: 36, LagBits: 8, PitchGainBits: 3, PulseGainBits: 5, GridBits: bits.Len(uint(grids - 1)), IndexBits: indexBits,
	}
	if sampleRate >= wideRate {
		d.Order, d.LSFBits, d.LagBits = 16, 56, 9
	}
	// A rich code would be held back by the error of a coarse gain.
	d.PulseGainBits += min(indexBits/d.SubframeSamples, 4)
	d.Subframes = (frameMillis*sampleRate-1)/(1000*d.SubframeSamples) + 1
	d.FrameSamples = d.Subframes * d.SubframeSamples

	// The spectrum also takes the bits that fill the last byte, and has as many points as its bits can tell apart.
	subframeBits := d.Subframes * (d.LagBits + d.PitchGainBits + d.PulseGainBits + d.GridBits + d.IndexBits)
	d.FrameBytes = (d.LSFBits + subframeBits + 7) / 8
	d.LSFBits = 8*d.FrameBytes - subframeBits
	for d.LSFPoints = d.Order; new(big.Int).Binomial(int64(d.LSFPoints+1), int64(d.Order)).BitLen() <= d.LSFBits; {
		d.LSFPoints++
	}
	return d
}

func (l *CustomLayout) check() error {
	if l == nil || l.pulses == nil {
		return fmt.Errorf("%w: the layout is not from NewCustomLayout or NewFormatLayout", fs.ErrInvalid)
	}
	return nil
}

// Dimensions returns the lengths and the widths of the layout.
func (l *CustomLayout) Dimensions() Dimensions { return l.size }

// Code returns the codebook or the format of the pulses. The other result is nil.
func (l *CustomLayout) Code() (*pulsepos.Codebook, *standard.Format) {
	return l.code.Book, l.code.Format
}

// Lags returns the pitch lag of each LagIndex, in thirds of a sample, ascending.
func (l *CustomLayout) Lags() []int { return slices.Clone(l.lags) }
