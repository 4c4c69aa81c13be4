package synth

import "github.com/pulsecode/pulsecode/bitstream"

// maxCustomOrder keeps the sums of the synthesis filter within 64 bits.
const maxCustomOrder = 16

// A CustomSpectrum gives the filters of a custom frame. Nyquist stands for half its sample rate.
type CustomSpectrum struct {
	// Points has the frequencies that an LSF can have, ascending.
	Points    []int32
	last, now []int32 // the LSFs of two frames
	subframes int
	filter    []int64
}

// evenRate is the sample rate at which the points would lie evenly. At higher ones they crowd
// towards the low frequencies, where speech has its formants.
const evenRate = 6400

func newCustomSpectrum(size bitstream.Dimensions) CustomSpectrum {
	s := CustomSpectrum{last: make([]int32, size.Order), now: make([]int32, size.Order), subframes: size.Subframes, filter: make([]int64, size.Order)}
	rate, steps := int64(size.SampleRate), int64(size.LSFPoints+1)
	for i := int64(1); i < steps; i++ {
		s.Points = append(s.Points, int32(Nyquist*i*(evenRate*steps+(rate-evenRate)*i)/(rate*steps*steps)))
	}
	for i := range s.now {
		s.now[i] = s.flat(i)
	}
	return s
}

// flat returns LSF i of a flat spectrum.
func (s *CustomSpectrum) flat(i int) int32 { return int32(Nyquist * (i + 1) / (len(s.now) + 1)) }

// SetLSF starts a frame whose LSFs lie on the given points.
func (s *CustomSpectrum) SetLSF(points []int) {
	copy(s.last, s.now)
	for i, point := range points {
		s.now[i] = s.Points[point]
	}
}

// flatten starts a lost frame, whose LSFs go an eighth of the way to those of a flat spectrum.
func (s *CustomSpectrum) flatten() {
	copy(s.last, s.now)
	for i := range s.now {
		s.now[i] = (7*s.now[i] + s.flat(i)) >> 3
	}
}

// Filter returns a_1, a_2, … of a subframe's synthesis filter, Q20, valid until the next call. Its LSFs
// lie between those of the last frame and of this one.
func (s *CustomSpectrum) Filter(subframe int) []int64 {
	whole := int32(2 * s.subframes)
	share := min(int32(2*subframe+3), whole)

	// As in LSF.filter, P(z) has the even LSFs as its roots, and Q(z) the odd ones.
	order := len(s.now)
	products := [2][maxCustomOrder/2 + 2]int64{{1: 1 << 24}, {1: 1 << 24}} // each starts with a 0
	for i, now := range s.now {
		p, c := &products[i%2], twiceCosine((s.last[i]*(whole-share)+now*share)/whole)
		for k := order/2 + 1; k >= 2; k-- {
			p[k] += p[k-2] - c*p[k-1]>>24
		}
	}
	p, q := products[0][1:], products[1][1:]
	for k := 1; k <= order/2; k++ {
		sum, difference := p[k]+p[k-1], q[k]-q[k-1]
		s.filter[k-1], s.filter[order-k] = round(sum+difference, 5), round(sum-difference, 5)
	}
	return s.filter
}
