package main

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
)

type blockRecord struct {
	Block     int64     `json:"block"`
	Start     int64     `json:"start"`
	LPC       []float32 `json:"lpc"`
	Positions []int     `json:"positions"`
	Values    []int     `json:"values"`
	Gain      float32   `json:"gain"`
	// Index is a string because it exceeds what many readers of JSON keep exact.
	Index string  `json:"index"`
	SNR   float64 `json:"snr"`
}

func (a *analysis) record(b *mpexc.Block) blockRecord {
	positions, values := sparse(b.Pulses)
	return blockRecord{b.Start / int64(a.slots), b.Start, b.LPC, positions, values, float32(b.Gain), b.Index.String(), math.Round(100*b.SNR) / 100}
}

// report gives the SNR, and the bits of a block as an index and as a plain list.
func (a *analysis) report() string {
	snr := "none, as there is no sound"
	if a.signal > 0 {
		snr = fmt.Sprintf("%.2f dB", 10*math.Log10(a.signal/(a.noise+1e-12*a.signal)))
	}
	selections := new(big.Int).Binomial(int64(a.slots), int64(a.pulses))
	positions := selections.Sub(selections, big.NewInt(1)).BitLen()
	listed := a.pulses * bits.Len(uint(a.slots-1))
	whole, wholeListed := a.book.Bits(), listed+a.pulses*(1+bits.Len(uint(a.maxAmplitude-1)))
	perSecond := float64(wavio.Rate) / float64(a.slots)
	return fmt.Sprintf(`%s of %d slots, each with %s of %s
SNR: %s

                                as an index  as a plain list
bits for the positions          %11d  %15d
bits with signs and amplitudes  %11d  %15d
bit/s                           %11.0f  %15.0f`,
		plural(a.blocks, "block"), a.slots, plural(int64(a.pulses), "pulse"), plural(int64(a.maxAmplitude), "size"), snr,
		positions, listed, whole, wholeListed, perSecond*float64(whole), perSecond*float64(wholeListed))
}
