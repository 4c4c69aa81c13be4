package histogram

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Set is the amplitude histograms of a codebook, in their order. It numbers their vectors, one histogram
// after another. On n slots, a histogram of d pulses with M words has M·2^d·C(n,d) vectors.
type Set struct {
	Slots        int
	Fewest, Most int      // pulses in a vector
	Top          int      // the largest amplitude
	Size         wide.Nat // the number of all vectors

	Listed *Catalog // nil for a family

	family  family
	fullest wide.Nat // the number of the family's vectors that have the most pulses
}

// Listed returns the set of the given histograms on n slots. They must differ, and be in the order of Compare.
func Listed(n int, histograms []Histogram) *Set {
	s := &Set{Slots: n, Fewest: n}
	s.Listed = NewCatalog(histograms, func(h Histogram) wide.Nat {
		return counting.Signed(n, h.Total()).Mul(counting.Multinomial(h.Counts))
	})
	s.Size = s.Listed.Size
	for _, h := range histograms {
		s.Fewest = min(s.Fewest, h.Total())
		s.Most = max(s.Most, h.Total())
		if len(h.Values) > 0 {
			s.Top = max(s.Top, slices.Max(h.Values))
		}
	}
	return s
}

// Bounded returns the set of all histograms of k pulses with amplitudes up to top.
func Bounded(n, k, top int) *Set {
	size := counting.Signed(n, k).Mul(wide.Power(top, k))
	return &Set{Slots: n, Fewest: k, Most: k, Top: top, Size: size, family: family{top: top}, fullest: size}
}

// Stacked returns the set of all histograms whose amplitudes sum to k. Those with more pulses come first.
// The argument size is the number of all their vectors on n slots.
func Stacked(n, k int, size wide.Nat) *Set {
	s := &Set{Slots: n, Fewest: min(k, 1), Most: min(n, k), Top: k, Size: size, family: family{top: k, stacked: true}}
	s.fullest = counting.Signed(n, s.Most).Mul(s.family.words(s.Most, k, 1))
	return s
}

// IsStacked reports whether s is from [Stacked].
func (s *Set) IsStacked() bool { return s.family.stacked }

// withOneFewer turns the number of stacked vectors with d pulses, 2^d·C(n,d)·C(k−1,d−1), into that with d−1.
func (s *Set) withOneFewer(vectors wide.Nat, d int) wide.Nat {
	return vectors.MulDiv(uint64(d)*uint64(d-1), 2*uint64(s.Slots-d+1)*uint64(s.Top-d+1))
}

// Offset returns the number of vectors whose histogram comes before h. A listed set also
// reports whether it has h. For a family, the caller must have checked that.
func (s *Set) Offset(h Histogram) (offset wide.Nat, found bool) {
	if s.Listed != nil {
		return s.Listed.Offset(h)
	}
	d, vectors := h.Total(), s.fullest
	for more := s.Most; more > d; more-- {
		offset = offset.Add(vectors)
		vectors = s.withOneFewer(vectors, more)
	}
	return offset.Add(s.family.wordsBefore(h).Mul(counting.Signed(s.Slots, d))), true
}

// Find returns the histogram that index belongs to, and the index within it. It may build the
// histogram in space, which must hold 2·s.Most values.
func (s *Set) Find(space []int, index wide.Nat) (Histogram, wide.Nat) {
	if s.Listed != nil {
		return s.Listed.Find(index)
	}
	d, vectors := s.Most, s.fullest
	for ; !index.Less(vectors); d-- {
		index = index.Sub(vectors)
		vectors = s.withOneFewer(vectors, d)
	}
	perWord := counting.Signed(s.Slots, d)
	word, rest := index.DivMod(perWord)
	h, word := s.family.find(space, d, word)
	return h, word.Mul(perWord).Add(rest)
}

// List returns the histograms in their order, or nil if there are more than limit.
// Its time grows with Top.
func (s *Set) List(limit int) (list []Histogram) {
	if s.Listed != nil {
		list = s.Listed.Histograms
	} else {
		for d := s.Most; d >= s.Fewest; d-- {
			list = s.family.list(list, d, limit)
		}
	}
	if len(list) > limit {
		return nil
	}
	return list
}
