package mpexc

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// plainest returns the codebook that the analyzer searches in place of book. It has the same vectors.
//
// Different constructors can give the same set of vectors: NewStacked(n, k) has those of one track with
// k pulses. Each kind of codebook has its own search, with a slightly different score. So that equal sets
// score alike, plainest tries a few usual codebooks, each of which includes all of book's vectors. If one
// of them also has book's size, it has exactly those vectors. If none has, the result is book itself.
func plainest(book *pulsepos.Codebook) *pulsepos.Codebook {
	if book.Tracks() != nil {
		return book
	}
	n, profile := book.Len(), book.Profile()
	// Do all vectors have amplitudes with the same sum, and do all have the same number of pulses?
	sum := profile.MaxAmplitude
	sameSum, sameCount := profile.Stacked || profile.Histograms != nil, !profile.Stacked
	for _, h := range profile.Histograms {
		total, pulses := 0, 0
		for amplitude, count := range h {
			total, pulses = total+amplitude*count, pulses+count
		}
		sameSum, sameCount = sameSum && total == sum, sameCount && pulses == profile.MaxPulses
	}
	isSame := func(other *pulsepos.Codebook, err error) bool {
		return err == nil && other.Size().Cmp(book.Size()) == 0
	}
	if sameSum && sum <= MaxStacked {
		if oneTrack, err := pulsepos.NewInterleaved(n, sum); isSame(oneTrack, err) {
			return oneTrack
		}
	}
	if sameCount && profile.MaxPulses == n && profile.MaxAmplitude == 1 && n <= MaxSlots {
		if trackForEachSlot, err := pulsepos.NewInterleaved(n, slices.Repeat([]int{1}, n)...); isSame(trackForEachSlot, err) {
			return trackForEachSlot
		}
	}
	if sameCount && profile.Histograms != nil {
		if pulses, err := pulsepos.NewPulses(n, profile.MaxPulses, profile.MaxAmplitude); isSame(pulses, err) {
			return pulses
		}
	}
	return book
}
