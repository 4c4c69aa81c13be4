package pulsepos

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Codebook is a [Code] whose vectors hold one signed value for each slot. A
// value that is not zero is a pulse, and its size is the pulse's amplitude.
//
// Except in [NewPVQ], [NewMPVQ] and [NewTracks], a codebook is a set of amplitude
// histograms, and a vector with d pulses in n slots has the index
//
//	offset + (amplitudes·2^d + signs)·C(n,d) + positions
//
// Here offset counts the vectors of all earlier histograms, and positions is the
// colex index of the occupied slots. The multilevel coder gives the other two,
// both in colex order: amplitudes is the index of the pulses' amplitudes, taken
// as a word; signs is that of their signs, + before −, after all the words with
// fewer minus signs.
type Codebook struct {
	Code
	profile Profile
}

// A Histogram maps an amplitude to the number of pulses that have it. One pulse
// of 2 and five of 1 is Histogram{2: 1, 1: 5}.
type Histogram map[int]int

// A Profile describes the vectors of a codebook, which is what a pulse search needs
// to know. Of a codebook with [Codebook.Tracks] it gives only the two bounds. Other vectors
// have one of the Histograms, if there are any. Otherwise they are all those that Stacked
// describes, if it is set, or else all those with exactly MaxPulses pulses of at most
// MaxAmplitude.
type Profile struct {
	// MaxPulses is the most values of a vector that are not zero.
	MaxPulses int
	// MaxAmplitude is the largest amplitude of any vector.
	MaxAmplitude int
	// Stacked says that the vectors are all those whose amplitudes sum to MaxAmplitude.
	Stacked bool
	// Histograms is the set given to NewCodebook.
	Histograms []Histogram
}

// Profile returns a description of the codebook's vectors, the caller's to keep.
func (b *Codebook) Profile() Profile {
	profile := b.profile
	if b.signed != nil {
		for _, h := range b.signed.listed.Histograms {
			exported := make(Histogram, len(h.Values))
			for level, amplitude := range h.Values {
				exported[amplitude] = h.Counts[level]
			}
			profile.Histograms = append(profile.Histograms, exported)
		}
	}
	return profile
}

func newCodebook(code Code, n int, size wide.Nat, profile Profile) (*Codebook, error) {
	b := &Codebook{code, profile}
	if _, err := b.finish(n, size); err != nil {
		return nil, err
	}
	return b, nil
}

// NewPulses returns the codebook of n values of which exactly k are not zero,
// each at most maxAmplitude in size. Its size is C(n,k)·(2·maxAmplitude)^k.
//
// Histograms with more pulses of 1 come first, then those with more pulses of 2,
// and so on.
func NewPulses(n, k, maxAmplitude int) (*Codebook, error) {
	if err := checkShape(n, k, n); err != nil {
		return nil, err
	}
	if err := checkDistinct(n, k); err != nil {
		return nil, err
	}
	if err := checkAmplitude(maxAmplitude); err != nil {
		return nil, err
	}
	if err := checkLogSize(counting.LogBinomial(n, k) + float64(k)*math.Log(2*float64(maxAmplitude))); err != nil {
		return nil, err
	}
	s := newSigned(n, k, k, trellis.Budget)
	s.rule = histogram.Rule{Top: maxAmplitude}
	size := s.block(k).Mul(wide.Power(maxAmplitude, k))
	s.tabulate(size, trellis.Budget)
	return newCodebook(Code{signed: s}, n, size, Profile{MaxPulses: k, MaxAmplitude: maxAmplitude})
}

// NewStacked returns the codebook of n values whose sizes sum to k: k unit pulses
// that may stack. Its size is the sum over d of 2^d·C(n,d)·C(k−1,d−1).
//
// Histograms with more pulses come first, then those with more pulses of 1, then
// of 2, and so on.
func NewStacked(n, k int) (*Codebook, error) { return newStacked(n, k, trellis.Budget) }

