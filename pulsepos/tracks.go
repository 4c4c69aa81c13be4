package pulsepos

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/histogram"
	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Track is some of a codebook's slots, and the unit pulses that they hold.
type Track struct {
	// Slots may be in any order. The track's index numbers them from the lowest up.
	Slots []int
	// Pulses is the sum of the sizes of the values in those slots.
	Pulses int
}

// NewTracks returns the codebook of n values that are divided among tracks, as in
// ACELP. Tracks share no slot, and a slot that is in no track holds 0.
//
// Each track is a [NewStacked] code on its own slots, and the tracks' indices are
// joined as by a [Radix], the first most significant.
func NewTracks(n int, list ...Track) (*Codebook, error) {
	if err := checkShape(n, 0, n); err != nil {
		return nil, err
	}
	if len(list) == 0 {
		return nil, fmt.Errorf("%w: no track", ErrShape)
	}
	t, taken := new(tracks), make([]bool, n)
	codes := map[[2]int]*Code{} // tracks of one shape share a code
	var profile Profile
	logSize := 0.0
	for i, given := range list {
		shape := [2]int{len(given.Slots), given.Pulses}
		err := given.claim(taken)
		if err == nil && codes[shape] == nil {
			codes[shape], err = newTrackCode(len(given.Slots), given.Pulses)
			t.codes = append(t.codes, codes[shape])
		}
		if err != nil {
			return nil, fmt.Errorf("track %d: %w", i, err)
		}
		logSize += codes[shape].size.Log()
		if logSize > maxLogSize {
			return nil, fmt.Errorf("%w: the first %d of the %d tracks already need more than the limit of %d bits", ErrLimit, i+1, len(list), MaxBits)
		}
	}
	size := wide.One
	for _, given := range list {
		code := codes[[2]int{len(given.Slots), given.Pulses}]
		t.list = append(t.list, track{Track{slices.Sorted(slices.Values(given.Slots)), given.Pulses}, code})
		t.longest = max(t.longest, len(given.Slots))
		size = size.Mul(code.size)
		profile.MaxPulses += min(len(given.Slots), given.Pulses)
		profile.MaxAmplitude = max(profile.MaxAmplitude, given.Pulses)
	}
	for slot := range taken {
		if !taken[slot] {
			t.unused = append(t.unused, slot)
		}
	}
	return newCodebook(Code{tracks: t}, n, size, profile)
}

// NewInterleaved is [NewTracks] for evenly interleaved tracks, as AMR and G.729 have them.
// There is one track for each entry of pulses. Track t of T has the slots t, t+T, t+2T
// and so on below n, and pulses[t] unit pulses.
func NewInterleaved(n int, pulses ...int) (*Codebook, error) {
	if err := checkShape(n, 0, n); err != nil {
		return nil, err
	}
	list := make([]Track, len(pulses))
	for t := range list {
		list[t].Pulses = pulses[t]
		for slot := t; slot < n; slot += len(list) {
			list[t].Slots = append(list[t].Slots, slot)
		}
	}
	return NewTracks(n, list...)
}

// newTrackCode is NewStacked without the fast paths, which the tracks get together.
func newTrackCode(n, k int) (*Code, error) {
	size, err := stackedSize(n, k)
	if err != nil {
		return nil, err
	}
	c := &Code{signed: &signed{histograms: histogram.Stacked(n, k, size)}, length: n}
	return c, c.setSize(size)
}

// Tracks returns a copy of the tracks of a codebook of [NewTracks], each with its
// slots ascending. For other codebooks it returns nil.
func (b *Codebook) Tracks() (list []Track) {
	if b.tracks != nil {
		for _, t := range b.tracks.list {
			list = append(list, Track{slices.Clone(t.Slots), t.Pulses})
		}
	}
	return list
}

// claim checks the slots of t, and marks them as taken.
func (t Track) claim(taken []bool) error {
	if len(t.Slots) == 0 {
		return fmt.Errorf("%w: it has no slot", ErrShape)
	}
	for _, slot := range t.Slots {
		if slot < 0 || slot >= len(taken) {
			return fmt.Errorf("%w: slot %d is outside 0 to %d", ErrShape, slot, len(taken)-1)
		}
		if taken[slot] {
			return fmt.Errorf("%w: slot %d is given twice", ErrShape, slot)
		}
		taken[slot] = true
	}
	return nil
}

// A tracks ranks each track by its own code, and joins those indices as the digits of one number.
type tracks struct {
	list    []track
	codes   []*Code // the different ones
	unused  []int   // the slots of no track
	longest int     // the most slots in a track
}

type track struct {
	Track
	code *Code
}

func (t *tracks) rank(vector []int) (index wide.Nat, err error) {
	for _, slot := range t.unused {
		if vector[slot] != 0 {
			return index, fmt.Errorf("%w: slot %d is in no track", ErrVector, slot)
		}
	}
	var space scratch.Space
	defer space.Release()
	values := space.Ints(t.longest)
	for i := range t.list {
		part := &t.list[i]
		for place, slot := range part.Slots {
			values[place] = vector[slot]
		}
		digit, err := part.code.rank(values[:len(part.Slots)])
		if err != nil {
			return index, fmt.Errorf("track %d: %w", i, err)
		}
		index = index.Mul(part.code.size).Add(digit)
	}
	return index, nil
}

func (t *tracks) unrank(dst []int, index wide.Nat) {
	var space scratch.Space
	defer space.Release()
	values := space.Ints(t.longest)
	clear(dst)
	for i := len(t.list) - 1; i >= 0; i-- {
		part := &t.list[i]
		var digit wide.Nat
		index, digit = index.DivMod(part.code.size)
		part.code.unrank(values[:len(part.Slots)], digit)
		for place, slot := range part.Slots {
			dst[slot] = values[place]
		}
	}
}
