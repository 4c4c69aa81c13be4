package mpexc

import (
	"github.com/pulsecode/pulsecode/pulsepos"
)

// plainest returns one codebook for all those that hold the same vectors as book, so that they are
// searched alike and score alike. That is one track for stacked pulses, however they are spelled,
// and [pulsepos.NewPulses] for a list of every histogram with so many pulses and sizes.
func plainest(book *pulsepos.Codebook) *pulsepos.Codebook {
	n, profile := book.Len(), book.Profile()
	if book.Tracks() != nil {
		return book
	}
	// A codebook whose vectors have the sum of amplitudes, or the number of pulses, that all of
	// book's have holds all of book's. So it has no others if it is as large.
	sum, listed := profile.MaxAmplitude, profile.Histograms != nil
	sameSum, sameCount := profile.Stacked || listed, listed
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
		everySlot := make([]int, n)
		for i := range everySlot {
			everySlot[i] = i
		}
		if other, err := pulsepos.NewTracks(n, pulsepos.Track{Slots: everySlot, Pulses: sum}); isSame(other, err) {
			return other
		}
	}
	if sameCount {
		if other, err := pulsepos.NewPulses(n, profile.MaxPulses, profile.MaxAmplitude); isSame(other, err) {
			return other
		}
	}
	return book
}
