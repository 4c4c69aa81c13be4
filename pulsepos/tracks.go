package pulsepos

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos/internal/scratch"
	"github.com/pulsecode/pulsecode/pulsepos/internal/trellis"
	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Track is some of a codebook's slots, and the unit pulses that they hold.
type Track struct {
	// Slots may be in any order. They count from the lowest.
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
	t, size, taken := new(tracks), wide.One, make([]bool, n)
	codes := map[[2]int]*Codebook{} // tracks of one shape share their tables
	var profile Profile
	for i, given := range list {
		vectors, err := given.claim(taken)
		if err != nil {
			return nil, fmt.Errorf("track %d: %w", i, err)
		}
		size = size.Mul(vectors)
		if err := checkLogSize(size.Log()); err != nil {
			return nil, err
		}
		t.list = append(t.list, track{Track: Track{slices.Sorted(slices.Values(given.Slots)), given.Pulses}})
		codes[given.shape()] = nil
		t.longest = max(t.longest, len(given.Slots))
		profile.MaxPulses += min(len(given.Slots), given.Pulses)
		profile.MaxAmplitude = max(profile.MaxAmplitude, given.Pulses)
	}
	for shape := range codes {
		codes[shape], _ = newStacked(shape[0], shape[1], trellis.Budget/len(codes)) // claim has checked it
	}
	for i := range t.list {
		t.list[i].code = &codes[t.list[i].shape()].Code
	}
	for slot := range taken {
		if !taken[slot] {
			t.unused = append(t.unused, slot)
		}
	}
	return newCodebook(Code{tracks: t}, n, size, profile)
}

// Tracks returns the tracks of a codebook of [NewTracks], the caller's to keep, with the
// slots of each ascending. For other codebooks it returns nil.
func (b *Codebook) Tracks() (list []Track) {
	if b.tracks != nil {
		for _, t := range b.tracks.list {
			list = append(list, Track{slices.Clone(t.Slots), t.Pulses})
		}
	}
	return list
}

func (t Track) shape() [2]int { return [2]int{len(t.Slots), t.Pulses} }

// claim checks t, marks its slots as taken, and returns the number of its vectors.
func (t Track) claim(taken []bool) (wide.Nat, error) {
	if len(t.Slots) == 0 {
		return wide.Nat{}, fmt.Errorf("%w: it has no slot", ErrShape)
	}
	for _, slot := range t.Slots {
		if slot < 0 || slot >= len(taken) {
			return wide.Nat{}, fmt.Errorf("%w: slot %d is outside 0 to %d", ErrShape, slot, len(taken)-1)
		}
		if taken[slot] {
			return wide.Nat{}, fmt.Errorf("%w: slot %d is given twice", ErrShape, slot)
		}
		taken[slot] = true
	}
	return stackedSize(len(t.Slots), t.Pulses)
}

type tracks struct {
	list    []track
	unused  []int // the slots of no track
	longest int   // the most slots in a track
}

type track struct {
	Track
	code *Code
}

func (t *tracks) rank(vector []int) (x wide.Nat, err error) {
	for _, slot := range t.unused {
		if vector[slot] != 0 {
			return x, fmt.Errorf("%w: slot %d is in no track", ErrVector, slot)
		}
	}
	var s scratch.Space
	defer s.Release()
	values := s.Ints(t.longest)
	for i := range t.list {
		part := &t.list[i]
		for place, slot := range part.Slots {
			values[place] = vector[slot]
		}
		digit, err := part.code.signed.rank(values[:len(part.Slots)])
		if err != nil {
			return x, fmt.Errorf("track %d: %w", i, err)
		}
		x = x.Mul(part.code.size).Add(digit)
	}
	return x, nil
}

func (t *tracks) unrank(dst []int, x wide.Nat) {
	var s scratch.Space
	defer s.Release()
	values := s.Ints(t.longest)
	clear(dst)
	for i := len(t.list) - 1; i >= 0; i-- {
		part := &t.list[i]
		var digit wide.Nat
		x, digit = x.DivMod(part.code.size)
		part.code.signed.unrank(values[:len(part.Slots)], digit)
		for place, slot := range part.Slots {
			dst[slot] = values[place]
		}
	}
}
