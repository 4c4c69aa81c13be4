package custom

import (
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/lpc"
)

// A spectrum finds the LSFs of each frame, and the points that they are sent as.
type spectrum struct {
	method  *lpc.Method
	roots   *lpc.RootFinder
	before  int // from the window's start to the frame's end, in samples
	a, lsf  []float32
	scratch []float32
	errors  [][]float32 // see nearest
}

func newSpectrum(size bitstream.Dimensions) spectrum {
	half := size.SubframeSamples / 2
	least := half + samplesIn(size, windowMargin)
	shape := lpc.Shape{
		Order: size.Order, Rise: max(samplesIn(size, spectrumRise), least), Fall: max(samplesIn(size, spectrumFall), least),
		Smoothing: smoothing / float64(size.SampleRate), Floor: spectrumFloor,
	}
	s := spectrum{
		method: lpc.NewMethod(shape), roots: lpc.NewRootFinder(size.Order), before: shape.Rise + max(samplesIn(size, spectrumPeak), half),
		a: make([]float32, size.Order+1), lsf: make([]float32, size.Order), scratch: make([]float32, shape.Rise+shape.Fall+size.Order),
	}
	for range size.Order {
		s.errors = append(s.errors, make([]float32, size.LSFPoints))
	}
	return s
}

// quantize sets dst to the points of the frame that ends at the sample end of speech.
func (s *spectrum) quantize(dst []int, points []int32, speech []float32, end int) {
	s.method.Estimate(s.a, speech[end-s.before:], s.scratch)
	// The roots of a very sharp peak lie too close to be found, and a wider peak parts them.
	for try := 0; try < 8 && !s.roots.LSF(s.lsf, s.a); try++ {
		lpc.Widen(s.a, s.a, 0.98)
	}
	s.nearest(dst, points)
}

// nearest sets dst to the different points that are closest to the LSFs, by the sum of the squares.
// It makes errors[i][p] the least sum for the LSFs up to i, if LSF i takes the point p.
func (s *spectrum) nearest(dst []int, points []int32) {
	for i, lsf := range s.lsf {
		var below float32 // the least sum for the earlier LSFs, on lower points
		if i > 0 {
			below = float32(math.Inf(1))
		}
		for p, point := range points {
			miss := float32(point) - lsf*synth.Nyquist
			s.errors[i][p] = below + miss*miss
			if i > 0 && s.errors[i-1][p] < below {
				below = s.errors[i-1][p]
			}
		}
	}
	above := len(points)
	for i := len(dst) - 1; i >= 0; i-- {
		open := s.errors[i][:above]
		dst[i] = slices.Index(open, slices.Min(open))
		above = dst[i]
	}
}
