package bitstream

import (
	"fmt"
	"math/big"
	"sync"
)

// A Frame is the fields of 20 ms of coded speech.
type Frame struct {
	// Rate is the bit rate in bit/s.
	Rate int
	// LSF holds the index of each stage of the spectrum's quantizer, below [LSFCounts].
	LSF       [3]int
	Subframes [2]Subframe
}

// A Subframe is the excitation of 10 ms.
type Subframe struct {
	// LagIndex is the index of the pitch lag, below [LagCount]; see [Lag].
	LagIndex int
	// GainIndex is the index of the pitch and pulse gains, below [Layout.GainCount].
	GainIndex int
	// Pulses is a vector of the subframe's codebook in [Layout.Codebooks].
	Pulses [SubframeSamples]int
}

// Lag returns the pitch lag of an index below [LagCount], as whole samples and thirds.
// The indices 0 to 119 are the lags 20 to 59⅔, and the others 60 to 147.
func Lag(index int) (whole, thirds int) {
	const shortest, fine = 20, 40
	if index < 3*fine {
		return shortest + index/3, index % 3
	}
	return shortest + index - 2*fine, 0
}

// joined is a frame's wide field and its digits: the lag, gain and pulse index of
// each subframe.
type joined struct {
	index  big.Int
	digits []*big.Int
}

var joinedPool = sync.Pool{New: func() any {
	return &joined{digits: []*big.Int{{}, {}, {}, {}, {}, {}}}
}}

// Append appends the frame's bytes to dst. It allocates only to grow dst. If a
// field is out of range, it returns dst as it was and [ErrField].
func (f *Frame) Append(dst []byte) ([]byte, error) {
	layout, err := LayoutOf(f.Rate)
	if err != nil {
		return dst, err
	}
	j := joinedPool.Get().(*joined)
	defer joinedPool.Put(j)
	for i := range f.Subframes {
		sub := &f.Subframes[i]
		if sub.LagIndex < 0 || sub.LagIndex >= LagCount || sub.GainIndex < 0 || sub.GainIndex >= layout.gains {
			return dst, fmt.Errorf("%w: subframe %d has lag %d of %d and gain %d of %d", ErrField, i, sub.LagIndex, LagCount, sub.GainIndex, layout.gains)
		}
		j.digits[3*i].SetInt64(int64(sub.LagIndex))
		j.digits[3*i+1].SetInt64(int64(sub.GainIndex))
		if err := layout.codebooks[i].RankBig(j.digits[3*i+2], sub.Pulses[:]); err != nil {
			return dst, fmt.Errorf("%w: the pulses of subframe %d: %w", ErrField, i, err)
		}
	}
	if err := layout.radix.JoinBig(&j.index, j.digits); err != nil {
		return dst, err
	}
	var w BitWriter
	w.Reset(dst)
	for stage, index := range f.LSF {
		w.Write(uint64(index), lsfBits[stage])
	}
	w.WriteBig(&j.index, layout.radix.Bits())
	packed, err := w.Bytes()
	if err != nil {
		return dst, fmt.Errorf("LSF: %w", err)
	}
	return packed, nil
}

// Parse sets f to the frame that data holds, without allocating. The length of data
// tells the rate. If no rate has that length, the error is [ErrRate].
//
// Any bytes of a valid length are a frame. Append never writes a few of those bit
// patterns, so parsing one of them and appending it again gives different bytes.
func (f *Frame) Parse(data []byte) error {
	place, err := rateOfLength(len(data))
	if err != nil {
		return err
	}
	layout := &layouts[place]
	layout.once.Do(layout.build)
	f.Rate = layout.rate

	j := joinedPool.Get().(*joined)
	defer joinedPool.Put(j)
	var r BitReader
	r.Reset(data)
	for stage := range f.LSF {
		f.LSF[stage] = int(r.Read(lsfBits[stage]))
	}
	r.ReadBig(&j.index, layout.radix.Bits())
	// No encoder writes a value of layout.size or more. Such a value wraps around to the lowest ones.
	if j.index.Cmp(layout.size) >= 0 {
		j.index.Sub(&j.index, layout.size)
	}
	if err := layout.radix.SplitBig(j.digits, &j.index); err != nil {
		return err
	}
	for i := range f.Subframes {
		sub := &f.Subframes[i]
		sub.LagIndex, sub.GainIndex = int(j.digits[3*i].Int64()), int(j.digits[3*i+1].Int64())
		if err := layout.codebooks[i].UnrankBig(sub.Pulses[:], j.digits[3*i+2]); err != nil {
			return err
		}
	}
	return nil
}
