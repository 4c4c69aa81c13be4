package pulsepos

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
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
// to know. The first of these rules that applies says which vectors the codebook has:
//
//   - it has [Codebook.Tracks]: the tracks describe the vectors, and the Profile only gives bounds;
//   - there are Histograms: all vectors that have one of them;
//   - Stacked is set: all vectors whose amplitudes sum to MaxAmplitude;
//   - otherwise: all vectors with exactly MaxPulses pulses of at most MaxAmplitude.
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

// Name says which constructor made the codebook, in the command's words: "pulses", "stacked",
// "pvq", "mpvq", "codebook" or "tracks". Together with Len, Profile and Tracks, it determines every index.
func (b *Codebook) Name() string {
	switch {
	case b.tracks != nil:
		return "tracks"
	case b.pvq != nil:
		return "pvq"
	case b.mpvq != nil:
		return "mpvq"
	case b.signed == nil:
		return "" // the zero Codebook
	case b.signed.histograms.Listed != nil:
		return "codebook"
	case b.profile.Stacked:
		return "stacked"
	}
	return "pulses"
}

// Profile returns a description of the codebook's vectors. The caller may keep and change it.
func (b *Codebook) Profile() Profile {
	profile := b.profile
	if b.signed != nil && b.signed.histograms.Listed != nil {
		for _, h := range b.signed.histograms.Listed.Histograms {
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
	c, err := newCode(code, n, size)
	if err != nil {
		return nil, err
	}
	return &Codebook{*c, profile}, nil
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
	set := histogram.Bounded(n, k, maxAmplitude)
	return newCodebook(Code{signed: &signed{histograms: set}}, n, set.Size, Profile{MaxPulses: k, MaxAmplitude: maxAmplitude})
}

// NewStacked returns the codebook of n values whose sizes sum to k: k unit pulses
// that may stack. Its size is the sum over d of 2^d·C(n,d)·C(k−1,d−1).
//
// Histograms with more pulses come first, then those with more pulses of 1, then
// of 2, and so on.
func NewStacked(n, k int) (*Codebook, error) {
	size, err := stackedSize(n, k)
	if err != nil {
		return nil, err
	}
	return newCodebook(Code{signed: &signed{histograms: histogram.Stacked(n, k, size)}}, n, size, stackedProfile(n, k))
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
	// The size is a sum with a term for each number of pulses. Its largest term, which is at
	// about this peak, is enough to refuse a shape that is far too large.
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
	list := make([]histogram.Histogram, len(histograms))
	for i, given := range histograms {
		var err error
		if list[i], err = checkHistogram(n, given); err != nil {
			return nil, fmt.Errorf("histogram %d: %w", i, err)
		}
	}
	slices.SortFunc(list, histogram.Histogram.Compare)
	for i := 1; i < len(list); i++ {
		if list[i].Compare(list[i-1]) == 0 {
			return nil, fmt.Errorf("%w: the amplitudes %s are given twice", ErrShape, abridgeList(list[i].Word()))
		}
	}
	set := histogram.Listed(n, list)
	return newCodebook(Code{signed: &signed{histograms: set}}, n, set.Size, Profile{MaxPulses: set.Most, MaxAmplitude: set.Top})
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
		h = h.With(amplitude, count)
		pulses += count
	}
	return h, checkLogSize(counting.LogBinomial(n, pulses) + float64(pulses)*math.Ln2 + counting.LogMultinomial(h.Counts))
}