func newStacked(n, k, budget int) (*Codebook, error) {
	size, err := stackedSize(n, k)
	if err != nil {
		return nil, err
	}
	s := newSigned(n, min(k, 1), min(n, k), budget)
	s.rule = histogram.Rule{Top: k, Stacked: true}
	s.fullest = s.block(s.most).Mul(s.rule.Words(s.most, k, 1))
	s.tabulate(size, budget)
	return newCodebook(Code{signed: s}, n, size, stackedProfile(n, k))
}

func stackedProfile(n, k int) Profile {
	return Profile{MaxPulses: min(n, k), MaxAmplitude: k, Stacked: true}
}

// stackedSize checks the shape of k unit pulses on n slots, and counts its vectors.
func stackedSize(n, k int) (wide.Nat, error) {
	if err := checkRepeating(n, k, max(n, k)); err != nil {
		return wide.Nat{}, err
	}
	if k == 0 {
		return wide.One, nil
	}
	// The largest term is a close lower bound, and the terms peak at this d.
	x, y := float64(n), float64(k)
	peak := min(max(int(x+y-math.Hypot(x, y)), 1), n, k)
	if err := checkLogSize(float64(peak)*math.Ln2 + counting.LogBinomial(n, peak) + counting.LogBinomial(k-1, peak-1)); err != nil {
		return wide.Nat{}, err
	}
	term := wide.FromInt(2 * n)
	size := term
	for d := 1; d < min(n, k); d++ {
		term = term.MulDiv(2*uint64(n-d)*uint64(k-d), uint64(d+1)*uint64(d))
		size = size.Add(term)
	}
	return size, nil
}

// NewCodebook returns the codebook of n values whose amplitudes have one of the
// histograms. However they are given, the histograms are ordered by their highest
// amplitude, then by their next highest, and so on.
func NewCodebook(n int, histograms ...Histogram) (*Codebook, error) {
	if err := checkShape(n, 0, n); err != nil {
		return nil, err
	}
	if len(histograms) == 0 {
		return nil, fmt.Errorf("%w: no histogram", ErrShape)
	}
	var profile Profile
	list, fewest := make([]histogram.Histogram, len(histograms)), n
	for i, given := range histograms {
		h, err := checkHistogram(n, given)
		if err != nil {
			return nil, fmt.Errorf("histogram %d: %w", i, err)
		}
		list[i], fewest = h, min(fewest, h.Total())
		profile.MaxPulses = max(profile.MaxPulses, h.Total())
		for _, amplitude := range h.Values {
			profile.MaxAmplitude = max(profile.MaxAmplitude, amplitude)
		}
	}
	slices.SortFunc(list, histogram.Histogram.Compare)
	s := newSigned(n, fewest, profile.MaxPulses, trellis.Budget)
	for i, h := range list {
		if i > 0 && h.Compare(list[i-1]) == 0 {
			return nil, fmt.Errorf("%w: the amplitudes %s are given twice", ErrShape, abridgeList(h.Word()))
		}
		s.listed.Add(h, s.block(h.Total()).Mul(counting.Multinomial(h.Counts)))
	}
	s.tabulate(s.listed.Size, trellis.Budget)
	return newCodebook(Code{signed: s}, n, s.listed.Size, profile)
}

func checkHistogram(n int, given Histogram) (h histogram.Histogram, err error) {
	pulses := 0
	for _, amplitude := range slices.Sorted(maps.Keys(given)) {
		if err := checkAmplitude(amplitude); err != nil {
			return h, err
		}
		count := given[amplitude]
		if count < 0 || count > n-pulses {
			return h, fmt.Errorf("%w: amplitude %d has %d pulses, with %d slots left", ErrShape, amplitude, count, n-pulses)
		}
		h, pulses = h.With(amplitude, count), pulses+count
	}
	return h, checkLogSize(counting.LogBinomial(n, pulses) + float64(pulses)*math.Ln2 + counting.LogMultinomial(h.Counts))
}

func checkAmplitude(amplitude int) error {
	if amplitude < 1 {
		return fmt.Errorf("%w: amplitude %d is below 1", ErrShape, amplitude)
	}
	if amplitude > MaxSlots {
		return fmt.Errorf("%w: amplitude %d is above %d", ErrLimit, amplitude, MaxSlots)
	}
	return nil
}
