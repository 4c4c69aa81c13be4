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
	// Lists share a sum of amplitudes, a number of pulses, or neither. A codebook with the
	// same holds all of the list's vectors, so it has no others if it is as large.
	sum, sameSum, sameCount := profile.MaxAmplitude, profile.Stacked, profile.Histograms != nil
	for i, amplitudes := range listAmplitudes(profile.Histograms) {
		total := 0
		for _, amplitude := range amplitudes {
			total += int(amplitude)
		}
		if i == 0 {
			sum, sameSum = total, true
		}
		sameSum, sameCount = sameSum && total == sum, sameCount && len(amplitudes) == profile.MaxPulses
	}
	isSame := func(other *pulsepos.Codebook, err error) bool {
		return err == nil && other.Size().Cmp(book.Size()) == 0
	}
	if sameSum && sum == profile.MaxAmplitude && sum <= MaxStacked {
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
