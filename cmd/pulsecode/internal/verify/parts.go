package verify

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// A part is a set of the three things that make up signed pulses.
type part int

const (
	positions part = 1 << iota
	signs
	amplitudes

	allParts = positions | signs | amplitudes
)

func (p part) String() string {
	var names []string
	for i, name := range []string{"the positions", "the signs", "the amplitudes"} {
		if p&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	if len(names) == 3 {
		names = []string{names[0] + ", " + names[1], names[2]}
	}
	return strings.Join(names, " and ")
}

// A difference is what is wrong on one track. The track has no name if it is the whole vector.
type difference struct {
	track string
	parts part
}

func describe(list []difference) string {
	var phrases []string
	for _, d := range list {
		phrases = append(phrases, strings.TrimSuffix(d.parts.String()+" on "+d.track, " on "))
	}
	return strings.Join(phrases, "; ")
}

// differences compares two whole vectors of a signed code, track by track.
func differences(code codespec.Code, want, got []int) (list []difference) {
	compare := func(track string, want, got []int) {
		if parts := wrongParts(want, got); parts != 0 {
			list = append(list, difference{track, parts})
		}
	}
	tracks := tracksOf(code, want)
	if len(tracks) < 2 {
		compare("", want, got)
		return list
	}
	wantOutside, gotOutside := slices.Clone(want), slices.Clone(got)
	for t, track := range tracks {
		compare(trackName(code, t, track), gather(want, track.Slots), gather(got, track.Slots))
		for _, slot := range track.Slots {
			wantOutside[slot], gotOutside[slot] = 0, 0
		}
	}
	compare("the other slots", wantOutside, gotOutside)
	return list
}

// wrongParts compares the slots of two vectors' pulses, and their signs and amplitudes from the
// lowest pulse up. If the numbers of pulses differ, the signs cannot be paired, and are not blamed.
func wrongParts(want, got []int) (parts part) {
	wantSlots, wantValues := textio.Sparse(want)
	gotSlots, gotValues := textio.Sparse(got)
	if len(wantSlots) != len(gotSlots) {
		return positions | amplitudes
	}
	if !slices.Equal(wantSlots, gotSlots) {
		parts |= positions
	}
	for i, a := range wantValues {
		b := gotValues[i]
		if (a < 0) != (b < 0) {
			parts |= signs
		}
		if a != b && a != -b {
			parts |= amplitudes
		}
	}
	return parts
}

// tracksOf returns the tracks of a code. Of a format with a choice of tracks, it returns those that hold the vector.
func tracksOf(code codespec.Code, vector []int) []pulsepos.Track {
	if code.Format == nil {
		return code.Tracks
	}
	books := code.Format.Codebooks()
	holder := slices.IndexFunc(books, func(book *pulsepos.Codebook) bool { return book.RankBig(new(big.Int), vector) == nil })
	return books[max(holder, 0)].Tracks()
}

func trackName(code codespec.Code, number int, track pulsepos.Track) string {
	switch {
	case code.Format == nil:
		return fmt.Sprint("track ", number)
	case len(code.Format.Codebooks()) == 1:
		return fmt.Sprint("track ", track.Slots[0]) // the standards number a track by its lowest slot
	}
	return fmt.Sprint("the track of slot ", track.Slots[0])
}

// gather returns the values that a vector has in some slots.
func gather(vector, slots []int) []int {
	values := make([]int, len(slots))
	for i, slot := range slots {
		values[i] = vector[slot]
	}
	return values
}
