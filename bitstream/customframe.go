package bitstream

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// A CustomFrame holds the fields of one frame of a [CustomLayout].
type CustomFrame struct {
	// LSF holds the line spectral frequencies, ascending. Each is the number of a point, below [Dimensions.LSFPoints].
	LSF       []int
	Subframes []CustomSubframe
}

// A CustomSubframe holds the excitation of one subframe. Each number fits its width in the layout's [Dimensions].
type CustomSubframe struct {
	// LagIndex is a place in [CustomLayout.Lags].
	LagIndex int
	// PitchGain and PulseGain are indices of gains, whose values are in docs/custom.md.
	PitchGain, PulseGain int
	Grid                 int
	// Pulses is the code's vector, with a value for each slot.
	Pulses []int
	// Index is the index of Pulses as it was sent. Parse and Append set it.
	Index *big.Int
}

// NewFrame returns a frame of zeros whose slices have the layout's lengths.
func (l *CustomLayout) NewFrame() *CustomFrame {
	frame := &CustomFrame{make([]int, l.size.Order), make([]CustomSubframe, l.size.Subframes)}
	for i := range frame.Subframes {
		frame.Subframes[i] = CustomSubframe{Pulses: make([]int, l.size.Slots), Index: new(big.Int)}
	}
	return frame
}

// A field is a number of a subframe, and its width in bits.
type field struct {
	value *int
	width int
}

// fields returns the fields that come before the index, in the order in which they are sent.
func (s *CustomSubframe) fields(d *Dimensions) [4]field {
	return [...]field{{&s.LagIndex, d.LagBits}, {&s.PitchGain, d.PitchGainBits}, {&s.PulseGain, d.PulseGainBits}, {&s.Grid, d.GridBits}}
}

func (s *CustomSubframe) checkGrid(d *Dimensions) error {
	if s.Grid < 0 || s.Grid >= d.Grids {
		return fmt.Errorf("%w: grid %d of %d", ErrField, s.Grid, d.Grids)
	}
	return nil
}

// Append appends the bytes of a frame to dst. After an error it returns dst as it was.
func (l *CustomLayout) Append(dst []byte, frame *CustomFrame) ([]byte, error) {
	if err := l.check(); err != nil {
		return dst, err
	}
	if frame == nil || len(frame.Subframes) != l.size.Subframes {
		return dst, fmt.Errorf("%w: the frame must have %d subframes", ErrField, l.size.Subframes)
	}
	spectrum, err := l.spectrum.Rank(frame.LSF)
	if err != nil {
		return dst, fmt.Errorf("the spectrum: %w", err)
	}
	var w BitWriter
	w.ResetHighFirst(dst)
	w.Write(spectrum, l.size.LSFBits)
	for i := range frame.Subframes {
		sub := &frame.Subframes[i]
		if sub.Index == nil {
			sub.Index = new(big.Int)
		}
		for _, f := range sub.fields(&l.size) {
			w.Write(uint64(*f.value), f.width)
		}
		if err := cmp.Or(sub.checkGrid(&l.size), w.err, l.pulses.RankBig(sub.Index, sub.Pulses)); err != nil {
			return dst, fmt.Errorf("subframe %d: %w", i, err)
		}
		w.WriteBig(sub.Index, l.size.IndexBits)
	}
	return w.Bytes()
}

func (l *CustomLayout) checkLength(frame []byte) error {
	if len(frame) != l.size.FrameBytes {
		return fmt.Errorf("%w: a frame of %d bytes, and the layout has %d", ErrRate, len(frame), l.size.FrameBytes)
	}
	return nil
}

// Parse sets dst to the fields of a frame, and reuses the slices of dst if they have the right lengths.
//
// If data has the wrong length, the error is [ErrRate]. Not every bit pattern is a frame: an index that the code
// does not have gives [pulsepos.ErrIndex], and a grid that the layout does not have gives [ErrField].
func (l *CustomLayout) Parse(dst *CustomFrame, data []byte) error {
	if err := l.check(); err != nil {
		return err
	}
	if dst == nil {
		return fmt.Errorf("%w: dst is nil", ErrField)
	}
	if err := l.checkLength(data); err != nil {
		return err
	}
	misfits := func(s CustomSubframe) bool { return len(s.Pulses) != l.size.Slots || s.Index == nil }
	if len(dst.LSF) != l.size.Order || len(dst.Subframes) != l.size.Subframes || slices.ContainsFunc(dst.Subframes, misfits) {
		*dst = *l.NewFrame()
	}
	var r BitReader
	r.ResetHighFirst(data)
	if err := l.spectrum.Unrank(dst.LSF, r.Read(l.size.LSFBits)); err != nil {
		return fmt.Errorf("the spectrum: %w", err)
	}
	for i := range dst.Subframes {
		sub := &dst.Subframes[i]
		for _, f := range sub.fields(&l.size) {
			*f.value = int(r.Read(f.width))
		}
		r.ReadBig(sub.Index, l.size.IndexBits)
		if err := cmp.Or(sub.checkGrid(&l.size), l.pulses.UnrankBig(sub.Pulses, sub.Index)); err != nil {
			return fmt.Errorf("subframe %d: %w", i, err)
		}
	}
	return nil
}
